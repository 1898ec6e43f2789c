"""Integers and integer matrices, as users type them."""

from __future__ import annotations

import operator
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from sage.libs.gap.element import GapElement
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.integer_mod import IntegerMod_abstract
from sage.rings.integer_ring import ZZ
from sage.rings.rational import Rational
from sage.structure.element import Matrix as SageMatrix
from sage.structure.element import MultiplicativeGroupElement
from sage.structure.parent import Parent

from ._gap import from_gap
from ._matrices import Matrix

# Beyond this, neighbouring integers are the same floating-point number.
_LARGEST_EXACT_FLOAT = 2**53


def read_integer(value: Any, name: str, least: int | None = None) -> int:
    """Return ``value`` as a Python integer; an error calls it ``name``."""
    value = from_gap(value)
    if isinstance(value, Rational) and value.is_integer():
        value = ZZ(value)
    if isinstance(value, (bool, IntegerMod_abstract)):
        raise TypeError(f"{name} must be an integer, not {value!r} of type {type(value).__name__}")
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None
    if least is not None and number < least:
        raise ValueError(f"{name} must be at least {least}, not {number}")
    return number


def read_invariants(invariants: Any) -> tuple[int, ...]:
    """Return the orders of the coordinates of a module."""
    invariants = from_gap(invariants)
    if isinstance(invariants, Parent) or not (_is_list(invariants) or isinstance(invariants, Iterator)):
        raise TypeError(f"the invariants must be a list of integers, with 0 for ZZ, not {invariants!r}")
    return tuple(read_integer(order, "an invariant", least=0) for order in invariants)


def read_relations(given: Any, size: int) -> Matrix:
    """Return an integer matrix whose rows are relations among ``size`` generators."""
    rows = _rows(given)
    if any(row is None or len(row) != size for row in rows):
        raise ValueError(f"each relation must be a row of {size} integers, one for each generator")
    return matrix(ZZ, len(rows), size, [_read_entry(entry, 0, "a relation") for row in rows for entry in row or ()])


def read_matrix(given: Any, invariants: Sequence[int], side: str, name: str) -> Matrix:
    """Return a square integer matrix for a module with these invariants; an error calls it ``name``."""
    rows, size = _rows(given), len(invariants)
    if len(rows) != size or any(row is None or len(row) != size for row in rows):
        lengths = {None if row is None else len(row) for row in rows}
        shape = f"{given!r} is not a list of rows of one length"
        if len(lengths) == 1 and None not in lengths:
            shape = f"it is {len(rows)} x {lengths.pop()}"
        raise ValueError(
            f"{name} has the wrong shape: it must be {size} x {size}, one row for each invariant, but {shape}"
        )
    entries = [
        _read_entry(entry, invariants[i if side == "left" else j], f"an entry of {name}")
        for i, row in enumerate(rows)
        for j, entry in enumerate(row or ())
    ]
    return matrix(ZZ, size, size, entries)


def _rows(given: Any) -> list[list[Any] | None]:
    """Return the rows, with ``None`` for one that is no list. A bare number is a matrix with one entry."""
    given = from_gap(given)
    if isinstance(given, SageMatrix):
        return [list(row) for row in given.rows()]
    if hasattr(given, "tolist"):
        return _rows(given.tolist())
    if not _is_list(given):
        return (
            _rows(given.matrix())
            if isinstance(given, MultiplicativeGroupElement) and hasattr(given, "matrix")
            else [[given]]
        )
    return [list(row) if _is_list(row) else None for row in map(from_gap, given)]


def _is_list(given: Any) -> bool:
    return hasattr(given, "__len__") and not isinstance(given, (str, Mapping, set, frozenset, GapElement))


def _read_entry(entry: Any, order: int, name: str) -> int:
    entry = from_gap(entry)
    if isinstance(entry, IntegerMod_abstract):
        if not order or entry.modulus() % order:
            coordinate = f"Z/{order}" if order else "Z"
            raise ValueError(
                f"{name} is only given modulo {entry.modulus()}, which does not determine it in {coordinate}"
            )
        return int(entry)
    if isinstance(entry, float) and entry.is_integer() and abs(entry) < _LARGEST_EXACT_FLOAT:
        return int(entry)
    if isinstance(entry, Fraction) and entry.denominator == 1:
        return entry.numerator
    return read_integer(entry, name)
