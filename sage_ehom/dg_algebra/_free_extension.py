"""
The dga that arises when one generator `y` is freely adjoined to another.

The cell ``(a_0, ..., a_n)`` is the product `a_0 y a_1 y ... y a_n` of cells of the smaller dga.
"""

from __future__ import annotations

from functools import cache

from ..chains._complexes import Cell, Chain, Complex, sign
from ..linear_algebra._sparse import collect
from ._categories import Category


def free_extension(algebra: Category, degree: int, cycle: Chain) -> Category:
    """Return ``algebra`` with a new generator of the given degree, whose boundary is ``cycle``."""
    ring = algebra.complex

    def degree_of(cell: Cell) -> int:
        return sum(map(ring.degree, cell)) + degree * (len(cell) - 1)

    def boundary(cell: Cell) -> Chain:
        terms = []
        for i, a in enumerate(cell):
            passed = sign(sum(map(ring.degree, cell[:i])) + degree * i)
            terms += [((*cell[:i], b, *cell[i + 1 :]), passed * c) for b, c in ring.differential.on_cell(a).items()]
            if i + 1 < len(cell):
                joined = algebra.multiply(algebra.multiply({a: passed * sign(ring.degree(a))}, cycle), {cell[i + 1]: 1})
                terms += [((*cell[:i], b, *cell[i + 2 :]), c) for b, c in joined.items()]
        return collect(terms)

    @cache
    def basis(total: int) -> list[Cell]:
        longer = [
            (a, *rest) for k in range(total - degree + 1) for a in ring.basis(k) for rest in basis(total - degree - k)
        ]
        return [(a,) for a in ring.basis(total)] + longer

    return Category(
        Complex(degree_of, boundary, basis if degree and ring.is_locally_finite else None),
        lambda left, right: {(*left[:-1], a, *right[1:]): c for a, c in algebra.product(left[-1], right[0]).items()},
        [(algebra.unit,)],
        lambda cell: algebra.augmentation(cell[0]) if len(cell) == 1 else 0,
    )
