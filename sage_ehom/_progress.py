"""Long work, and the bar that shows its progress."""

from __future__ import annotations

import gc
import os
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from math import inf
from typing import Any, cast

from ._interrupts import Function, is_main_thread, raise_dropped, shielded

# Work that takes fewer seconds shows nothing.
DELAY = 2.0
_REFRESH = 0.2
# Python's cycle collector otherwise takes a third of the time, to scan caches that are alive.
# With many more, a single collection would keep an interrupt waiting.
_OBJECTS_BETWEEN_COLLECTIONS = 200_000


class Work:
    """The state of some work, which has ``total`` steps if that is known. Its bar appears once the delay has passed."""

    def __init__(self, description: str, total: int | None, is_shown: bool) -> None:
        self._description, self._total, self.is_shown = description, total, is_shown
        self._process, self._start = os.getpid(), time.monotonic()
        self._next_refresh = self._start + DELAY
        self._bar: Any = None
        self.done = 0
        self.stage = self.detail = ""

    def refresh(self, at_once: bool = False) -> None:
        """Show the present state, unless it was shown a moment ago."""
        if not self.is_shown or (time.monotonic() < self._next_refresh and not at_once) or os.getpid() != self._process:
            return
        # The heartbeat must not enter while the bar is being drawn.
        self._next_refresh = inf
        if self._bar is None:
            self._bar = _new_bar(self._description, self._total)
            self._bar.start_t -= time.monotonic() - self._start
        self._bar.n = self.done
        self._bar.set_postfix_str(", ".join(filter(None, [self.stage, self.detail])))
        self._next_refresh = time.monotonic() + _REFRESH

    def close(self) -> None:
        """Remove the bar."""
        if self._bar is not None:
            self._bar.close()


def _new_bar(description: str, total: int | None) -> Any:
    from tqdm.auto import tqdm

    class Unmonitored(tqdm):
        # tqdm's monitor is a thread, which could receive the signal that is meant to interrupt GAP or PARI.
        monitor_interval = 0

    # Each degree costs more than the last, so a remaining time would mislead.
    steps = "" if total is None else "{n_fmt}/{total_fmt} |{bar}| "
    return Unmonitored(desc=description, total=total, leave=False, bar_format="{desc}: " + steps + "{elapsed}{postfix}")


_current: ContextVar[Work | None] = ContextVar("progress", default=None)


def _has_audience() -> bool:
    if os.environ.get("SAGE_EHOM_PROGRESS") == "0" or getattr(sys.modules.get("sage.doctest"), "DOCTEST_MODE", False):
        return False
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return hasattr(shell, "kernel") or (sys.stdout.isatty() and sys.stderr.isatty())


def _heartbeat(number: int, frame: Any) -> None:
    """Keep the bar alive in any loop. The timer counts processor time, so it leaves Sage's ``alarm`` alone."""
    if (work := _current.get()) and work.is_shown:
        work.refresh()
        signal.setitimer(signal.ITIMER_VIRTUAL, _REFRESH)


def _start_heartbeat() -> bool:
    if signal.getsignal(signal.SIGVTALRM) not in (signal.SIG_DFL, _heartbeat):
        return False
    signal.signal(signal.SIGVTALRM, _heartbeat)
    signal.siginterrupt(signal.SIGVTALRM, False)
    signal.setitimer(signal.ITIMER_VIRTUAL, _REFRESH)
    return True


@contextmanager
def progress(description: str, total: int | None = None, wanted: bool | None = None) -> Iterator[Work]:
    """
    Show a bar for the work inside, if that is ``wanted`` or, by default, if someone is watching.

    Of nested pieces of work, only the outermost counts.
    """
    if _current.get() is not None:
        yield Work(description, total, is_shown=False)
        return
    work = Work(description, total, _has_audience() if wanted is None else wanted)
    thresholds, is_beating = gc.get_threshold(), False
    try:
        _current.set(work)
        # The collector and the timer belong to the whole process.
        if is_main_thread():
            gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS, *thresholds[1:])
            is_beating = work.is_shown and _start_heartbeat()
        work.refresh()
        yield work
    finally:
        _current.set(None)
        if is_main_thread():
            gc.set_threshold(*thresholds)
        if is_beating:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        work.close()


def computation(description: str) -> Callable[[Function], Function]:
    """Decorate what a user calls and may wait for. It is shielded, and obeys its keyword ``progress``."""

    def decorate(function: Function) -> Function:
        @shielded
        @wraps(function)
        def call(*args: Any, **kwds: Any) -> Any:
            with progress(description, wanted=kwds.get("progress")):
                return function(*args, **kwds)

        return cast(Function, call)

    return decorate


def pulse(detail: str | None = None) -> None:
    """Tell the present work, if there is any, that it goes on."""
    raise_dropped()
    if work := _current.get():
        work.detail = work.detail if detail is None else detail
        work.refresh()


def announce(detail: str) -> None:
    """Show the bar at once, before a long call during which no Python runs."""
    if work := _current.get():
        work.detail = detail
        work.refresh(at_once=True)
