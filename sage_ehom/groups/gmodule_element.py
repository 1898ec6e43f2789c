"""Elements of a module over a finite group."""

from __future__ import annotations

from collections.abc import Iterable
from math import gcd, lcm
from typing import Any

from sage.misc.latex import latex
from sage.modules.free_module_element import vector
from sage.rings.infinity import infinity
from sage.rings.integer_ring import ZZ
from sage.structure.element import Element, ModuleElement
from sage.structure.richcmp import richcmp


class GModuleElement(ModuleElement):
    """
    An element of a :class:`~sage_ehom.groups.gmodule.GModule`.

    The group acts by ``*``, from the module's side.

    EXAMPLES::

        sage: from sage_ehom import GModule
        sage: G = CyclicPermutationGroup(4)
        sage: x = GModule(G, [5], [2], side="right")([1])
        sage: x * G.gen() - 3 * x
        (4)
    """

    def __init__(self, parent: Any, coordinates: Iterable[int]) -> None:
        ModuleElement.__init__(self, parent)
        orders = parent._module.invariants
        self._coordinates = tuple(entry % order if order else entry for entry, order in zip(coordinates, orders))

    def vector(self) -> Any:
        """
        Return the coordinates, as an integer vector.

        EXAMPLES::

            sage: from sage_ehom import GModule
            sage: GModule(SymmetricGroup(3), [4, 0])([-1, -1]).vector()
            (3, -1)
        """
        return vector(ZZ, self._coordinates)

    def additive_order(self) -> Any:
        """
        Return the order of this element.

        EXAMPLES::

            sage: from sage_ehom import GModule
            sage: pi = GModule(SymmetricGroup(3), [4, 0])
            sage: pi([2, 0]).additive_order(), pi([0, 1]).additive_order()
            (2, +Infinity)
        """
        pairs = zip(self._coordinates, self.parent()._module.invariants)
        return ZZ(lcm(*(order // gcd(entry, order) for entry, order in pairs if entry))) or infinity

    def _new(self, coordinates: Iterable[int]) -> GModuleElement:
        return type(self)(self.parent(), coordinates)

    def _add_(self, other: GModuleElement) -> GModuleElement:
        return self._new(a + b for a, b in zip(self._coordinates, other._coordinates))

    def _neg_(self) -> GModuleElement:
        return self._lmul_(-1)

    def _lmul_(self, scalar: Any) -> GModuleElement:
        return self._new(int(scalar) * entry for entry in self._coordinates)

    def _acted_upon_(self, g: Any, self_on_left: bool) -> Any:
        module = self.parent()
        group = module.group()
        if self_on_left != (module.side() == "right") or not isinstance(g, Element):
            return None
        if not hasattr(type(group), "has_coerce_map_from") or not group.has_coerce_map_from(g.parent()):
            return None
        return module.act(g, self)

    def _richcmp_(self, other: GModuleElement, op: int) -> bool:
        return bool(richcmp(self._coordinates, other._coordinates, op))

    def __bool__(self) -> bool:
        return any(self._coordinates)

    def __hash__(self) -> int:
        return hash(self._coordinates)

    def __reduce__(self) -> tuple[Any, ...]:
        return self.parent(), (self._coordinates,)

    def _vector_(self, ring: Any = None) -> Any:
        return vector(ring or ZZ, self._coordinates)

    def _repr_(self) -> str:
        return repr(self.vector())

    def _latex_(self) -> str:
        return str(latex(self.vector()))
