r"""
Eilenberg-MacLane spaces with a group action.

EXAMPLES:

For `n = 1` the Borel construction classifies the semidirect product, here the infinite dihedral group::

    sage: from sage_ehom import EilenbergMacLaneSpace, GModule
    sage: K = EilenbergMacLaneSpace(GModule.sign(SymmetricGroup(2)), 1)
    sage: K.equivariant_homology(range(4))
    {0: Z, 1: C2 x C2, 2: 0, 3: C2 x C2}
"""

from __future__ import annotations

from typing import Any

from sage.misc.latex import latex
from sage.rings.integer_ring import ZZ

from ..groups._abelian_groups import trivial_module
from ..groups._finite_group import FiniteGroup
from ..groups._input import read_integer
from ..groups.gmodule import GModule
from ..linear_algebra._printing import summands_text
from ..models._automatic_route import AutomaticRoute
from ..models._perturbation_route import PerturbationRoute
from .equivariant_space import EquivariantSpace, Route


class EilenbergMacLaneSpace(EquivariantSpace):
    r"""
    The space `K(\pi, n)`, with the action that a finite group has on `\pi`.

    INPUT:

    - ``pi`` -- a :class:`~sage_ehom.groups.gmodule.GModule`; or ``ZZ``, ``Zmod(m)``
      or a finitely generated abelian group of Sage, on which the trivial group then acts
    - ``n`` -- a non-negative integer, which can be 0 only if `\pi` is finite

    EXAMPLES::

        sage: from sage_ehom import EilenbergMacLaneSpace, GModule
        sage: K = EilenbergMacLaneSpace(GModule(GL(2, 2)), 2); K
        K(C2 x C2, 2) with an action of General Linear Group of degree 2 over Finite Field of size 2
        sage: K.equivariant_homology(range(5))
        {0: Z, 1: C2, 2: 0, 3: C6, 4: C2}
        sage: EilenbergMacLaneSpace(Zmod(2^70), 2).homology(4).invariants() == (2^71,)
        True

    The zero module gives the homology of the group::

        sage: EilenbergMacLaneSpace(GModule(SymmetricGroup(4), []), 1).equivariant_homology(3)
        C2 x C12

    TESTS::

        sage: TestSuite(K).run()
        sage: EilenbergMacLaneSpace(ZZ, 0)
        Traceback (most recent call last):
        ...
        ValueError: n = 0 needs a finite module: ...
    """

    def __init__(self, pi: Any, n: Any) -> None:
        super().__init__()
        self._pi = pi if isinstance(pi, GModule) else trivial_module(pi)
        self._n = read_integer(n, "n")
        if self._n < 0:
            raise ValueError(f"n must not be negative, but it is {self._n}")
        if self._n == 0 and not self._pi.is_finite():
            raise ValueError(
                "n = 0 needs a finite module: an infinite one is a discrete space with infinitely "
                "many orbits, whose homology is not finitely generated"
            )

    def module(self) -> GModule:
        r"""
        Return the module `\pi`.

        EXAMPLES::

            sage: from sage_ehom import EilenbergMacLaneSpace
            sage: EilenbergMacLaneSpace(AbelianGroup([0, 2]), 3).module().invariants()
            (0, 2)
        """
        return self._pi

    def degree(self) -> Any:
        r"""
        Return `n`, the degree of the only homotopy group.

        EXAMPLES::

            sage: from sage_ehom import EilenbergMacLaneSpace
            sage: EilenbergMacLaneSpace(ZZ, 3).degree()
            3
        """
        return ZZ(self._n)

    def group(self) -> Any:
        """
        Return the group that acts.

        EXAMPLES::

            sage: from sage_ehom import EilenbergMacLaneSpace
            sage: EilenbergMacLaneSpace(ZZ, 3).group().order()
            1
        """
        return self._pi.group()

    def _route(self, algorithm: str, equivariant: bool) -> Route:
        module = self._pi._module
        route = AutomaticRoute if algorithm == "auto" else PerturbationRoute
        return route(module if equivariant else module.restrict(FiniteGroup([])), self._n).homology

    def _repr_(self) -> str:
        name = f"K({summands_text(self._pi._runs())}, {self._n})"
        return name if self._pi._module.group.order == 1 else f"{name} with an action of {self._pi._group}"

    def _latex_(self) -> str:
        return f"K({latex(self._pi)}, {self._n})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, EilenbergMacLaneSpace) and (self._pi, self._n) == (other._pi, other._n)

    def __hash__(self) -> int:
        return hash((self._pi, self._n))

    def __reduce__(self) -> tuple[Any, ...]:
        return EilenbergMacLaneSpace, (self._pi, self._n)
