"""The check that a function on the real simplices of a Borel construction is a normalized cocycle."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import product
from random import Random

from .._runtime.progress import pulse
from .._simplicial.groups import Classifying, Nerve
from ..chains._complexes import Cell, CellMap, Chain
from ..linear_algebra._sparse import Vector
from .model import Stage
from .space import Space

# The docstring of ``from_simplices`` gives these two numbers.
_MOST_SIMPLICES = 20000
_SAMPLES = 100


def tried_simplices(space: Space, order: int, dimension: int, used: list[Cell]) -> Iterator[Cell]:
    """
    Yield all simplices of one dimension if they are few, and otherwise a sample that is always the same.

    The group has the given ``order``. The class was read from the simplices ``used``, of one dimension less.
    """
    simplices, limit = space.simplices, _MOST_SIMPLICES // order**dimension
    if limit and simplices.chains.is_locally_finite and space.count_simplices(dimension, limit) <= limit:
        yield from product(product(range(order), repeat=dimension), simplices.simplices(dimension))
        return
    random = Random(0)
    for _ in range(_SAMPLES):
        yield tuple(random.randrange(order) for _ in range(dimension)), simplices.random_simplex(dimension, random)
    # Chance would miss a function that is zero nearly everywhere, so some simplices get one in use as their face 0.
    if used and isinstance(simplices, Nerve | Classifying):
        for word, x in random.choices(used, k=_SAMPLES):
            yield (0, *word), (simplices.random_simplex(dimension, random)[0], *x)


def is_cocycle(stage: Stage, cochain: Chain, orders: tuple[int, ...]) -> bool:
    """Return whether a function on the cells of a stage vanishes on the boundaries, modulo these ``orders``."""
    boundaries = stage.small.complex.boundaries(stage.degree + 1).items()
    totals = ((sum(c * cochain[cell] for cell, c in boundary.items()), orders[i]) for (_, i), boundary in boundaries)
    return not any(total % order if order else total for total, order in totals)


def require_cocycle(
    values: Callable[[Cell], Vector],
    orders: tuple[int, ...],
    simplices: Iterable[Cell],
    faces: CellMap,
    is_degenerate: Callable[[Cell], bool],
    text: Callable[[Cell], str],
) -> None:
    """Name the first of the ``simplices`` with a coboundary that is not zero, or a degenerate face with a value."""
    for simplex in simplices:
        pulse()
        for i, order in enumerate(orders):
            total = 0
            for (face, j), entry in faces((simplex, i)).items():
                value = values(face)[j]
                if (value % orders[j] if orders[j] else value) and is_degenerate(face):
                    raise ValueError(f"the function does not vanish on the degenerate simplex {text(face)}")
                total += entry * value
            if total % order if order else total:
                raise ValueError(f"the function is not a cocycle: its coboundary is not zero on {text(simplex)}")
