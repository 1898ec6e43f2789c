"""Locally free dg-categories, as inner loops see them. A dga is the case of one object."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from itertools import pairwise

from ..chains._algebras import Algebra
from ..chains._complexes import Cell, Chain, Complex
from ..chains._words import Word


class Category(Algebra):
    r"""
    A dg-category with finitely many objects, as the algebra of all its arrows.

    An object is named by its identity, which is a cell. The product `rs` is `r`
    after `s`, and is zero if they do not compose. ``augmentation`` is linear,
    1 on identities and 0 off the endomorphisms of degree 0; it need not be
    multiplicative. With several objects there is no ``unit``.
    """

    def __init__(
        self,
        complex: Complex,
        product: Callable[[Cell, Cell], Chain],
        identities: Sequence[Cell],
        augmentation: Callable[[Cell], int] | None = None,
    ) -> None:
        self.complex = complex
        self.identities = tuple(identities)
        self._product = product
        self._augmentation = augmentation or (lambda cell: int(cell in self.identities))
        self.has_one_object = len(self.identities) == 1
        self.source: Callable[[Cell], Cell]
        self.target: Callable[[Cell], Cell]
        if self.has_one_object:
            self.unit = self.identities[0]
            self.source = self.target = lambda cell: self.unit
        else:
            self.source = cache(lambda cell: self.fixing(cell, lambda identity: product(cell, identity)))
            self.target = cache(lambda cell: self.fixing(cell, lambda identity: product(identity, cell)))

    @staticmethod
    def of(algebra: Algebra) -> Category:
        """Return a dga as a category."""
        if isinstance(algebra, Category):
            return algebra
        return Category(algebra.complex, algebra.product, [algebra.unit], algebra.augmentation)

    def product(self, left: Cell, right: Cell) -> Chain:
        return self._product(left, right)

    def augmentation(self, cell: Cell) -> int:
        return self._augmentation(cell)

    def fixing(self, cell: Cell, multiple: Callable[[Cell], Chain]) -> Cell:
        """Return the identity whose ``multiple`` is ``cell``; the others must give zero."""
        acting = [identity for identity in self.identities if multiple(identity)]
        if len(acting) != 1 or multiple(acting[0]) != {cell: 1}:
            raise ValueError(f"exactly one identity must fix the cell {cell!r}, and the others must send it to zero")
        return acting[0]

    def composes(self, word: Word) -> bool:
        """Return whether each letter starts where the next one ends."""
        return self.has_one_object or all(self.source(r) == self.target(s) for r, s in pairwise(word))

    def is_degenerate(self, word: Word) -> bool:
        """Return whether a letter is an identity."""
        return any(identity in word for identity in self.identities)
