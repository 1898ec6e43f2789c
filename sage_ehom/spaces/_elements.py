"""The user's group elements, in the numbering that inner loops use."""

from __future__ import annotations

from functools import reduce
from operator import mul
from typing import Any

from sage.groups.perm_gps.permgroup_named import SymmetricGroup
from sage.libs.gap.element import GapElement

from ..groups._finite_group import Word
from ..groups._sage_groups import SageGroup


def trivial_group() -> SageGroup:
    """Return the group that acts where none is given."""
    return SageGroup(SymmetricGroup(1))


def group_identity(group: SageGroup) -> Any:
    """Return the identity, without listing the group."""
    if isinstance(group.parent, GapElement):
        return group.parent.One()
    return group.parent.one() if group.multiply is mul else group.parent.zero()


def group_elements(group: SageGroup) -> list[Any]:
    """Return the elements in the order of ``group.finite.table``."""
    finite, identity = group.finite, group_identity(group)

    def evaluate(word: Word) -> Any:
        letters = (group.generators[i] for i, power in word for _ in range(power % finite.generator_orders[i]))
        return reduce(group.multiply, letters, identity)

    return finite.table.extend(identity, [evaluate(finite.word(g)) for g in finite.table_generators], group.multiply)
