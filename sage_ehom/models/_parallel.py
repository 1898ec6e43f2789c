"""Computing the independent parts of a route in other processes."""

from __future__ import annotations

import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import time
from collections.abc import Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, wait
from contextlib import closing
from multiprocessing.connection import wait as wait_for_pipes
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, cast

from .._progress import pulse
from ..linear_algebra._coefficients import Summands
from ._route import Route

Part = tuple[Route, list[int]]
Result = tuple[int, list[Summands]]

_POLLING_SECONDS = 0.2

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
    return index, [route.homology(degree) for degree in degrees]


def serve() -> None:
    """Solve the job on the standard input, and write the result as the last line of the standard output."""
    print("\n" + pickle.dumps(_solve(sys.stdin.buffer.read())).hex())


def _serve_pipe(job: bytes, pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        pipe.send(_solve(job))
    except Exception as error:
        pipe.send(error)
    os._exit(0)


def _in_forks(jobs: list[bytes], ncpus: int) -> Generator[Result, None, None]:
    context, waiting = multiprocessing.get_context("fork"), jobs[::-1]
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


def compute_in_parallel(parts: Sequence[Part], ncpus: int, executor: Executor | None) -> None:
    """Compute the parts on ``executor``, or else in ``ncpus`` processes, and record each result in its route."""
    if executor is None and min(ncpus, len(parts)) < 2:
        return
    jobs = [pickle.dumps((index, *part)) for index, part in enumerate(parts)]
    with closing(_in_forks(jobs, ncpus) if executor is None else _on_executor(jobs, executor)) as results:
        for done, (index, groups) in enumerate(results, 1):
            route, degrees = parts[index]
            route.known.update(zip(degrees, groups))
            pulse(f"{done} of {len(parts)} jobs")
