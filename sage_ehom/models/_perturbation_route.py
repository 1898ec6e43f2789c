r"""The general route to the homology of the Borel construction of `K(\pi, n)`."""

from __future__ import annotations

from collections import Counter
from functools import cached_property
from math import comb, prod

from ..chains._homology import Homology
from ..groups._borel import borel_reduction
from ..groups._lattices import sparse_basis, sublattice
from ..groups._module import MatrixModule
from ..groups._orbits import orbit_types
from ..groups._presentations import Presentation, small_presentation
from ..linear_algebra._coefficients import Summands
from ._abelian import AbelianGroupRing, PeriodicResolution
from ._eilenberg_maclane import eilenberg_maclane_model, exact_weight, model_size
from ._wall import WallResolution

# Rough costs: the values that a lattice coordinate takes in Wall's resolution, a cell
# of the model in cells of that resolution, and a size too small to be worth comparing.
_SPREAD = 2
_CELL_COST = 4
_NEGLIGIBLE = 500


class PerturbationRoute:
    """The homology for one module and one ``n``, with the work that several degrees can share."""

    def __init__(self, module: MatrixModule, n: int, modulus: int = 0) -> None:
        self._module = module.without_ones()
        self._n = n
        self._modulus = modulus
        self._transferred: dict[int, Homology] = {}

    def homology(self, degree: int) -> Summands:
        """Return the homology in a non-negative degree."""
        if degree < self._n or not self._module.size:
            return self._of_group(degree)
        if self._n == 0:
            return self._of_orbits(degree)
        if self._n == 1 and self._prefers_wall(degree):
            return self._of_semidirect_product(degree)
        return self._of_model(degree)

    @cached_property
    def _presentation(self) -> Presentation:
        return small_presentation(self._module)

    @cached_property
    def _of_group(self) -> Homology:
        return Homology(self._module.group.resolution(self._modulus).generator_complex())

    @cached_property
    def _stabilizers(self) -> list[tuple[Homology, int]]:
        return [
            (Homology(stabilizer.resolution(self._modulus).generator_complex()), count)
            for stabilizer, count in orbit_types(self._module)
        ]

    def _of_orbits(self, degree: int) -> Summands:
        total: Summands = Counter()
        for homology, orbits in self._stabilizers:
            total.update({order: orbits * count for order, count in homology(degree).items()})
        return total

    @cached_property
    def _of_semidirect_product(self) -> Homology:
        module = self._module
        if not module.torsion_coordinates:
            module = sublattice(module, sparse_basis(module))
        ring = AbelianGroupRing(module, self._modulus)
        return Homology(WallResolution(module.group, PeriodicResolution(ring), ring.action).generator_complex())

    def _of_model(self, degree: int) -> Summands:
        # Two neighbouring degrees need the same weight, and share a model.
        weight = exact_weight(self._n, degree)
        last = degree if self._n == 1 else self._n + 2 * weight - 1
        if last not in self._transferred:
            model = eilenberg_maclane_model(self._presentation, self._n, last, self._modulus)
            self._transferred = {
                last: Homology(borel_reduction(self._module.group, model.action, model.reduction).bottom)
            }
        return self._transferred[last](degree)

    def _prefers_wall(self, degree: int) -> bool:
        """Compare the sizes for `n = 1`: Wall's grows with the order of the torsion, the model's with the rank."""
        module = self._module
        ring = prod(order or _SPREAD for order in module.invariants)
        generators = comb(degree + 1 + len(module.torsion_coordinates), degree + 1) * 2 ** len(module.free_coordinates)
        size = ring * generators
        return size <= _NEGLIGIBLE or size < _CELL_COST * model_size(self._presentation, 1, degree)
