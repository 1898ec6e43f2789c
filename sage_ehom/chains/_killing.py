"""Small resolutions over any locally finite algebra, found by killing cycles."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from ..linear_algebra._elimination import Elimination
from ..linear_algebra._shortening import Shortener
from ..linear_algebra._sparse import LazyMatrix, collect
from ._algebras import Algebra
from ._complexes import Cell, Chain
from ._minimal import Cancellation
from ._resolutions import Generator, Resolution


class _Attempt(NamedTuple):
    """A choice of the generators of one degree, with the basis of the cycles there that it leads to."""

    boundaries: list[Chain]
    elimination: Elimination
    cycles: dict[Cell, Chain]


def _length(chain: Chain) -> int:
    return sum(map(abs, chain.values()))


def _size(chains: dict[Cell, Chain]) -> int:
    return sum(map(_length, chains.values()))


class KillingResolution(Resolution, Cancellation):
    """
    The resolution that gains a generator for the shortest surviving cycle, until none survives.

    A generator is a pair of its degree and an index. Every cell but the base
    cell is cancelled against another one, which gives the contraction and so
    proves exactness.
    """

    base = (0, 0)

    def __init__(self, algebra: Algebra) -> None:
        Resolution.__init__(self, algebra)
        Cancellation.__init__(self, self.complex)
        self._boundaries: list[list[Chain]] = [[{}]]

    def generators(self, degree: int) -> Sequence[Generator]:
        self.elimination(degree)
        return [(degree, index) for index in range(len(self._boundaries[degree]))]

    def degree(self, generator: Generator) -> int:
        return generator[0]

    def boundary(self, generator: Generator) -> Chain:
        return self._boundaries[generator[0]][generator[1]]

    def _homotopy(self, chain: Chain) -> Chain:
        return self.homotopy(chain)

    def _eliminate(self, degree: int) -> Elimination:
        if degree == 0:
            # The base cell counts as paired down, by the augmentation.
            elimination = Elimination(self.complex.modulus)
            scalars = self.algebra.complex.basis(0)
            elimination.add_columns({(a, self.base): {} for a in scalars if a != self.algebra.unit})
            return elimination

        cycle = cache(self._cycle)
        best = self._kill(degree, cycle, [])
        needed = self._irredundant(degree, best)
        if len(needed) < len(best.boundaries):
            best = min(self._kill(degree, cycle, needed), best, key=lambda attempt: _size(attempt.cycles))
        self._boundaries[degree:] = [best.boundaries]
        return best.elimination

    def _kill(self, degree: int, cycle: Callable[[Cell], Chain], chosen: list[Chain]) -> _Attempt:
        """Kill the ``chosen`` cycles, and then the shortest survivors."""
        elimination = Elimination(self.complex.modulus)
        elimination.add_columns({cell: self.column(degree, cell) for cell in self._cells(degree, below=degree)})
        shortener = Shortener()
        boundaries: list[Chain] = []

        def kill(cycles: list[Chain]) -> None:
            columns = {}
            for boundary in cycles:
                for a in self.algebra.complex.basis(0):
                    multiple = self.multiple(a, boundary)
                    shortener.add(multiple)
                    columns[a, (degree, len(boundaries))] = self._not_paired_down(degree - 1, multiple)
                boundaries.append(boundary)
            elimination.add_columns(columns)

        kill(chosen)
        survivors = [cell for cell in self.elimination(degree - 1).remainder if cell not in elimination.pivot_rows]
        for cell in sorted(survivors, key=lambda cell: _length(cycle(cell))):
            if cell not in elimination.pivot_rows:
                kill([shortener.shorten(cycle(cell))])
            while cell not in elimination.pivot_rows:
                kill([cycle(cell)])
        return _Attempt(
            boundaries, elimination, {cell: elimination.kernel_vector(cell) for cell in elimination.remainder}
        )

    def _irredundant(self, degree: int, attempt: _Attempt) -> list[Chain]:
        """Return the boundaries that remain when generators that the others make redundant are dropped."""
        relations = {
            label: {cell: value for cell, value in cycle.items() if cell[1][0] == degree}
            for label, cycle in attempt.cycles.items()
        }
        needed = []
        for index, boundary in reversed(list(enumerate(attempt.boundaries))):
            rows = [(a, (degree, index)) for a in self.algebra.complex.basis(0)]
            trial = Elimination(self.complex.modulus)
            trial.add_columns(
                {
                    label: {row: relation[row] for row in rows if row in relation}
                    for label, relation in relations.items()
                }
            )
            if len(trial.pivots) == len(rows):
                matrix = LazyMatrix(relations.__getitem__, self.complex.modulus)
                fewer = {label: matrix.apply(trial.kernel_vector(label)) for label in trial.remainder}
                # A generator is worth keeping if the cycles would be much longer without it.
                if 2 * _size(fewer) <= 3 * _size(relations):
                    relations = fewer
                    continue
            needed.append(boundary)
        return needed[::-1]

    def _cycle(self, cell: Cell) -> Chain:
        """Return the cycle of augmentation zero whose only unpaired cell is ``cell``."""
        if degree := self.complex.degree(cell):
            return self.elimination(degree).kernel_vector(cell)
        return collect([(cell, 1), ((self.algebra.unit, self.base), -self.algebra.augmentation(cell[0]))])
