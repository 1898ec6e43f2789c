"""Agreement with values that were computed elsewhere."""

import pytest

from sage_ehom import EilenbergMacLaneSpace

from sage.groups.abelian_gps.abelian_group import AbelianGroup
from sage.groups.perm_gps.permgroup_named import CyclicPermutationGroup, KleinFourGroup
from sage.topology.simplicial_set_examples import Nerve

from support import COMPUTED, case_name, in_random_basis, module_of, prime_powers, published


def assert_agrees(pi, case, top, algorithm):
    expected = case["homology"][: top + 1]
    groups = EilenbergMacLaneSpace(pi, case["n"]).equivariant_homology(range(len(expected)), algorithm=algorithm)
    assert [prime_powers(group) for group in groups.values()] == expected


@pytest.mark.parametrize("case", COMPUTED, ids=case_name)
def test_computed_values_in_a_random_basis(case, rng):
    assert_agrees(in_random_basis(module_of(case), rng), case, case["n"] + 4, "perturbation")


@pytest.mark.long
@pytest.mark.parametrize("case", COMPUTED, ids=case_name)
def test_all_computed_values(case):
    assert_agrees(module_of(case), case, len(case["homology"]), "perturbation")


def test_published_eilenberg_maclane_spaces():
    tables = published("eilenberg-maclane")
    assert tables
    for table in tables:
        space = EilenbergMacLaneSpace(AbelianGroup(table["invariants"]), table["n"])
        expected = {int(k): prime_powers(orders) for k, orders in table["values"].items() if int(k) <= 10}
        groups = getattr(space, table["kind"])(expected, reduced=False, algorithm="perturbation")
        assert {k: prime_powers(group) for k, group in groups.items()} == expected, table["what"]


@pytest.mark.parametrize("G", [CyclicPermutationGroup(2), CyclicPermutationGroup(3), KleinFourGroup()], ids=str)
def test_the_nerve_of_sage(G):
    skeleton, space = Nerve(G).n_skeleton(4), EilenbergMacLaneSpace(G, 1)
    assert space.homology(range(4)) == skeleton.homology(range(4))
    assert space.cohomology(range(4)) == skeleton.cohomology(range(4))
