"""A finite group as GAP permutations, on a fixed list of generators."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, reduce
from itertools import groupby, product
from math import comb, gcd
from typing import Any

from sage.libs.gap.libgap import libgap

from ..chains._killing import KillingResolution
from ..chains._resolutions import Resolution
from ._product_resolution import ProductResolution
from ._table import GroupRing, GroupTable, permutation_table

# A word is a list of (index of a generator, exponent).
Word = list[tuple[int, int]]
Permutation = Any

_LARGEST_SEARCHED_ORDER = 100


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

    @staticmethod
    def from_gap(group: Any) -> FiniteGroup:
        """Return a GAP permutation group on few generators."""
        return FiniteGroup(_few_generators(group))

    @staticmethod
    def from_images(generators: Sequence[Sequence[int]]) -> FiniteGroup:
        """Return the group of the permutations with these images of 0, 1, ...."""
        return FiniteGroup([gap_permutation(images) for images in generators])

    def images(self, element: Permutation) -> tuple[int, ...]:
        """Return the images of 0, 1, ... under an element."""
        return tuple(int(image) - 1 for image in element.ListPerm(self.gap.LargestMovedPoint()))

    def __reduce__(self) -> tuple[Any, ...]:
        return FiniteGroup.from_images, (list(map(self.images, self.generators)),)

    def estimated_rank(self, degree: int) -> int:
        """Return about how many generators a small resolution has in ``degree``: as many as for an abelian subgroup."""
        return comb(degree + self._abelian_rank - 1, degree) if self._abelian_rank else 1

    @cached_property
    def _abelian_rank(self) -> int:
        """The rank of an elementary abelian subgroup, found greedily."""
        best = 0
        for prime in self.gap.Size().PrimeDivisors():
            centralizer, abelian = self.gap.SylowSubgroup(prime), self.gap.TrivialSubgroup()
            rank = 0
            while (
                g := next((g for g in centralizer.AsList() if g.Order() == prime and g not in abelian), None)
            ) is not None:
                centralizer, abelian, rank = centralizer.Centralizer(g), abelian.ClosureGroup(g), rank + 1
            best = max(best, rank)
        return best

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
        """The generators of :attr:`table`. They are few and of low order, which keeps a resolution small and sparse."""
        few = _few_generators(self.gap)
        if len(few) > 1 and self.order <= _LARGEST_SEARCHED_ORDER:
            elements = sorted(self.gap.AsSortedList(), key=lambda g: int(g.Order()))
            for i in range(len(few)):
                others = few[:i] + few[i + 1 :]
                few[i] = next(g for g in elements if libgap.Group([g, *others]).Size() == self.order)
        return few

    @cached_property
    def table(self) -> GroupTable:
        """The numbered elements, each a tuple of images."""
        return permutation_table(list(map(self.images, self.table_generators)))

    def resolution(self) -> Resolution:
        """Return a small free resolution over the integral group ring of :attr:`table`."""
        return self._resolution

    @cached_property
    def _resolution(self) -> Resolution:
        factors = _direct_factors(self.gap)
        if len(factors) < 2:
            return KillingResolution(GroupRing(self.table))
        left = FiniteGroup.from_gap(factors[0])
        right = FiniteGroup.from_gap(reduce(libgap.ClosureGroup, factors[1:]))
        elements = {
            (i, j): self.table.product(g, h)
            for (i, g), (j, h) in product(enumerate(self.embedding(left)), enumerate(self.embedding(right)))
        }
        return ProductResolution(GroupRing(self.table), left.resolution(), right.resolution(), elements)

    def number(self, element: Permutation) -> int:
        """Return the number of an element in :attr:`table`."""
        return self.table.numbers[self.images(element)]

    def embedding(self, subgroup: FiniteGroup) -> list[int]:
        """Return the number in this group of each element of the table of a subgroup."""
        return subgroup.table.extend(0, list(map(self.number, subgroup.table_generators)), self.table.product)


def _few_generators(group: Any) -> list[Permutation]:
    if group.IsTrivial():
        return []
    return list(group.MinimalGeneratingSet() if group.IsSolvableGroup() else group.SmallGeneratingSet())


def _direct_factors(group: Any) -> list[Any]:
    """Return indecomposable direct factors, except that cyclic ones of coprime orders stay together."""
    factors: list[Any] = []
    for factor in [] if group.IsCyclic() else group.DirectFactorsOfGroup():
        for i, other in enumerate(factors):
            if factor.IsCyclic() and other.IsCyclic() and gcd(int(factor.Size()), int(other.Size())) == 1:
                factors[i] = other.ClosureGroup(factor)
                break
        else:
            factors.append(factor)
    return factors


def _word(element: Any) -> Word:
    runs = groupby(int(letter) for letter in element.LetterRepAssocWord())
    return [(abs(letter) - 1, len(list(run)) * (1 if letter > 0 else -1)) for letter, run in runs]
