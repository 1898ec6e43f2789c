r"""
A small strict model for a module whose coordinates the group permutes, up to sign.

For cyclic `\pi` the bar model is graded by weight, and -1 acts on weight `w` by
`(-1)^w`. So it is equivalent, with that action, to a sum of elementary complexes.
A tensor power of an equivalence commutes with the permutations of the factors.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import cache
from math import prod
from typing import NamedTuple

from sage.rings.integer_ring import ZZ

from ..chains._complexes import Cell, Chain, Complex, Map, sign
from ..chains._reductions import Reduction
from ..groups._module import MatrixModule
from ._cartan import DoublingTable, traces
from ._census import Census, tensor_census
from ._model import Model


class Elementary(NamedTuple):
    """A cell of an elementary complex: a cycle of some ``order``, or the cell that bounds that multiple of it."""

    degree: int
    odd_weight: bool
    order: int
    number: int
    bounds: bool


class MonomialModel(Model):
    """
    The model at ``prime`` for a monomial ``lattice`` modulo ``order``, which is 0 or a power of the prime.

    A cell is a tuple of elementary cells. The model is not cut, so all weights count as 0.
    """

    def __init__(self, lattice: MatrixModule, order: int, n: int, prime: int, modulus: int) -> None:
        super().__init__(0)
        self._lattice = lattice
        layers = [int(ZZ(order or 1).valuation(prime))]

        def table(unit: int) -> DoublingTable:
            return DoublingTable(lambda top: traces(layers, n, prime, top, lambda layer, weight: (1, unit**weight)))

        self._traces = table(1), table(-1)
        self._tuples = cache(self._list_tuples)
        self.unit = (Elementary(0, False, 0, 0, False),) * lattice.size
        self.complex = Complex(
            lambda cell: sum(factor.degree for factor in cell),
            self._boundary,
            lambda degree: self._tuples(lattice.size, degree),
            modulus,
        )

    def _kinds(self, degree: int) -> Iterator[tuple[bool, int, bool, int]]:
        """Yield the parity, the order, whether they bound, and the number of the elementary cells of each kind."""
        for bounds in (False, True)[: degree + 1]:
            dimensions, signatures = (table(degree - bounds) for table in self._traces)
            for order, dimension in dimensions.items():
                if order or not bounds:
                    yield False, order, bounds, (dimension + signatures[order]) // 2
                    yield True, order, bounds, (dimension - signatures[order]) // 2

    def _list_tuples(self, length: int, degree: int) -> list[Cell]:
        if length == 1:
            kinds = self._kinds(degree)
            return [(Elementary(degree, odd, order, i, bounds),) for odd, order, bounds, n in kinds for i in range(n)]
        return [
            a + b for k in range(degree + 1) for a in self._tuples(1, k) for b in self._tuples(length - 1, degree - k)
        ]

    def _boundary(self, cell: Cell) -> Chain:
        boundary, passed = {}, 0
        for i, factor in enumerate(cell):
            if factor.bounds:
                face = factor._replace(degree=factor.degree - 1, bounds=False)
                boundary[(*cell[:i], face, *cell[i + 1 :])] = sign(passed) * factor.order
            passed += factor.degree
        return boundary

    def weight(self, cell: Cell) -> int:
        return 0

    def census(self, top_degree: int) -> Census:
        factor = +Counter({(k, 0): sum(kind[-1] for kind in self._kinds(k)) for k in range(top_degree + 1)})
        total = factor
        for _ in range(self._lattice.size - 1):
            total = tensor_census(total, factor, top_degree, 0)
        return total

    def _action(self, g: int) -> Map:
        # Factor sources[i] moves to place i, multiplied by signs[i].
        entries = sorted(self._lattice.table_matrices[g].dict().items())
        sources, signs = [column for (_, column), _ in entries], [int(entry) for _, entry in entries]

        def image(cell: Cell) -> Chain:
            odd = [source for source in sources if cell[source].degree % 2]
            crossings = sum(a > b for i, a in enumerate(odd) for b in odd[i + 1 :])
            factor = prod(own for source, own in zip(sources, signs) if cell[source].odd_weight)
            return {tuple(cell[source] for source in sources): sign(crossings) * factor}

        return Map.on_cells(self.complex, self.complex, 0, image)

    def _reduction(self) -> Reduction:
        return Reduction.identity(self.complex)
