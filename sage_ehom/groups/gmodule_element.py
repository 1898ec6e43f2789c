"""Elements of a module over a finite group."""

from __future__ import annotations

from typing import Any

from .coordinate_group import CoordinateElement


class GModuleElement(CoordinateElement):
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

    def _acted_upon_(self, g: Any, self_on_left: bool) -> Any:
        module = self.parent()
        is_own_side = self_on_left == (module.side() == "right")
        return module.act(g, self) if is_own_side and module._group.coerces(g) else None
