"""Routes to homology and cohomology with twisted coefficients. Their ``homology`` is whichever was asked for."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property, partial
from math import lcm
from typing import Any

from sage.rings.integer_ring import ZZ

from .._borel.coefficients import Twist
from .._borel.gcomplex import GComplex
from ..chains._complexes import Complex
from ..chains._homology import Homology
from ..groups._finite_group import FiniteGroup
from ..groups._induction import conlon_induction, induction_size
from ..groups._module import MatrixModule
from ..linear_algebra._summands import Summands, prime_part, recombined
from ..models._model import Model
from ..models._numbered import NumberedModel
from .general import PerturbationRoute
from .route import Groups, Plan, Route, indented


class TwistedPerturbationRoute(PerturbationRoute):
    r"""The general route for `K(\pi, n)`, with coefficients over the same group."""

    def __init__(self, module: MatrixModule, n: int, coefficients: MatrixModule, cohomology: bool) -> None:
        super().__init__(module, n)
        # Two copies of a group, as from a pickle, need not number their elements alike.
        self._twist = Twist(MatrixModule(module.group, coefficients.invariants, coefficients.matrices), cohomology)

    def __reduce__(self) -> tuple[Any, ...]:
        return TwistedPerturbationRoute, (self._module, self._n, self._twist.module, self._twist.cohomology)

    def plan(self, degree: int) -> Plan:
        plan = super().plan(degree)
        return plan._replace(size=plan.size * self._twist.size)

    def _groups(self, complex: Complex) -> Groups:
        return partial(self._twist.summands, Homology(complex))

    def _group_plan(self, degree: int) -> Plan:
        plan = super()._group_plan(degree)
        return plan._replace(
            complex=lambda: self._twist.resolved(self._module.group.resolution(), lambda g: g).modulo(self._modulus)
        )

    def _wall_complex(self) -> Complex:
        return self._twist.resolved(self._wall_resolution(), lambda g: g[0])

    def _transfer(self, description: str, model: Model, degree: int, key: Hashable) -> Plan:
        def transferred() -> Complex:
            numbered = NumberedModel(model)
            return self._twist.transferred(GComplex(numbered.action, numbered.reduction))

        return super()._transfer(description, model, degree, key)._replace(complex=transferred)


class InductionRoute(Route):
    """
    The groups from those of subgroups: by Conlon's theorem at each prime of the order, and by Artin's elsewhere.

    ``route`` is the route of a subgroup, and ``module`` holds the coefficients.
    """

    def __init__(self, module: MatrixModule, route: Callable[[FiniteGroup], Route]) -> None:
        super().__init__()
        self._group, self._route, self._exponent = module.group, route, lcm(*module.invariants)

    @property
    def _group_primes(self) -> list[int]:
        return [int(p) for p in ZZ(self._group.order).prime_divisors() if self._exponent % p == 0]

    @cached_property
    def _induction_size(self) -> int:
        return max((induction_size(self._group, prime) for prime in self._group_primes), default=0)

    @cached_property
    def _pieces(self) -> dict[int, list[tuple[Fraction, Route]]]:
        """The routes that count at each prime of the order; under 0, those for the rank and the other primes."""
        order = ZZ(self._group.order)
        primes = {p: p for p in self._group_primes}
        if not self._exponent or _part(self._exponent, 0, order) > 1:
            primes[0] = int(order.next_prime())
        subgroups = {key: conlon_induction(self._group, prime) for key, prime in primes.items()}
        if any(H.order == order for terms in subgroups.values() for H, _ in terms):
            whole = self._route(self._group)
            return {key: [(Fraction(1), whole)] for key in primes}
        return {key: [(count, self._route(H)) for H, count in terms] for key, terms in subgroups.items()}

    def _routes(self) -> list[Route]:
        return list(dict.fromkeys(route for terms in self._pieces.values() for _, route in terms))

    def _compute(self, degree: int) -> Summands:
        return recombined(
            (_part(order, prime, self._group.order), coefficient * count)
            for prime, pieces in self._pieces.items()
            for coefficient, route in pieces
            for order, count in route.homology(degree).items()
        )

    def independent_parts(self, degrees: Sequence[int], modulus: int) -> Iterator[tuple[Route, list[int]]]:
        missing = [degree for degree in degrees if degree not in self.known]
        return (part for route in self._routes() for part in route.independent_parts(missing, 0))

    def size(self, degree: int, modulus: int, limit: int) -> int:
        if degree in self.known:
            return 0
        if (size := self._induction_size) > limit:
            return size
        return max((route.size(degree, 0, limit) for route in self._routes()), default=0)

    def explain(self, degree: int) -> list[str]:
        return [
            "induction from subgroups",
            *indented(line for route in self._routes() for line in route.explain(degree)),
        ]


def _part(order: int, prime: int, group_order: int) -> int:
    """Return the part of a cyclic group at a prime; or, for 0, away from the primes of the group."""
    if prime:
        return prime_part(order, prime) or 1
    return order and order // prime_part(order, int(group_order))
