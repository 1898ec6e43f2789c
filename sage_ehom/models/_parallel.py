"""Computing the independent parts of a route in other processes."""

from __future__ import annotations

import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, wait
from contextlib import closing
from functools import partial
from multiprocessing.connection import wait as wait_for_pipes
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, cast

from .._progress import progress, pulse
from ..chains._homology import in_turn
from ..linear_algebra._coefficients import Summands
from ._route import Route

Part = tuple[Route, list[int]]
Result = tuple[int, list[Summands]]

_POLLING_SECONDS = 0.2
# Less work than this is not worth a process.
_SERIAL_SECONDS = 0.3

# This watches, from its first moment, for the file that says that the caller was interrupted.
_WORKER = f"""
import os, signal, sys, threading, time
def watch():
    while not os.path.exists(sys.argv[2]):
        time.sleep({_POLLING_SECONDS})
    os._exit(1)
mask = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
threading.Thread(target=watch, daemon=True).start()
signal.pthread_sigmask(signal.SIG_SETMASK, mask)
sys.path.insert(0, sys.argv[1])
from sage_ehom.models._parallel import serve
serve()
"""


def _solve(job: bytes) -> Result:
    index, route, degrees = pickle.loads(job)
    with progress("job", wanted=False):
        return index, [route.homology(degree) for degree in degrees]


def serve() -> None:
    """Solve the job on the standard input, and write the result as the last line of the standard output."""
    print("\n" + pickle.dumps(_solve(sys.stdin.buffer.read())).hex())


def _serve_pipe(job: Callable[[], Any], pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        pipe.send(job())
    except Exception as error:
        pipe.send(error)
    os._exit(0)


def _in_forks(jobs: Sequence[Callable[[], Any]], ncpus: int) -> Generator[Any, None, None]:
    """Yield the results of the jobs as they finish, each in a copy of this process."""
    context, waiting = multiprocessing.get_context("fork"), list(reversed(jobs))
    running: dict[Any, Any] = {}
    try:
        while waiting or running:
            while waiting and len(running) < ncpus:
                pipe, other_end = context.Pipe(duplex=False)
                running[pipe] = context.Process(target=_serve_pipe, args=(waiting.pop(), other_end), daemon=True)
                running[pipe].start()
                other_end.close()
            pulse()
            for ready in wait_for_pipes(list(running), _POLLING_SECONDS):
                pipe = cast(Any, ready)
                try:
                    result = pipe.recv()
                except EOFError:
                    raise RuntimeError("a worker died, perhaps for lack of memory") from None
                running.pop(pipe).join()
                if isinstance(result, Exception):
                    raise result
                yield result
    finally:
        for process in running.values():
            if process.pid:
                process.kill()
                process.join()


def _on_executor(jobs: list[bytes], executor: Executor) -> Generator[Result, None, None]:
    # Executors may run jobs in threads, and neither GAP nor PARI allows that, so each job starts its own Python.
    with TemporaryDirectory() as folder:
        stop = Path(folder) / "stop"
        command = [sys.executable, "-c", _WORKER, str(Path(__file__).parents[2]), str(stop)]
        pending = {executor.submit(subprocess.run, command, input=job, capture_output=True) for job in jobs}
        try:
            while pending:
                pulse()
                done, pending = wait(pending, _POLLING_SECONDS, FIRST_COMPLETED)
                for process in (future.result() for future in done):
                    if process.returncode:
                        raise RuntimeError(f"a worker failed:\n{process.stderr.decode()[-2000:]}")
                    yield pickle.loads(bytes.fromhex(process.stdout.split()[-1].decode()))
        finally:
            if pending:
                for future in pending:
                    future.cancel()
                stop.touch()
                time.sleep(3 * _POLLING_SECONDS)


def _shared_out(ncpus: int, function: Callable[[Any], Any], items: Sequence[Any], name: str) -> list[Any]:
    """Return the values of a function. The first are computed here, which fills caches that the copies inherit."""
    values, deadline = [], time.monotonic() + _SERIAL_SECONDS
    for value in in_turn(function, items, name):
        values.append(value)
        if time.monotonic() > deadline:
            break
    rest = range(len(values), len(items))
    # Neighbours need the same caches, so each process gets a run of them.
    runs = [rest[len(rest) * i // ncpus : len(rest) * (i + 1) // ncpus] for i in range(ncpus)]

    def job(run: range) -> tuple[int, list[Any]]:
        return run.start, [function(items[i]) for i in run]

    with closing(_in_forks([partial(job, run) for run in runs if run], ncpus)) as results:
        return values + [value for _, part in sorted(results) for value in part]


def compute_in_parallel(parts: Sequence[Part], ncpus: int, executor: Executor | None) -> None:
    """Compute the parts on ``executor``, or else in ``ncpus`` processes, and record each result in its route."""
    top = max((degrees[-1] for _, degrees in parts), default=0)
    if executor is None and sum(degrees[-1] == top for _, degrees in parts) == 1:
        # One part outweighs the others, so the matrices are shared out instead.
        for route, degrees in sorted(parts, key=lambda part: part[1]):
            try:
                route.each = partial(_shared_out, ncpus)
                for degree in degrees:
                    route.homology(degree)
            finally:
                route.each = in_turn
        return
    jobs = [pickle.dumps((index, *part)) for index, part in enumerate(parts)]
    forks = [partial(_solve, job) for job in jobs]
    with closing(_in_forks(forks, ncpus) if executor is None else _on_executor(jobs, executor)) as results:
        for done, (index, groups) in enumerate(results, 1):
            route, degrees = parts[index]
            route.known.update(zip(degrees, groups))
            pulse(f"{done} of {len(parts)} jobs")
