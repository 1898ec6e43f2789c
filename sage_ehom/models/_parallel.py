"""Computing the independent parts of a route in other processes."""

from __future__ import annotations

import pickle
import subprocess
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, as_completed
from pathlib import Path

from sage.parallel.use_fork import p_iter_fork

from ..linear_algebra._coefficients import Summands
from ._route import Route

Part = tuple[Route, list[int]]

_WORKER = "import sys; sys.path.insert(0, sys.argv[1]); from sage_ehom.models._parallel import serve; serve()"


def _solve(job: bytes) -> tuple[int, list[Summands]]:
    index, route, degrees = pickle.loads(job)
    return index, [route.homology(degree) for degree in degrees]


def serve() -> None:
    """Solve the job on the standard input, and write the result as the last line of the standard output."""
    print("\n" + pickle.dumps(_solve(sys.stdin.buffer.read())).hex())


def _in_forks(jobs: list[bytes], ncpus: int) -> Iterator[tuple[int, list[Summands]]]:
    # Sage's iterator kills its processes when it is interrupted, and survives their death.
    for _, result in p_iter_fork(ncpus)(_solve_or_fail, [((job,), {}) for job in jobs]):
        if isinstance(result, Exception):
            raise result
        if isinstance(result, str):
            raise RuntimeError(f"a worker died, perhaps for lack of memory: {result}")
        yield result


def _solve_or_fail(job: bytes) -> tuple[int, list[Summands]] | Exception:
    try:
        return _solve(job)
    except Exception as error:
        return error


def _on_executor(jobs: list[bytes], executor: Executor) -> Iterator[tuple[int, list[Summands]]]:
    # Executors may run jobs in threads, and neither GAP nor PARI allows that, so each job starts its own Python.
    command = [sys.executable, "-c", _WORKER, str(Path(__file__).parents[2])]
    futures = [executor.submit(subprocess.run, command, input=job, capture_output=True) for job in jobs]
    try:
        for future in as_completed(futures):
            process = future.result()
            if process.returncode:
                raise RuntimeError(
                    f"a worker failed with status {process.returncode}:\n{process.stderr.decode()[-2000:]}"
                )
            yield pickle.loads(bytes.fromhex(process.stdout.split()[-1].decode()))
    finally:
        for future in futures:
            future.cancel()


def compute_in_parallel(parts: Sequence[Part], ncpus: int, executor: Executor | None) -> None:
    """Compute the parts on ``executor``, or else in ``ncpus`` processes, and record each result in its route."""
    if executor is None and min(ncpus, len(parts)) < 2:
        return
    jobs = [pickle.dumps((index, *part)) for index, part in enumerate(parts)]
    for index, groups in _in_forks(jobs, ncpus) if executor is None else _on_executor(jobs, executor):
        route, degrees = parts[index]
        route.known.update(zip(degrees, groups))
