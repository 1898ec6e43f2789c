"""The degrees, rings and coefficients that users give."""

from __future__ import annotations

from collections.abc import Iterable
from math import gcd
from typing import Any

from sage.categories.fields import Fields
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic
from sage.rings.integer_ring import ZZ
from sage.structure.parent import Parent

from ..groups._input import read_integer
from ..groups._module import MatrixModule
from ..groups._sage_groups import SageGroup
from ..groups.gmodule import GModule


def read_characteristic(base_ring: Any) -> int:
    """Return the characteristic of a base ring."""
    if base_ring is ZZ or isinstance(base_ring, IntegerModRing_generic) or base_ring in Fields():
        return int(base_ring.characteristic())
    error = ValueError if isinstance(base_ring, Parent) else TypeError
    raise error(f"the base ring must be ZZ, a field or Zmod(m), not {base_ring!r}")


def read_degrees(dim: Any) -> int | list[int]:
    """Return one degree, or a list of them."""
    if isinstance(dim, Parent) and not dim.is_finite():
        raise ValueError(f"the degrees must be finitely many, not {dim}")
    if hasattr(dim, "__index__") and not hasattr(dim, "__len__"):
        return read_integer(dim, "a degree")
    if isinstance(dim, str) or not isinstance(dim, Iterable):
        return read_integer(dim, "a degree")
    return [read_integer(degree, "a degree") for degree in dim]


def read_coefficients(coefficients: Any, base_ring: Any, group: SageGroup) -> MatrixModule:
    """Return the coefficients modulo the characteristic of the base ring, on the same coordinates."""
    modulus = read_characteristic(base_ring)
    if coefficients is None:
        return MatrixModule.trivial(group.finite, [modulus])
    if not isinstance(coefficients, GModule):
        raise TypeError(f"the coefficients must be a GModule, not {coefficients!r}; give a ring as base_ring")
    module = coefficients._over(group, "the coefficients")
    return MatrixModule(group.finite, [gcd(order, modulus) for order in module.invariants], module.matrices)
