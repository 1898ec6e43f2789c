"""Counting the cells of a model by degree and weight, without listing them."""

from __future__ import annotations

from collections import Counter

Census = Counter[tuple[int, int]]


def tensor_census(left: Census, right: Census, top_degree: int, top_weight: int) -> Census:
    """Return the census of a tensor product."""
    product: Census = Counter()
    for (p, v), a in left.items():
        for (q, w), b in right.items():
            if p + q <= top_degree and v + w <= top_weight:
                product[p + q, v + w] += a * b
    return product


def bar_census(algebra: Census, top_degree: int, top_weight: int) -> Census:
    """Return the census of a normalized bar construction."""
    letters = [(degree + 1, weight, count) for (degree, weight), count in algebra.items() if weight]
    by_degree: list[Counter[int]] = [Counter({0: 1})]
    for degree in range(1, top_degree + 1):
        by_degree.append(Counter())
        for own, weight, count in letters:
            for rest, words in by_degree[degree - own].items() if own <= degree else ():
                if weight + rest <= top_weight:
                    by_degree[degree][weight + rest] += count * words
    return Counter({(degree, weight): count for degree, row in enumerate(by_degree) for weight, count in row.items()})
