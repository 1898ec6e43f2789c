"""CPU seconds for twisted groups, induced maps and rings. Each line is timed from a new space."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import Any

from climb import space_of
from ladder import describe

from sage_ehom import ClassifyingSpace, EilenbergMacLaneSpace, GModule

from sage.groups.perm_gps.permgroup import PermutationGroup
from sage.groups.perm_gps.permgroup_named import AlternatingGroup, DihedralGroup, QuaternionGroup, SymmetricGroup
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF


def sign_space(modulus: int, n: int) -> Any:
    return EilenbergMacLaneSpace(GModule.sign(SymmetricGroup(2), modulus), n)


def root_space(rank: int, n: int) -> Any:
    return EilenbergMacLaneSpace(GModule.root_lattice(["A", rank]), n)


def row(name: str) -> Any:
    return space_of(describe(name), 2)


def face_centred_cubic() -> Any:
    """Return the space of the group Fm-3m: the signed permutations, on the vectors with an even sum."""
    G = PermutationGroup(["(1,2,3)(4,5,6)", "(1,2)(4,5)", "(1,4)"])
    basis = matrix([[0, 1, 1], [1, 0, 1], [1, 1, 0]])
    signed = (matrix(3, 3, lambda i, j, g=g: (g(i + 1) == j + 1) - (g(i + 1) == j + 4)) for g in G.gens())
    return EilenbergMacLaneSpace(GModule(G, [0] * 3, [basis.inverse() * m * basis for m in signed]), 1)


def ring(space: Any, degree: int, prime: int = 2) -> str:
    algebra = space.equivariant_cohomology_ring(GF(prime))
    return f"{len(algebra.gens(degree))} generators, {len(algebra.relations(degree))} relations"


def squares(space: Any, i: int, degree: int) -> str:
    return f"{sum(x.Sq(i) != 0 for x in space.equivariant_cohomology_classes(degree, GF(2)).gens())} are not zero"


def twisted(space: Any, degree: int) -> Any:
    return space.equivariant_cohomology(range(degree + 1), coefficients=GModule.sign(space.group()))[degree]


CASES: dict[str, Callable[[], Any]] = {
    "mod 2 ring, S3 on (Z/2)^2, n = 2, through 16": lambda: ring(row("S3 on (Z/2)^2"), 16),
    "mod 2 ring, C2 on Z/4 by -1, n = 2, through 30": lambda: ring(sign_space(4, 2), 30),
    "mod 2 ring, S3 on the A2 root lattice, n = 2, through 24": lambda: ring(root_space(2, 2), 24),
    "mod 3 ring, S3 on the A2 root lattice, n = 2, through 24": lambda: ring(root_space(2, 2), 24, 3),
    "mod 2 ring, D4 on Z/2 x Z/4, n = 2, through 12": lambda: ring(row("D4 on Z/2 x Z/4"), 12),
    "mod 2 ring of the space group Fm-3m through 6": lambda: ring(face_centred_cubic(), 6),
    "integral classes, S3 on (Z/2)^2, n = 2, degree 14": lambda: (
        row("S3 on (Z/2)^2").equivariant_homology_classes(14).ngens()
    ),
    "Sq^4 on degree 6, C2 on Z/4 by -1, n = 2": lambda: squares(sign_space(4, 2), 4, 6),
    "mod 2 ring of D4 through 12": lambda: ring(ClassifyingSpace(DihedralGroup(4)), 12),
    "mod 2 ring of Q8 through 12": lambda: ring(ClassifyingSpace(QuaternionGroup()), 12),
    "mod 2 ring of S4 through 8": lambda: ring(EilenbergMacLaneSpace(GModule(SymmetricGroup(4), []), 1), 8),
    "sign coefficients, C2 on Z/4 by -1, n = 2, through 30": lambda: twisted(sign_space(4, 2), 30),
    "sign coefficients, S4 on the A3 root lattice, n = 2, through 20": lambda: twisted(root_space(3, 2), 20),
    "A7 with its permutation module, through 3": lambda: GModule.permutation(AlternatingGroup(7)).homology(range(4))[3],
}

if __name__ == "__main__":
    for name, compute in CASES.items():
        start = time.process_time()
        result = compute()
        print(f"{time.process_time() - start:6.1f} s  {name}: {result}", flush=True)
