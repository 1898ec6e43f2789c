"""Differential graded algebras, as inner loops see them."""

from __future__ import annotations

from abc import ABC, abstractmethod

from ..linear_algebra._sparse import collect
from ._complexes import Cell, Chain, Complex


class Algebra(ABC):
    """An augmented differential graded algebra, one of whose cells is the unit."""

    complex: Complex
    unit: Cell

    @abstractmethod
    def product(self, left: Cell, right: Cell) -> Chain:
        """Return the product of two cells."""

    def augmentation(self, cell: Cell) -> int:
        """Return the augmentation of a cell. By default the other cells span the augmentation ideal."""
        return int(cell == self.unit)

    def multiply(self, left: Chain, right: Chain) -> Chain:
        """Return the product of two chains."""
        return collect(
            (cell, a * b * c)
            for x, a in left.items()
            for y, b in right.items()
            for cell, c in self.product(x, y).items()
        )
