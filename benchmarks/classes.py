"""CPU seconds for twisted groups, induced maps and rings. Each line is timed from a new space."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import Any

from sage_ehom import ClassifyingSpace, EilenbergMacLaneSpace, GModule

from sage.groups.perm_gps.permgroup_named import AlternatingGroup, DihedralGroup, QuaternionGroup, SymmetricGroup
from sage.rings.finite_rings.finite_field_constructor import GF


def sign_space(modulus: int, n: int) -> Any:
    return EilenbergMacLaneSpace(GModule.sign(SymmetricGroup(2), modulus), n)


def root_space(rank: int, n: int) -> Any:
    return EilenbergMacLaneSpace(GModule.root_lattice(["A", rank]), n)


def ring(space: Any, degree: int) -> str:
    algebra = space.equivariant_cohomology_ring(GF(2))
    degrees = [x.degree() for x in algebra.gens(degree)]
    return f"generators in degrees {degrees}, relations: {len(algebra.relations(degree))}"


def twisted(space: Any, degree: int) -> Any:
    return space.equivariant_cohomology(range(degree + 1), coefficients=GModule.sign(space.group()))[degree]


CASES: dict[str, Callable[[], Any]] = {
    "mod 2 ring, C2 on Z/4 by -1, n = 2, through 10": lambda: ring(sign_space(4, 2), 10),
    "mod 2 ring, C2 on Z/4 by -1, n = 2, through 14": lambda: ring(sign_space(4, 2), 14),
    "mod 2 ring, S3 on the A2 root lattice, n = 2, through 8": lambda: ring(root_space(2, 2), 8),
    "mod 2 ring, S3 on the A2 root lattice, n = 1, through 8": lambda: ring(root_space(2, 1), 8),
    "mod 2 ring of D4 through 12": lambda: ring(ClassifyingSpace(DihedralGroup(4)), 12),
    "mod 2 ring of Q8 through 12": lambda: ring(ClassifyingSpace(QuaternionGroup()), 12),
    "mod 2 ring of S4 through 8": lambda: ring(EilenbergMacLaneSpace(GModule(SymmetricGroup(4), []), 1), 8),
    "sign coefficients, C2 on Z/4 by -1, n = 2, through 12": lambda: twisted(sign_space(4, 2), 12),
    "sign coefficients, S4 on the A3 root lattice, n = 2, through 7": lambda: twisted(root_space(3, 2), 7),
    "A7 with its permutation module, through 3": lambda: GModule.permutation(AlternatingGroup(7)).homology(range(4))[3],
}

if __name__ == "__main__":
    for name, compute in CASES.items():
        start = time.process_time()
        result = compute()
        print(f"{time.process_time() - start:6.1f} s  {name}: {result}", flush=True)
