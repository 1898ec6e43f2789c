r"""
The bar construction of the group ring of a lattice, which models a torus, cut down to finitely many cells.

It is graded by the weight in each set of coordinates, and has no homology where that exceeds their number.
So the cells that are heavier than that, in sets which the group permutes, may be set to zero.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import product
from math import prod

from ..chains._complexes import Cell, CellMap, Chain, Map
from ..chains._reductions import Reduction
from ..chains._words import Word
from ..groups._matrices import Matrix
from ..groups._module import MatrixModule
from ._bar import Bar
from ._census import Census
from ._lattice_ring import Cuts, LatticeRing
from ._model import AlgebraModel


class Torus(AlgebraModel):
    """A cell is a word in the monomials of the ``ring``. Its total weight is at most ``top_weight``."""

    unit = ()

    def __init__(self, lattice: MatrixModule, top_weight: int, modulus: int = 0, cuts: Cuts = ()) -> None:
        super().__init__(top_weight)
        self.ring = ring = LatticeRing(lattice, top_weight, modulus, cuts)
        self._bar = Bar(ring, top_weight)
        self._survives = cache(lambda word: not word or ring.survives(tuple(map(sum, zip(*word)))))
        self.complex = self._bar.complex.quotient(self._survives) if cuts else self._bar.complex

    def _cut(self, chain: Chain) -> Chain:
        return {word: value for word, value in chain.items() if self._survives(word)} if self.ring.cuts else chain

    def weight(self, cell: Cell) -> int:
        return self._bar.weight(cell)

    def census(self, top_degree: int) -> Census:
        return super().census(top_degree) if self.ring.cuts else self._bar.census(top_degree)

    def product(self, left: Cell, right: Cell) -> Chain:
        return self._cut(self._bar.product(left, right))

    def word(self, letters: Sequence[Chain]) -> Chain:
        """Return the word whose letters are elements of the augmentation ideal."""
        words = {cell: prod(map(dict.__getitem__, letters, cell)) for cell in product(*letters)}
        return self._cut({cell: value for cell, value in words.items() if self.weight(cell) <= self.top_weight})

    def spelled(self, word: Word, on_letters: CellMap) -> Chain:
        """Return the image of a word under a map to the ring."""
        return self._cut(self._bar.words.spelled(word, on_letters))

    def induced_map(self, homomorphism: Matrix, target: Torus) -> Map:
        """Return the map of a homomorphism of lattices. It must kill all that is cut here."""
        on_letters = self.ring.induced_map(homomorphism, target.ring).on_cell
        return Map.on_cells(self.complex, target.complex, 0, lambda word: target.spelled(word, on_letters))

    def _action(self, g: int) -> Map:
        return self.complex.endomorphism(lambda word: self._cut(self._bar.action(g).on_cell(word)))

    def _reduction(self) -> Reduction:
        return self._minimized(Reduction.identity(self.complex)) if self.ring.cuts else self._bar.reduction
