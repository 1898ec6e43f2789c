"""Progress, refusal and memory."""

import gc
import io
import itertools
import resource
import subprocess
import sys
import weakref

import pytest

from sage_ehom import EilenbergMacLaneSpace, GModule, _progress
from sage_ehom.linear_algebra._smith import _smith_form_by_pari

from sage.groups.perm_gps.permgroup_named import CyclicPermutationGroup, SymmetricGroup
from sage.libs.pari import pari
from sage.rings.finite_rings.finite_field_constructor import GF

from support import TESTS, prime_powers

C2 = CyclicPermutationGroup(2)


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(
    ("stream", "environment", "option", "is_shown"),
    [
        (Terminal, "", None, True),
        (Terminal, "", False, False),
        (Terminal, "0", None, False),
        (io.StringIO, "", None, False),
        (io.StringIO, "", True, True),
    ],
)
def test_who_sees_progress(stream, environment, option, is_shown, monkeypatch):
    output = stream()
    monkeypatch.setattr(_progress, "DELAY", 0)
    monkeypatch.setattr(sys, "stdout", output)
    monkeypatch.setattr(sys, "stderr", output)
    monkeypatch.setenv("SAGE_EHOM_PROGRESS", environment)
    EilenbergMacLaneSpace(GModule.sign(C2, 4), 2).equivariant_homology(range(5), progress=option)
    assert ("degrees: 0/5" in output.getvalue()) == is_shown == bool(output.getvalue())


def test_quick_work_shows_nothing(monkeypatch, capsys):
    monkeypatch.setattr(_progress, "DELAY", 10**6)
    EilenbergMacLaneSpace(GModule.sign(C2, 4), 2).equivariant_homology(range(5), progress=True)
    assert not capsys.readouterr().err


REFUSALS = """
import sage_ehom
from sage_ehom._doctest_environment import *
from sage_ehom import EilenbergMacLaneSpace as K, GModule, GSpace

C2, S3 = CyclicPermutationGroup(2), SymmetricGroup(3)
swaps = block_diagonal_matrix([matrix([[0, 1], [1, 0]])] * 250)
large, sign, roots = GModule(C2, [0] * 500, [swaps]), GModule.sign(C2, 4), GModule(GL(2, 2))
circle = GSpace(SimplicialComplex([[1, 2], [2, 3], [1, 3]]), S3)
for algorithm in ("auto", "perturbation"):
    for space, degree in [
        (K(sign, 2), 10**6), (K(sign, 1), 10**6), (K(roots, 2), 10**6), (K(roots, 3), 300), (K(ZZ, 3), 10**6),
        (K(sign, 10**6), 10**6 + 1), (K(ZZ, 10**6), 2 * 10**6), (K(large, 2), 6), (K(large, 1), 4),
        (K(GModule(S3, []), 1), 10**30), (circle, 10**6), (circle.product(circle), 10**6),
    ]:
        try:
            space.equivariant_homology(degree, algorithm=algorithm)
        except ValueError as error:
            assert "estimated" in str(error) and "max_cells=None" in str(error), error
        else:
            raise AssertionError(f"{space} in degree {degree} was not refused")
    assert str(K(large, 5).equivariant_homology(range(4), algorithm=algorithm)) == "{0: Z, 1: C2, 2: 0, 3: C2}"
    assert str(K(sign, 10**6).equivariant_homology(3, algorithm=algorithm)) == "C2"
assert str(K(ZZ, 10**6).homology(10**6 + 2)) == "C2"
assert K(large, 2).homology(6).ngens() == binomial(502, 3)
assert K(large, 2).equivariant_homology(2).ngens() == 250
print("all as expected")
"""


def test_hopeless_requests_are_refused_under_a_cap():
    def cap():
        resource.setrlimit(resource.RLIMIT_CPU, (120, 120))
        # GAP reserves, without using it, address space in proportion to this.
        resource.setrlimit(resource.RLIMIT_AS, (8 * 2**30, 8 * 2**30))

    script = REFUSALS + "import resource; assert resource.getrusage(resource.RUSAGE_SELF).ru_maxrss < 2 * 10**6"
    result = subprocess.run(
        [sys.executable, "-c", script], cwd=TESTS.parent, preexec_fn=cap, capture_output=True, text=True
    )
    assert (result.returncode, result.stdout) == (0, "all as expected\n"), result.stderr


def test_other_hopeless_requests():
    sign = GModule.sign(SymmetricGroup(3))
    space = EilenbergMacLaneSpace(sign, 2)
    for options in ({"algorithm": "bar"}, {"coefficients": sign}, {"generators": True}):
        with pytest.raises(ValueError, match="max_cells=None"):
            space.equivariant_homology(10**6, **options)
    with pytest.raises(ValueError, match="finitely many"):
        space.equivariant_homology(itertools.count())


def test_the_limit_can_be_lowered_and_lifted():
    space = EilenbergMacLaneSpace(GModule.sign(C2, 4), 2)
    with pytest.raises(ValueError, match="above the limit of 3;"):
        space.equivariant_homology(4, max_cells=3)
    assert prime_powers(space.equivariant_homology(4, max_cells=None)) == [2, 8]
    assert prime_powers(space.equivariant_homology(4, max_cells=3)) == [2, 8]


def test_the_stack_of_pari_grows():
    size, limit = pari.stacksize(), pari.stacksizemax()
    pari.allocatemem(2**16, 2**16, silent=True)
    try:
        diagonal = _smith_form_by_pari({j: {j: 2, (j + 1) % 150: 3} for j in range(150)})
        assert pari.stacksizemax() > 2**16
    finally:
        pari.allocatemem(size, limit, silent=True)
    assert sorted(diagonal) == [1] * 149 + [3**150 - 2**150]


@pytest.mark.parametrize("algorithm", ["auto", "perturbation", "bar"])
def test_caches_are_freed_with_their_objects(algorithm):
    def compute():
        G = SymmetricGroup(2)
        pi = GModule(G, [8], [3])
        space = EilenbergMacLaneSpace(pi, 1)
        space.equivariant_cohomology(range(3), GF(2), algorithm=algorithm)
        return [weakref.ref(kept) for kept in (pi, space, pi._module, pi._module.group, *space._routes.values())]

    references = compute()
    for _ in range(3):
        gc.collect()
    assert not [reference() for reference in references if reference() is not None]
