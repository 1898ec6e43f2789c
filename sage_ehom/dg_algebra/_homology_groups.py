"""The homology and cohomology of a locally finite complex, as Sage's groups and vector spaces."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from sage.categories.fields import Fields
from sage.modules.free_module import VectorSpace
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic
from sage.rings.integer_ring import ZZ
from sage.structure.parent import Parent

from ..chains._homology import Homology
from ..groups._input import read_integer
from ..linear_algebra._coefficients import cohomology_with_coefficients, homology_with_coefficients
from ..linear_algebra.homology_group import InvariantFactorGroup


def read_degrees(degrees: Any, dimension: int | None) -> list[int]:
    """Return a list of degrees; ``None`` stands for all those of a finite complex."""
    if degrees is None:
        if dimension is None:
            raise ValueError("the complex is not known to be finite, so give a range of degrees")
        return list(range(dimension + 1))
    if not isinstance(degrees, Iterable) or (isinstance(degrees, Parent) and not degrees.is_finite()):
        raise TypeError(f"the degrees must be a finite range, not {degrees!r}")
    return [read_integer(degree, "a degree") for degree in degrees]


def homology_groups(integral: Homology, degrees: Any, dimension: int | None, ring: Any, cohomology: bool) -> Any:
    """Return the group of one degree, or a dict of them."""
    if not (ring is ZZ or isinstance(ring, IntegerModRing_generic) or ring in Fields()):
        raise ValueError(f"the base ring must be ZZ, a field or Zmod(m), not {ring!r}")
    modulus = int(ring.characteristic())
    rule = cohomology_with_coefficients if cohomology else homology_with_coefficients

    def group(degree: int) -> Any:
        summands = rule(integral(degree), integral(degree - 1), modulus)
        return VectorSpace(ring, summands[modulus]) if ring.is_field() else InvariantFactorGroup(summands)

    if degrees is None or isinstance(degrees, Iterable):
        return {degree: group(degree) for degree in read_degrees(degrees, dimension)}
    return group(read_integer(degrees, "a degree"))
