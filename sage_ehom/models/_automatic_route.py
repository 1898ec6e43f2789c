"""The route of ``algorithm="auto"``."""

from ._perturbation_route import PerturbationRoute

AutomaticRoute = PerturbationRoute
