"""Counting orbits by their stabilizers, from the numbers of fixed points."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from math import prod
from typing import Any

from ._finite_group import FiniteGroup
from ._module import MatrixModule

GapGroup = Any


def burnside_coefficients(
    group: GapGroup, subgroups: Iterable[GapGroup], fixed_points: Callable[[GapGroup], int]
) -> list[tuple[GapGroup, Fraction]]:
    """
    Return the combination of the sets `G/H` on which each of the ``subgroups`` has so many ``fixed_points``.

    The subgroups, among which `H` ranges, must not be conjugate to one another.
    """
    terms: list[tuple[GapGroup, Fraction]] = []
    for subgroup in sorted(subgroups, key=lambda subgroup: -int(subgroup.Size())):
        missing = fixed_points(subgroup) - sum(count * _mark(group, larger, subgroup) for larger, count in terms)
        if missing:
            terms.append((subgroup, Fraction(missing) / _mark(group, subgroup, subgroup)))
    return terms


def _mark(group: GapGroup, stabilizer: GapGroup, subgroup: GapGroup) -> int:
    """Return the number of cosets of ``stabilizer`` that ``subgroup`` fixes."""
    if stabilizer.Size() % subgroup.Size() != 0:
        return 0
    conjugates_inside = sum(
        int(c.Size())
        for c in stabilizer.ConjugacyClassesSubgroups()
        if c.Representative().Size() == subgroup.Size() and group.IsConjugate(c.Representative(), subgroup)
    )
    return conjugates_inside * int(group.Normalizer(subgroup).Size()) // int(stabilizer.Size())


def orbit_types(module: MatrixModule) -> list[tuple[FiniteGroup, int]]:
    """Return the stabilizers in a finite module, up to conjugacy, each with its number of orbits."""
    size = prod(module.invariants)
    if module.is_trivial:
        return [(module.group, size)]

    def fixed_points(subgroup: GapGroup) -> int:
        fixed = module.identity.parent().one()
        for g in subgroup.GeneratorsOfGroup():
            fixed *= module.kernel((module.matrix(g) - 1) * fixed)
        return size // abs(int(fixed.determinant()))

    group = module.group.gap
    subgroups = [c.Representative() for c in group.ConjugacyClassesSubgroups()]
    return [(FiniteGroup.from_gap(H), int(count)) for H, count in burnside_coefficients(group, subgroups, fixed_points)]
