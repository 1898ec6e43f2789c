"""
The paper's remark on polynomiality: for a fixed group and degree, the time against the rank of N.

    python benchmarks/polynomiality.py [largest number of circles]

M is the chain complex of a connected S3-cover of a wedge of r circles, and N its minimal complex, of
rank 6r - 4. The time covers the reduction to N, the homology of N'/G through degree 2, and the map
M -> N' on every generator. The homology is compared with that of the wedge.
"""

import sys
from math import log
from random import Random
from time import process_time

from sage_ehom import DGAlgebra, equivariant_equivalence

from sage.groups.perm_gps.permgroup_named import SymmetricGroup

RESOLUTIONS = ("bar", "normalized bar", "small")
DEGREE = 2


def measure(circles: int, resolution: str) -> tuple[int, float]:
    """Return the rank of N and the seconds of processor time."""
    R = DGAlgebra(SymmetricGroup(3))
    # A seed for each resolution gives different modules, so that no run profits from another.
    loops = [*R.gens(), *Random(resolution).choices(R.basis(0), k=circles - 2)]
    M = R.free_module({1: [[g - 1 for g in loops]]})

    start = process_time()
    reduction = M.minimal_reduction()
    equivalence = equivariant_equivalence(M, reduction, resolution)
    homology = equivalence.target().quotient().homology(range(DEGREE + 1))
    f = equivalence.right().projection() * equivalence.left().inclusion()
    is_chain_map = all(f(x).differential() == f(x.differential()) for x in M.gens(1))
    seconds = process_time() - start

    if not is_chain_map or [group.multiplicities() for group in homology.values()] != [{0: 1}, {0: circles}, {}]:
        raise ArithmeticError(f"wrong answer for {circles} circles over the {resolution} resolution")
    return sum(len(reduction.bottom().basis(k)) for k in range(2)), seconds


def main(largest: int = 256) -> None:
    measure(2, "small")  # GAP starts, and the resolution is found
    print("| rank of N |", " | ".join(RESOLUTIONS), "|")
    print("|---" * (1 + len(RESOLUTIONS)) + "|")
    rows, circles = [], 16
    while circles <= largest or len(rows) < 2:
        ranks, seconds = zip(*(measure(circles, resolution) for resolution in RESOLUTIONS))
        rows.append((ranks[0], seconds))
        print(f"| {ranks[0]} |", " | ".join(f"{time:.3f}" for time in seconds), "|", flush=True)
        circles *= 2
    (low, first), (high, last) = rows[0], rows[-1]
    print("| exponent |", " | ".join(f"{log(b / a) / log(high / low):.2f}" for a, b in zip(first, last)), "|")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
