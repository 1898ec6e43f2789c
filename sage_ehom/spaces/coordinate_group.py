"""What groups of classes and groups of chains have in common: they are direct sums of cyclic groups."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import gcd, lcm
from typing import Any

from sage.categories.modules import Modules
from sage.modules.free_module_element import vector
from sage.rings.infinity import infinity
from sage.rings.integer_ring import ZZ
from sage.structure.element import Element, ModuleElement
from sage.structure.parent import Parent
from sage.structure.richcmp import richcmp

from ..groups._input import read_integer

_NOT_SAVED = "classes and chains cannot be saved: their coordinates refer to choices that are made in this session"


class CoordinateElement(ModuleElement):
    """
    An element of a direct sum of cyclic groups.

    EXAMPLES::

        sage: from sage_ehom import EilenbergMacLaneSpace
        sage: x = EilenbergMacLaneSpace(Zmod(2), 2).equivariant_homology_classes(4).gen()
        sage: x - 2 * x
        (3)
    """

    def __init__(self, parent: Any, coordinates: Iterable[int]) -> None:
        ModuleElement.__init__(self, parent)
        self._coordinates = tuple(x % order if order else x for x, order in zip(coordinates, parent._orders))

    def vector(self) -> Any:
        """
        Return the coordinates, as an integer vector.

        EXAMPLES::

            sage: from sage_ehom import EilenbergMacLaneSpace
            sage: EilenbergMacLaneSpace(Zmod(2), 2).equivariant_homology_classes(4)([-1]).vector()
            (3)
        """
        return vector(ZZ, self._coordinates)

    def additive_order(self) -> Any:
        """
        Return the order.

        EXAMPLES::

            sage: from sage_ehom import EilenbergMacLaneSpace
            sage: EilenbergMacLaneSpace(Zmod(2), 2).equivariant_homology_classes(4)([2]).additive_order()
            2
        """
        pairs = zip(self._coordinates, self.parent()._orders)
        return ZZ(lcm(*(order // gcd(x, order) for x, order in pairs if x))) or infinity

    def _add_(self, other: CoordinateElement) -> Any:
        return type(self)(self.parent(), (a + b for a, b in zip(self._coordinates, other._coordinates)))

    def _neg_(self) -> Any:
        return self._lmul_(-1)

    def _lmul_(self, scalar: Any) -> Any:
        return type(self)(self.parent(), (int(scalar) * x for x in self._coordinates))

    def _richcmp_(self, other: CoordinateElement, op: int) -> bool:
        return bool(richcmp(self._coordinates, other._coordinates, op))

    def __bool__(self) -> bool:
        return any(self._coordinates)

    def __hash__(self) -> int:
        # Equal classes of equal spaces can have different coordinates.
        return hash(self.additive_order())

    def __copy__(self) -> CoordinateElement:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError(_NOT_SAVED)

    def _repr_(self) -> str:
        return repr(self.vector())

    def _latex_(self) -> str:
        return str(self.vector()._latex_())


class CoordinateGroup(Parent):
    """
    A direct sum of cyclic groups. It turns a list of coordinates into an element.

    EXAMPLES::

        sage: from sage_ehom import EilenbergMacLaneSpace
        sage: EilenbergMacLaneSpace(AbelianGroup([2, 0]), 1).equivariant_homology_classes(1)([3, 3])
        (1, 3)
    """

    def __init__(self, orders: Sequence[int]) -> None:
        self._orders = tuple(orders)
        Parent.__init__(self, base=ZZ, category=Modules(ZZ))

    def invariants(self) -> tuple[Any, ...]:
        r"""
        Return the order of each generator, with 0 for `\ZZ`.

        EXAMPLES::

            sage: from sage_ehom import EilenbergMacLaneSpace
            sage: EilenbergMacLaneSpace(AbelianGroup([2, 0, 3]), 1).equivariant_homology_classes(1).invariants()
            (6, 0)
        """
        return tuple(map(ZZ, self._orders))

    def ngens(self) -> int:
        """
        Return the number of generators.

        EXAMPLES::

            sage: from sage_ehom import EilenbergMacLaneSpace
            sage: EilenbergMacLaneSpace(ZZ^2, 2).equivariant_homology_classes(4).ngens()
            3
        """
        return len(self._orders)

    def gen(self, i: Any = 0) -> Any:
        """
        Return one generator.

        EXAMPLES::

            sage: from sage_ehom import EilenbergMacLaneSpace
            sage: EilenbergMacLaneSpace(ZZ^2, 2).equivariant_homology_classes(4).gen(1)
            (0, 1, 0)
        """
        i, size = read_integer(i, "the index"), self.ngens()
        if not 0 <= i < size:
            raise ValueError(f"the group has {size} generators, so none has the index {i}")
        return self.element_class(self, (int(j == i) for j in range(size)))

    def gens(self) -> tuple[Any, ...]:
        """
        Return the generators.

        EXAMPLES::

            sage: from sage_ehom import EilenbergMacLaneSpace
            sage: EilenbergMacLaneSpace(ZZ^2, 2).equivariant_homology_classes(2).gens()
            ((1, 0), (0, 1))
        """
        return tuple(map(self.gen, range(self.ngens())))

    def _an_element_(self) -> Any:
        return self(range(1, self.ngens() + 1))

    def _element_constructor_(self, x: Any) -> Any:
        if isinstance(x, CoordinateElement) or (isinstance(x, Element) and not hasattr(x, "__len__") and x != 0):
            raise TypeError(f"{x} is an element of {x.parent()}, not of {self}")
        if not hasattr(x, "__len__"):
            if x != 0:
                raise TypeError(f"an element is given by a list of coordinates, not by {x!r}")
            x = [0] * self.ngens()
        if len(x) != self.ngens():
            raise ValueError(f"an element has {self.ngens()} coordinates, not {len(x)}")
        return self.element_class(self, [read_integer(entry, "a coordinate") for entry in x])

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError(_NOT_SAVED)
