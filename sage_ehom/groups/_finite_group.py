"""A finite group as GAP permutations, on a fixed list of generators."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import groupby
from typing import Any

from sage.libs.gap.libgap import libgap

from ..chains._killing import KillingResolution
from ..chains._resolutions import Resolution
from ._table import GroupRing, GroupTable

# A word is a list of (index of a generator, exponent).
Word = list[tuple[int, int]]
Permutation = Any


def gap_permutation(images: Sequence[int]) -> Permutation:
    """Return the GAP permutation with the given images of 0, 1, ..., shifted to start at 1."""
    return libgap.PermList([image + 1 for image in images])


class FiniteGroup:
    """
    The group that some GAP permutations generate. As in Sage, ``g * h`` is ``g`` followed by ``h``.

    Only :attr:`table` lists the elements, so the group may be large.
    """

    def __init__(self, generators: Sequence[Permutation]) -> None:
        self.generators = list(generators)
        self.gap = libgap.Group(self.generators or [gap_permutation([])])
        self.order = int(self.gap.Size())
        self.generator_orders = [int(g.Order()) for g in self.generators]
        self._resolutions: dict[int, Resolution] = {}

    @staticmethod
    def from_gap(group: Any) -> FiniteGroup:
        """Return a GAP permutation group on few generators."""
        return FiniteGroup(_few_generators(group))

    @cached_property
    def _presentation(self) -> Any:
        return self.gap.IsomorphismFpGroupByGenerators(self.generators)

    @cached_property
    def relators(self) -> list[Word]:
        """Defining relations of the generators: their orders, and then the others by length."""
        powers = [[(index, order)] for index, order in enumerate(self.generator_orders)]
        if len(self.generators) < 2 or self.order == 1:
            return powers
        relators = map(_word, self._presentation.Range().RelatorsOfFpGroup())
        return powers + sorted((word for word in relators if len(word) > 1), key=len)

    def word(self, element: Permutation) -> Word:
        """Return an element as a word in the generators."""
        if element.IsOne():
            return []
        if element in self.generators:
            return [(self.generators.index(element), 1)]
        return _word(self._presentation.Image(element).UnderlyingElement())

    @cached_property
    def table_generators(self) -> list[Permutation]:
        """The generators of :attr:`table`. They are few, because that keeps a resolution small."""
        few = _few_generators(self.gap)
        return self.generators if len(self.generators) <= len(few) else few

    @cached_property
    def table(self) -> GroupTable:
        """The numbered elements, each a tuple of images."""
        points = int(self.gap.LargestMovedPoint())
        generators = [tuple(int(image) - 1 for image in g.ListPerm(points)) for g in self.table_generators]
        return GroupTable(tuple(range(points)), generators, lambda g, h: tuple(map(h.__getitem__, g)))

    def resolution(self, modulus: int = 0) -> Resolution:
        """Return a small free resolution over the group ring of :attr:`table`."""
        if modulus not in self._resolutions:
            self._resolutions[modulus] = KillingResolution(GroupRing(self.table, modulus))
        return self._resolutions[modulus]


def _few_generators(group: Any) -> list[Permutation]:
    if group.IsTrivial():
        return []
    return list(group.MinimalGeneratingSet() if group.IsSolvableGroup() else group.SmallGeneratingSet())


def _word(element: Any) -> Word:
    runs = groupby(int(letter) for letter in element.LetterRepAssocWord())
    return [(abs(letter) - 1, len(list(run)) * (1 if letter > 0 else -1)) for letter, run in runs]
