r"""
A strict model of `K(\pi, n)`, from a presentation of `\pi` by lattices.

The iterated bar construction of the group ring is naturally quasi-isomorphic to
the chains of `K(\pi, n)` (Eilenberg and Mac Lane). Three cuts make it small;
``docs/algorithms.md`` proves them.
"""

from __future__ import annotations

from collections import Counter
from functools import reduce
from math import comb

from ..groups._presentations import Presentation
from ._bar import Bar, TwoSidedBar
from ._lattice_ring import LatticeRing
from ._model import AlgebraModel, Model, SuspendedModel, TensorModel

Census = Counter[tuple[int, int]]


def exact_weight(n: int, degree: int) -> int:
    """Return the least weight above which the model has no homology through ``degree``."""
    return degree if n == 1 else max(0, (degree - n + 2) // 2)


def _bars(n: int, degree: int) -> int:
    """Return the number of bar constructions after which, in the stable range, further ones only suspend."""
    return min(n, max(2, degree - n + 2))


def classifying_algebra(presentation: Presentation, top_weight: int, modulus: int = 0) -> AlgebraModel:
    r"""Return a model of `K(\pi, 1)`, as an algebra."""
    # The homology of a torus ends in the weight of its dimension.
    torus_weight = min(top_weight, presentation.generators.size)
    generator_ring = LatticeRing(presentation.generators, torus_weight, modulus)
    generators = Bar(generator_ring, torus_weight)
    if not presentation.relations.size:
        return generators
    relation_ring = LatticeRing(presentation.relations, torus_weight, modulus)
    relations = Bar(relation_ring, torus_weight)
    inclusion = relations.words.letterwise(
        relation_ring.induced_map(presentation.inclusion, generator_ring), generators.words
    )
    return TwoSidedBar(relations, generators, inclusion, top_weight)


def eilenberg_maclane_model(presentation: Presentation, n: int, degree: int, modulus: int = 0) -> Model:
    r"""Return a model of `K(\pi, n)`, for `n \geq 1` and `\pi \neq 0`, that is exact through ``degree``."""
    top_weight = exact_weight(n, degree)
    bars = _bars(n, degree)

    def iterated_bar(summand: Presentation) -> Model:
        algebra = classifying_algebra(summand, top_weight, modulus)
        for _ in range(bars - 1):
            algebra = Bar(algebra, top_weight)
        return algebra

    model = reduce(lambda left, right: TensorModel(left, right, top_weight), map(iterated_bar, presentation.summands()))
    return model if bars == n else SuspendedModel(model, n - bars)


def model_size(presentation: Presentation, n: int, degree: int) -> int:
    """Return the number of cells of the largest tensor factor of that model, through one degree more."""
    top_weight, bars = exact_weight(n, degree), _bars(n, degree)
    top_degree = degree + 1 - n + bars

    # A census counts the cells of each degree and weight.
    def tensor(left: Census, right: Census, heaviest: int) -> Census:
        product: Census = Counter()
        for (p, v), a in left.items():
            for (q, w), b in right.items():
                if p + q <= top_degree and v + w <= heaviest:
                    product[p + q, v + w] += a * b
        return product

    def bar(algebra: Census, heaviest: int) -> Census:
        letters = Counter({(p + 1, weight): count for (p, weight), count in algebra.items() if weight})
        total, words = Counter({(0, 0): 1}), Counter({(0, 0): 1})
        while words := tensor(words, letters, heaviest):
            total += words
        return total

    def size(summand: Presentation) -> int:
        heaviest = min(top_weight, summand.generators.size)
        generators, relations = (
            bar(Counter({(0, w): comb(lattice.size + w - 1, w) for w in range(1, heaviest + 1)}), heaviest)
            for lattice in (summand.generators, summand.relations)
        )
        census = tensor(bar(relations, top_weight), generators, top_weight)
        for _ in range(bars - 1):
            census = bar(census, top_weight)
        return sum(census.values())

    return max(map(size, presentation.summands()))
