"""Reductions carried to complexes that differ only in the names of their cells."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ._complexes import Cell, Complex, Map
from ._reductions import Reduction


def _same(cell: Cell) -> Cell:
    return cell


class Relabelling(NamedTuple):
    """A new ``complex``, with inverse bijections between its cells and an old one's that respect the differentials."""

    complex: Complex
    to_old: Callable[[Cell], Cell] = _same
    to_new: Callable[[Cell], Cell] = _same

    def maps(self, old: Complex) -> tuple[Map, Map]:
        """Return the isomorphisms to the old complex and back."""
        return (
            Map(self.complex, old, 0, lambda chain: {self.to_old(cell): value for cell, value in chain.items()}),
            Map(old, self.complex, 0, lambda chain: {self.to_new(cell): value for cell, value in chain.items()}),
        )


def renamed(old: Complex, to_old: Callable[[Cell], Cell], to_new: Callable[[Cell], Cell]) -> Relabelling:
    """Return the locally finite complex ``old`` with other names for its cells."""
    complex = Complex(
        lambda cell: old.degree(to_old(cell)),
        lambda cell: {to_new(face): value for face, value in old.differential.on_cell(to_old(cell)).items()},
        lambda degree: map(to_new, old.basis(degree)),
        old.modulus,
    )
    return Relabelling(complex, to_old, to_new)


def relabelled(reduction: Reduction, top: Relabelling, bottom: Relabelling | None = None) -> Reduction:
    """Return ``reduction`` with a new top, and perhaps a new bottom."""
    into, out_of = top.maps(reduction.top)
    projection, inclusion = reduction.projection @ into, out_of @ reduction.inclusion
    if bottom is not None:
        up, down = bottom.maps(reduction.bottom)
        projection, inclusion = down @ projection, inclusion @ up
    small = reduction.bottom if bottom is None else bottom.complex
    return Reduction(top.complex, small, projection, inclusion, out_of @ reduction.homotopy @ into)
