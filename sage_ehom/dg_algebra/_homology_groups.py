"""The homology and cohomology of a locally finite complex, as Sage's groups and vector spaces."""

from functools import partial
from math import log2
from typing import Any

from ..chains._complexes import Complex
from ..chains._subquotients import Subquotient
from ..groups._requests import Limit, cyclic_summands, read_characteristic, read_degrees, result_over
from ..linear_algebra._summands import cohomology_with_coefficients, homology_with_coefficients
from ..linear_algebra.homology_table import HomologyTable

# An estimate lists no more degrees than this, and extrapolates from so many cells on.
_MOST_LISTED_CELLS = 20_000
_MOST_LISTED_DEGREES = 64
# Floating-point numbers end a little above this power of two.
_LARGEST_EXPONENT = 900


def read_range(degrees: Any, dimension: int | None) -> list[int]:
    """Return a list of degrees; ``None`` stands for all those of a finite complex."""
    if degrees is None:
        if dimension is None:
            raise ValueError("the complex is not known to be finite, so give a range of degrees")
        return list(range(dimension + 1))
    if isinstance(given := read_degrees(degrees), int):
        raise TypeError(f"the degrees must be a finite range, not {degrees!r}")
    return given


def estimated_rank(complex: Complex, degree: int, limit: int) -> int:
    """Return the rank of a degree, or if lower ones are already large, what their growth would lead to."""
    ranks = [1, 1]
    for k in range(min(degree, _MOST_LISTED_DEGREES) + 1):
        ranks.append(max(1, len(complex.basis(k))))
        # One jump is no trend.
        growth = min(ranks[-1] / ranks[-2], ranks[-2] / ranks[-3])
        if ranks[-1] > _MOST_LISTED_CELLS and growth > 1:
            return int(ranks[-1] * growth ** min(degree - k, _LARGEST_EXPONENT / log2(2 * growth)))
        if sum(ranks) > limit:
            break
    return ranks[-1]


def _generators(parent: Any, degree: int, ring: Any, cohomology: bool) -> list[tuple[Any, Any]]:
    """Return pairs of a cyclic summand and a cycle or cocycle."""
    complex, modulus = parent._complex, read_characteristic(ring)
    matrix, step = (complex.coboundaries, -1) if cohomology else (complex.boundaries, 1)
    classes = Subquotient(matrix(degree + step), matrix(degree), lambda cell: modulus)
    cycles = map(parent._element, classes.generators)
    return cyclic_summands(ring, classes.orders, (z.monomial_coefficients() if cohomology else z for z in cycles))


def homology_groups(complex: Any, degrees: Any, ring: Any, cohomology: bool, generators: bool, max_cells: Any) -> Any:
    """Return the group of one degree of a lazy complex, or a dict of them."""
    modulus, dimension, integral = read_characteristic(ring), complex._style.dimension, complex._homology
    rule = cohomology_with_coefficients if cohomology else homology_with_coefficients
    given = read_range(None, dimension) if degrees is None else read_degrees(degrees)
    wanted, limit = [given] if isinstance(given, int) else given, Limit(max_cells)
    if wanted and dimension is None:
        limit.check(partial(estimated_rank, complex._complex, max(wanted) + 1), max(wanted))
    if generators:
        groups = {k: _generators(complex, k, ring, cohomology) for k in wanted}
    else:
        groups = HomologyTable({k: result_over(ring, rule(integral(k), integral(k - 1), modulus)) for k in wanted})
    return groups[given] if isinstance(given, int) else groups
