r"""The routes to the homology of a fibration over `BG` with the fibre `K(\pi, n)`, which need not have a section."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from math import inf
from typing import Any

from sage.rings.integer_ring import ZZ

from .._resolutions.killing import KillingResolution
from .._resolutions.wall import WallResolution
from .._routes.automatic import AutomaticRoute
from .._routes.general import PerturbationRoute, Plan
from .._routes.modular import ModularRoute, loop_plan
from .._routes.route import Part, Route, SumRoute, Term
from .._runtime.keeping import Keeper
from ..chains._complexes import Cell
from ..groups._finite_group import FiniteGroup
from ..groups._k_invariant import KInvariant
from ..groups._module import MatrixModule
from ..linear_algebra._summands import away_from, prime_part, torsion_at
from ..models._cover_choice import tate_cover
from ..models._tate_cover import TateCover
from .extension_model import ExtensionLoops

# Beyond this, a model of the loop space is not worth estimating.
_MOST_COORDINATES = 64
_LARGE_SIZE = 10**12


class _Extension(PerturbationRoute):
    """For `n = 1`: the route that always takes Wall's resolution, with the cocycle."""

    def __init__(self, invariant: KInvariant, module: MatrixModule, *arguments: Any, modulus: int = 0) -> None:
        super().__init__(module, *arguments)
        # The values of the cocycle have all the coordinates, even those of order 1.
        self._invariant, self._values, self._modulus = invariant, module, modulus or self._modulus

    def _semidirect_plan(self, degree: int) -> Plan:
        return self._wall_plan(degree)._replace(description="Wall's resolution of the extension")

    def _wall_resolution(self) -> WallResolution:
        return ExtensionLoops(self._values, self._modulus, self._invariant).wall_resolution()

    def independent_parts(self, degrees: Sequence[int]) -> Iterable[Part]:
        # The cocycle is a function, which another process cannot be sent.
        return ()


class _ModularExtension(_Extension, ModularRoute):
    pass


class _TwoType(_Extension, ModularRoute, Keeper):
    """For `n = 2`, at one prime: Wall's resolution over a model of the loop space that holds the cocycle."""

    def cover(self) -> tuple[TateCover, Callable[[int, int], Cell]] | None:
        module, kappa = self._values, self._invariant.on_table(self._module.group)
        kept = [i for i, order in enumerate(module.invariants) if order != 1]
        arguments = self._module, lambda *word: [kappa(*word)[i] for i in kept], self._prime, self._modulus
        return self.keep(self._modulus, lambda: tate_cover(*arguments))

    def _model_plan(self, degree: int, rival: float = inf) -> Plan:
        group, found = self._module.group, self.cover()
        assert found is not None
        algebra, cocycle = found

        def resolution() -> WallResolution:
            return WallResolution(group.resolution(), KillingResolution(algebra), algebra.action, cocycle)

        return loop_plan("Tate's", group, self._fibre, algebra.size(degree + 1), degree + 1, resolution)


def _localized(invariant: KInvariant, subgroup: FiniteGroup, prime: int) -> MatrixModule:
    module = invariant.module.restrict(subgroup)
    return MatrixModule(subgroup, [prime_part(order, prime) for order in module.invariants], module.matrices)


def two_type_route(invariant: KInvariant, subgroup: FiniteGroup, prime: int, general: Route) -> Route:
    """Return the homology at a prime for `n = 2`, by a small model or by the ``general`` route if that is cheaper."""
    route = _TwoType(invariant, module := _localized(invariant, subgroup, prime), 2, prime)
    if module.size * subgroup.order > _MOST_COORDINATES or route.cover() is None:
        return general
    return SumRoute(lambda degree: [Term(min(route, general, key=lambda own: own.size(degree, _LARGE_SIZE)))])


def extension_route(invariant: KInvariant, subgroup: FiniteGroup, prime: int = 0) -> Route:
    """Return the homology of the extension of a subgroup, over the integers or at one prime."""
    if prime:
        return _ModularExtension(invariant, _localized(invariant, subgroup, prime), 1, prime)
    return _Extension(invariant, invariant.module.restrict(subgroup), 1)


def twisted_extension_route(invariant: KInvariant, coefficients: MatrixModule, cohomology: bool) -> Route:
    """Return the same with coefficients over a subgroup."""
    group, module = coefficients.group, invariant.module.restrict(coefficients.group)
    route = partial(_Extension, invariant, module, 1, coefficients, cohomology)
    if module.torsion_coordinates or coefficients.torsion_coordinates or group.order == 1 or not module.size:
        return route()
    # Each of the rows of the spectral sequence adds at most the order of the group to the exponent of the torsion.
    moduli = {int(p): int(p ** (e * (module.size + 1) + 1)) for p, e in ZZ(group.order).factor()}
    terms = [Term(route(modulus=modulus), part=partial(torsion_at, prime)) for prime, modulus in moduli.items()]
    rank = terms[0]._replace(part=partial(away_from, group.order))
    return SumRoute(lambda degree: [rank, *terms])


class FibrationRoute(AutomaticRoute):
    """
    The automatic route. ``general`` is a route for a subgroup that is right at a prime of its order.

    It is ``None`` where the k-invariant is zero, as it is at any other prime. Nor does that change the rank.
    """

    has_section = False

    def __init__(self, module: MatrixModule, n: int, general: Callable[[FiniteGroup, int], Route | None]) -> None:
        super().__init__(module, n)
        self._general = general

    def _local_route(self, module: MatrixModule, prime: int) -> Route:
        is_split = module.group.order % prime or not module.size
        return (None if is_split else self._general(module.group, prime)) or super()._local_route(module, prime)

    def _pieces(self, prime: int, degree: int) -> list[Term]:
        return self._kept_pieces(prime, degree >= self._n)
