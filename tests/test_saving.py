"""Saved work opens whole, in another process and in every later release."""

import pickletools
import subprocess
import sys

import pytest

from sage_ehom import ClassifyingSpace, EilenbergMacLaneSpace, GModule, GSpace
from sage_ehom._saving import FORMAT_VERSION, restore

from sage.groups.abelian_gps.abelian_group import AbelianGroup
from sage.groups.matrix_gps.linear import GL
from sage.groups.perm_gps.permgroup_named import CyclicPermutationGroup, SymmetricGroup
from sage.libs.gap.libgap import libgap
from sage.misc.persist import dumps, load, loads, save
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.topology.simplicial_complex import SimplicialComplex

from support import TESTS, prime_powers, reference

C2, S3 = CyclicPermutationGroup(2), SymmetricGroup(3)


def saved_work():
    """What tests/data/format-1.sobj holds. It was written under Sage 9.5, and is never written again."""
    pi = GModule(C2, [4], [-1])
    space = EilenbergMacLaneSpace(pi, 2)
    table = space.equivariant_homology(range(7))
    space.equivariant_homology(9, GF(2))
    space.homology(4, algorithm="perturbation")
    space.equivariant_cohomology(1, coefficients=GModule.sign(C2))
    circle = GSpace(SimplicialComplex([[1, 2], [2, 3], [1, 3]]), S3)
    circle.equivariant_homology(range(4))
    return {
        "module": pi,
        "element": pi([3]),
        "right module": GModule(S3, [0] * 3, lambda g: g.matrix(), side="right"),
        "space": space,
        "table": table,
        "group": table[4],
        "circle": circle,
        "product": circle.product(circle),
        "classifying space": ClassifyingSpace(S3),
    }


def check_saved_work(work):
    """With ``max_cells=0``, only finished degrees are given."""
    expected = reference("C2 on Z/4 by -1", 2)["homology"]
    assert work["module"] == GModule(C2, [4], [-1]) == work["space"].module() == work["element"].parent()
    assert C2.gen() * work["element"] == work["module"]([1])
    assert work["right module"] == GModule(S3, [0] * 3, lambda g: g.matrix(), side="right")
    assert work["space"].equivariant_homology(range(7), max_cells=0) == work["table"]
    assert [prime_powers(group) for group in work["table"].values()] == expected[:7]
    assert prime_powers(work["group"]) == expected[4]
    assert work["space"].equivariant_homology(9, GF(2), max_cells=0).dimension() == len(expected[9] + expected[8])
    assert prime_powers(work["space"].homology(4, algorithm="perturbation", max_cells=0)) == [8]
    assert prime_powers(work["space"].equivariant_cohomology(1, coefficients=GModule.sign(C2), max_cells=0)) == [2]
    with pytest.raises(ValueError, match="max_cells"):
        work["space"].equivariant_homology(7, max_cells=0)
    assert prime_powers(work["space"].equivariant_homology(7)) == expected[7]
    assert sorted(work["circle"]._routes["auto", True].known) == [0, 1, 2, 3]
    assert str(work["circle"].equivariant_homology(range(4))) == "{0: Z, 1: C2 x C2, 2: 0, 3: C2 x C2}"
    assert work["product"].homology(1).invariants() == (0, 0)
    assert work["classifying space"].homology(3).invariants() == (6,)


def test_format_1_opens():
    check_saved_work(load(str(TESTS / "data" / "format-1.sobj")))


def test_another_process_opens_it(tmp_path):
    save(saved_work(), str(tmp_path / "work"))
    script = "import sys, sage_ehom, test_saving as t; t.check_saved_work(t.load(sys.argv[1]))"
    paths = f"import sys; sys.path[:0] = [{str(TESTS.parent)!r}, {str(TESTS)!r}]; "
    result = subprocess.run(
        [sys.executable, "-c", paths + script, str(tmp_path / "work.sobj")], capture_output=True, text=True
    )
    assert result.returncode == 0, result.stderr


def test_the_format_names_nothing_of_the_package_but_the_loader():
    instructions = pickletools.genops(dumps(saved_work(), compress=False))
    assert {name for _, name, _ in instructions if "sage_ehom" in str(name)} == {"sage_ehom._saving restore"}


@pytest.mark.parametrize("name", ["SmallGroup(4, 1)", "Group((1,2,3,4))", "Group([[Z(5)]])"])
def test_groups_from_gap(name):
    G = libgap.eval(name)
    pi = loads(dumps(GModule(G, [5], {G.MinimalGeneratingSet()[0]: 2})))
    groups = EilenbergMacLaneSpace(pi, 1).equivariant_homology(range(8))
    assert [prime_powers(group) for group in groups.values()] == reference("C4 on Z/5 by 2")["homology"][:8]


def test_a_group_that_sage_cannot_open_becomes_a_permutation_group():
    _, (kind, version, data) = GModule(GL(2, 2)).__reduce__()
    data["group"]["sage"] = b"written by another Sage"
    with pytest.warns(UserWarning, match="now a permutation group"):
        pi = restore(kind, version, data)
    groups = EilenbergMacLaneSpace(pi, 2).equivariant_homology(range(6))
    assert [prime_powers(group) for group in groups.values()] == reference("S3 on (Z/2)^2", 2)["homology"][:6]


def test_an_abelian_group():
    pi = GModule(AbelianGroup([2, 4]), [5], [-1, 2])
    assert loads(dumps(pi)) == pi


def test_a_later_format_is_refused():
    with pytest.raises(ValueError, match="later release"):
        restore("module", FORMAT_VERSION + 1, {})
