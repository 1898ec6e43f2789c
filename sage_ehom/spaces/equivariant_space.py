"""The homology and cohomology that every space with a group action offers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

from sage.categories.fields import Fields
from sage.modules.free_module import VectorSpace
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic
from sage.rings.integer_ring import ZZ
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from ..groups._input import read_integer
from ..linear_algebra._coefficients import Summands, cohomology_with_coefficients, homology_with_coefficients
from ..linear_algebra.homology_group import InvariantFactorGroup

# The integral homology in each non-negative degree.
Route = Callable[[int], Summands]

# Sage's names for ways to find a Smith form, which plain homology accepts as it does.
_SAGE_ALGORITHMS = ("pari", "dhsw", "no_chomp")


class EquivariantSpace(SageObject):
    r"""
    A space `X` on which a finite group `G` acts.

    Its equivariant homology and cohomology are those of the Borel construction
    `EG \times_G X`. Integral homology is computed and kept; the rest follows
    from it by the universal coefficient theorem.

    EXAMPLES::

        sage: from sage_ehom import EilenbergMacLaneSpace
        sage: from sage_ehom.spaces.equivariant_space import EquivariantSpace
        sage: isinstance(EilenbergMacLaneSpace(ZZ, 2), EquivariantSpace)
        True
    """

    _algorithms: tuple[str, ...] = ("auto", "perturbation")

    def __init__(self) -> None:
        self._routes: dict[tuple[str, bool], Route] = {}

    def _route(self, algorithm: str, equivariant: bool) -> Route:
        """Return the integral homology of the Borel construction, or of the space itself."""
        raise NotImplementedError

    def equivariant_homology(self, dim: Any, base_ring: Any = ZZ, *, algorithm: str = "auto") -> Any:
        r"""
        Return the homology of the Borel construction. It is unreduced.

        INPUT:

        - ``dim`` -- a degree, or an iterable of degrees
        - ``base_ring`` -- ``ZZ``, a field, or ``Zmod(m)``
        - ``algorithm`` -- ``"perturbation"`` for the general engine, or ``"auto"``

        OUTPUT: a vector space over a field, and otherwise an abelian group in
        invariant-factor form; for several degrees, a dict of them

        EXAMPLES::

            sage: from sage_ehom import EilenbergMacLaneSpace, GModule
            sage: G = CyclicPermutationGroup(2)
            sage: K = EilenbergMacLaneSpace(GModule(G, [4], {G.gen(): [[-1]]}), 2)
            sage: K.equivariant_homology(4)
            C2 x C8
            sage: K.equivariant_homology(range(4))
            {0: Z, 1: C2, 2: C2, 3: C2 x C2}
            sage: K.equivariant_homology(4, Zmod(4))
            C2 x C2 x C2 x C4
        """
        return self._groups(dim, base_ring, algorithm, equivariant=True, cohomology=False, reduced=False)

    def equivariant_cohomology(self, dim: Any, base_ring: Any = ZZ, *, algorithm: str = "auto") -> Any:
        r"""
        Return the cohomology of the Borel construction. It is unreduced.

        The input and output are those of :meth:`equivariant_homology`.

        EXAMPLES:

        The Borel construction of `K(\ZZ, 2)` with the sign action is `BO(2)`::

            sage: from sage_ehom import EilenbergMacLaneSpace, GModule
            sage: K = EilenbergMacLaneSpace(GModule.sign(SymmetricGroup(2)), 2)
            sage: K.equivariant_cohomology(range(5))
            {0: Z, 1: 0, 2: C2, 3: C2, 4: Z x C2}
            sage: K.equivariant_cohomology(5, base_ring=GF(2))
            Vector space of dimension 3 over Finite Field of size 2
        """
        return self._groups(dim, base_ring, algorithm, equivariant=True, cohomology=True, reduced=False)

    def homology(
        self,
        dim: Any = None,
        base_ring: Any = ZZ,
        subcomplex: Any = None,
        generators: bool = False,
        cohomology: bool = False,
        algorithm: str = "auto",
        verbose: bool = False,
        reduced: bool = True,
    ) -> Any:
        """
        Return the homology of the space, forgetting the group.

        The arguments are those of Sage's cell complexes, so it is reduced by
        default. There is no ``subcomplex``, and ``verbose`` has no effect.

        EXAMPLES::

            sage: from sage_ehom import EilenbergMacLaneSpace
            sage: K = EilenbergMacLaneSpace(ZZ, 3)
            sage: K.homology(range(9))
            {0: 0, 1: 0, 2: 0, 3: Z, 4: 0, 5: C2, 6: 0, 7: C3, 8: C2}
            sage: K.homology(0, reduced=False)
            Z
        """
        if subcomplex is not None:
            raise NotImplementedError("homology relative to a subcomplex is not implemented")
        if generators:
            raise NotImplementedError("generators of homology are not implemented")
        algorithm = "auto" if algorithm in _SAGE_ALGORITHMS else algorithm
        dim = self._all_degrees() if dim is None else dim
        return self._groups(dim, base_ring, algorithm, equivariant=False, cohomology=cohomology, reduced=reduced)

    def cohomology(
        self,
        dim: Any = None,
        base_ring: Any = ZZ,
        subcomplex: Any = None,
        generators: bool = False,
        algorithm: str = "auto",
        verbose: bool = False,
        reduced: bool = True,
    ) -> Any:
        """
        Return the cohomology of the space, forgetting the group.

        The arguments are those of :meth:`homology`.

        EXAMPLES::

            sage: from sage_ehom import EilenbergMacLaneSpace
            sage: EilenbergMacLaneSpace(ZZ, 3).cohomology([3, 6, 8])
            {3: Z, 6: C2, 8: C3}
        """
        return self.homology(dim, base_ring, subcomplex, generators, True, algorithm, verbose, reduced)

    def _all_degrees(self) -> Iterable[int]:
        """Return the degrees in which the space can have homology."""
        raise ValueError("the space is infinite-dimensional, so give a degree or a range of degrees")

    def _groups(
        self, dim: Any, base_ring: Any, algorithm: str, *, equivariant: bool, cohomology: bool, reduced: bool
    ) -> Any:
        modulus = _characteristic(base_ring)
        if algorithm not in self._algorithms:
            raise ValueError(
                f"the algorithm must be one of {', '.join(map(repr, self._algorithms))}, not {algorithm!r}"
            )
        if (algorithm, equivariant) not in self._routes:
            self._routes[algorithm, equivariant] = cache(self._route(algorithm, equivariant))
        route = self._routes[algorithm, equivariant]

        def integral(degree: int) -> Summands:
            if degree < 0:
                return Counter()
            return route(degree) - Counter({0: 1}) if reduced and degree == 0 else route(degree)

        def group(degree: int) -> Any:
            below = integral(degree - 1) if cohomology or modulus else Counter()
            rule = cohomology_with_coefficients if cohomology else homology_with_coefficients
            summands = rule(integral(degree), below, modulus)
            return VectorSpace(base_ring, summands[modulus]) if base_ring.is_field() else InvariantFactorGroup(summands)

        degrees = _read_degrees(dim)
        return group(degrees) if isinstance(degrees, int) else {degree: group(degree) for degree in degrees}


def _characteristic(base_ring: Any) -> int:
    if base_ring is ZZ or isinstance(base_ring, IntegerModRing_generic) or base_ring in Fields():
        return int(base_ring.characteristic())
    error = ValueError if isinstance(base_ring, Parent) else TypeError
    raise error(f"the base ring must be ZZ, a field or Zmod(m), not {base_ring!r}")


def _read_degrees(dim: Any) -> int | list[int]:
    if isinstance(dim, Parent) and not dim.is_finite():
        raise ValueError(f"the degrees must be finitely many, not {dim}")
    if hasattr(dim, "__index__") and not hasattr(dim, "__len__"):
        return read_integer(dim, "a degree")
    if isinstance(dim, str) or not isinstance(dim, Iterable):
        return read_integer(dim, "a degree")
    return [read_integer(degree, "a degree") for degree in dim]
