"""The options of a computation, which change how it runs and never its result."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial
from math import log10
from typing import Any

from .._progress import progress, pulse
from ..groups._input import read_integer
from ..linear_algebra._coefficients import Summands
from ..models._parallel import compute_in_parallel
from ..models._route import Route

# Complexes beyond this size take hours, or tens of gigabytes.
MAX_CELLS = 2_000_000


class Explanation(str):
    """Text that a session shows as it is, without quotes."""

    __repr__ = str.__str__


class Options:
    """The keyword options that ``equivariant_homology`` documents."""

    def __init__(
        self,
        *,
        ncpus: Any = 1,
        executor: Executor | None = None,
        max_cells: Any = MAX_CELLS,
        progress: bool | None = None,
        **unknown: Any,
    ) -> None:
        if unknown:
            raise TypeError(f"unknown option {next(iter(unknown))!r}")
        self._ncpus = read_integer(ncpus, "ncpus", least=1)
        if executor is not None and not isinstance(executor, Executor):
            raise TypeError(
                f"the executor must be one of concurrent.futures, not {executor!r}; "
                "for Dask, pass client.get_executor()"
            )
        if executor is not None and self._ncpus > 1:
            raise ValueError("give ncpus or an executor, not both")
        self._executor = executor
        self._max_cells = None if max_cells is None else read_integer(max_cells, "max_cells", least=0)
        self._progress = progress

    def refuse_above(self, estimate: Callable[[int], int], degree: int) -> None:
        """Refuse a degree whose size is above the limit. The ``estimate`` takes the limit, and may stop there."""
        if self._max_cells is not None and (size := estimate(self._max_cells)) > self._max_cells:
            text = f"{size:,}" if size < 10**15 else f"10^{int(log10(size))}"
            raise ValueError(
                f"degree {degree} needs an estimated {text} cells or more, above the limit of {self._max_cells:,}; "
                "pass a larger max_cells, or max_cells=None, to try it anyway"
            )

    def run(self, route: Route, degrees: list[int], modulus: int) -> dict[int, Summands]:
        """Return the homology in increasing ``degrees``, as far as the primes that divide ``modulus`` go."""
        groups = {}
        with progress("degrees", len(degrees), self._progress) as work:
            if degrees:
                self.refuse_above(partial(route.size, degrees[-1], modulus), degrees[-1])
            if self._executor is not None or self._ncpus > 1:
                compute_in_parallel(list(route.independent_parts(degrees, modulus)), self._ncpus, self._executor)
            for work.done, degree in enumerate(degrees):
                work.stage = f"degree {degree}"
                pulse("")
                groups[degree] = route.homology_at(degree, modulus)
        return groups
