"""The homology and cohomology of a locally finite complex, as Sage's groups and vector spaces."""

from __future__ import annotations

from typing import Any

from ..chains._homology import Homology
from ..groups._requests import read_characteristic, read_degrees, result_over
from ..linear_algebra._coefficients import cohomology_with_coefficients, homology_with_coefficients
from ..linear_algebra.homology_table import HomologyTable


def read_range(degrees: Any, dimension: int | None) -> list[int]:
    """Return a list of degrees; ``None`` stands for all those of a finite complex."""
    if degrees is None:
        if dimension is None:
            raise ValueError("the complex is not known to be finite, so give a range of degrees")
        return list(range(dimension + 1))
    if isinstance(given := read_degrees(degrees), int):
        raise TypeError(f"the degrees must be a finite range, not {degrees!r}")
    return given


def homology_groups(integral: Homology, degrees: Any, dimension: int | None, ring: Any, cohomology: bool) -> Any:
    """Return the group of one degree, or a dict of them."""
    modulus = read_characteristic(ring)
    rule = cohomology_with_coefficients if cohomology else homology_with_coefficients

    def group(degree: int) -> Any:
        return result_over(ring, rule(integral(degree), integral(degree - 1), modulus))

    given = read_range(None, dimension) if degrees is None else read_degrees(degrees)
    return group(given) if isinstance(given, int) else HomologyTable({degree: group(degree) for degree in given})
