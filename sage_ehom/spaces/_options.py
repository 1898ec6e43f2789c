"""The options of a computation, which change how it runs and never its result."""

from __future__ import annotations

from concurrent.futures import Executor
from typing import Any

from ..groups._input import read_integer
from ..linear_algebra._coefficients import Summands
from ..models._parallel import compute_in_parallel
from ..models._route import Route


class Explanation(str):
    """Text that a session shows as it is, without quotes."""

    __repr__ = str.__str__


class Options:
    """The keyword options that ``equivariant_homology`` documents."""

    def __init__(self, *, ncpus: Any = 1, executor: Executor | None = None, **unknown: Any) -> None:
        if unknown:
            raise TypeError(f"unknown option {next(iter(unknown))!r}")
        self.ncpus = read_integer(ncpus, "ncpus", least=1)
        if executor is not None and not isinstance(executor, Executor):
            raise TypeError(
                f"the executor must be one of concurrent.futures, not {executor!r}; "
                "for Dask, pass client.get_executor()"
            )
        if executor is not None and self.ncpus > 1:
            raise ValueError("give ncpus or an executor, not both")
        self.executor = executor

    def run(self, route: Route, degrees: list[int], modulus: int) -> dict[int, Summands]:
        """Return the homology in increasing ``degrees``, as far as the primes that divide ``modulus`` go."""
        if self.executor is not None or self.ncpus > 1:
            compute_in_parallel(list(route.independent_parts(degrees, modulus)), self.ncpus, self.executor)
        return {degree: route.homology_at(degree, modulus) for degree in degrees}
