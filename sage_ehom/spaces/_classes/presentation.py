"""Minimal generators and relations of a connected graded commutative algebra, degree by degree."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache

from ...chains._complexes import sign
from ...chains._subquotients import Subquotient
from ...linear_algebra._sparse import Vector, add_multiple, collect, reduced

Index = tuple[int, int]
# The numbers of some generators, in increasing order.
Monomial = tuple[int, ...]


class AlgebraPresentation:
    """
    The presentation over the prime field of characteristic ``prime``; for 0, vectors are integral.

    The algebra has a ``dimension`` in each degree, and a ``product`` of the basis elements, which
    are pairs of a degree and a position. A generator is a degree with a vector.
    """

    def __init__(self, prime: int, dimension: Callable[[int], int], product: Callable[[Index, Index], Vector]) -> None:
        self._prime, self._dimension, self._product = prime, dimension, product
        # For each finished degree, all generators and all relations so far.
        self._finished: list[tuple[list[tuple[int, Vector]], list[Vector]]] = [([], [])]
        self._value = cache(self._evaluate)

    def through(self, degree: int) -> tuple[list[tuple[int, Vector]], list[Vector]]:
        """Return the generators, and the relations as combinations of monomials."""
        while len(self._finished) <= degree:
            self._finished.append(self._extend(len(self._finished)))
        return self._finished[degree]

    @property
    def _generators(self) -> list[tuple[int, Vector]]:
        return self._finished[-1][0]

    def _degree(self, monomial: Monomial) -> int:
        return sum(self._generators[i][0] for i in monomial)

    def _anticommutes(self, i: int) -> bool:
        return self._prime != 2 and self._generators[i][0] % 2 == 1

    def _monomials(self, degree: int, start: int = 0) -> Iterator[Monomial]:
        if degree == 0:
            yield ()
        for i in range(start, len(self._generators)):
            if (own := self._generators[i][0]) <= degree:
                yield from ((i, *rest) for rest in self._monomials(degree - own, i + self._anticommutes(i)))

    def _multiple(self, monomial: Monomial, relation: Vector) -> Vector:
        odd = list(filter(self._anticommutes, monomial))

        def swaps(term: Monomial) -> int:
            return sum(i > j for i in odd for j in filter(self._anticommutes, term))

        return collect(
            (tuple(sorted(monomial + term)), value * sign(swaps(term)))
            for term, value in relation.items()
            if not any(i in term for i in odd)
        )

    def _evaluate(self, monomial: Monomial) -> Vector:
        degree, first = self._generators[monomial[0]]
        if not (rest := monomial[1:]):
            return first
        total: Vector = {}
        for i, a in first.items():
            for j, b in self._value(rest).items():
                add_multiple(total, self._product((degree, i), (self._degree(rest), j)), a * b)
        return reduced(total, self._prime)

    def _basis(self, incoming: list[Vector], outgoing: dict[object, Vector]) -> list[Vector]:
        homology = Subquotient(dict(enumerate(incoming)), outgoing, lambda label: self._prime)
        return [vector for vector, order in zip(homology.generators, homology.orders) if order == self._prime]

    def _extend(self, degree: int) -> tuple[list[tuple[int, Vector]], list[Vector]]:
        generators, relations = self._finished[-1]
        values: dict[object, Vector] = {monomial: self._value(monomial) for monomial in self._monomials(degree)}
        consequences = [
            self._multiple(monomial, relation)
            for relation in relations
            for monomial in self._monomials(degree - self._degree(next(iter(relation))))
        ]
        indecomposable = self._basis(list(values.values()), {i: {} for i in range(self._dimension(degree))})
        return [*generators, *((degree, x) for x in indecomposable)], relations + self._basis(consequences, values)
