"""A progress bar for long work, which the inner loops keep alive."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

# Work that takes fewer seconds shows nothing.
DELAY = 2.0
_REFRESH = 0.2


class Bar:
    """A tqdm bar that is created only once the delay has passed."""

    def __init__(self, description: str, total: int) -> None:
        self._description, self._total = description, total
        self._process, self._start = os.getpid(), time.monotonic()
        self._next_refresh = self._start + DELAY
        self._bar: Any = None
        self.done = 0
        self.stage = self.detail = ""

    def refresh(self) -> None:
        """Show the present state, unless it was shown a moment ago."""
        if time.monotonic() < self._next_refresh or os.getpid() != self._process:
            return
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


def _new_bar(description: str, total: int) -> Any:
    from tqdm.auto import tqdm

    class Unmonitored(tqdm):
        # tqdm's monitor is a thread, which could receive the signal that is meant to interrupt GAP or PARI.
        monitor_interval = 0

    # Each degree costs more than the last, so a remaining time would mislead.
    layout = "{desc}: {n_fmt}/{total_fmt} |{bar}| {elapsed}{postfix}"
    return Unmonitored(desc=description, total=total, leave=False, bar_format=layout)


_current: ContextVar[Bar | None] = ContextVar("progress", default=None)


def _has_audience() -> bool:
    if os.environ.get("SAGE_EHOM_PROGRESS") == "0" or getattr(sys.modules.get("sage.doctest"), "DOCTEST_MODE", False):
        return False
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return hasattr(shell, "kernel") or (sys.stdout.isatty() and sys.stderr.isatty())


@contextmanager
def progress(description: str, total: int = 1, wanted: bool | None = None) -> Iterator[Bar]:
    """Show a bar for the work inside, if that is ``wanted`` or, by default, if someone is watching."""
    bar = Bar(description, total)
    is_shown = _has_audience() if wanted is None else wanted
    token = _current.set(_current.get() or (bar if is_shown else None))
    try:
        yield bar
    finally:
        _current.reset(token)
        bar.close()


def pulse(detail: str | None = None) -> None:
    """Tell the bar, if there is one, that the work goes on."""
    if bar := _current.get():
        bar.detail = bar.detail if detail is None else detail
        bar.refresh()
