"""
When Ctrl-C and Sage's ``alarm`` take effect.

Sage answers a signal by jumping out of compiled code. A jump out of ``malloc`` hangs
the process, and one out of GAP corrupts it. So a computation is :func:`shielded`:
its interrupts are raised between two steps of Python. Only a single call that can
be long is :func:`exposed` to the jump.
"""

from __future__ import annotations

import signal
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial, wraps
from typing import Any, TypeVar, cast

from cysignals.pysignals import getossignal, python_os_handler, setossignal
from cysignals.signals import AlarmInterrupt, sig_on_reset

from sage.libs.gap.libgap import libgap
from sage.libs.gap.util import GAPError

Function = TypeVar("Function", bound=Callable[..., Any])
# By signal, its handlers in Python and in the system.
Handlers = dict[int, tuple[Any, Any]]

# The handlers that the latest shield took the place of, and the interrupts that have yet to leave it.
_displaced: Handlers = {}
_under_way: list[type[BaseException]] = []
_interruptions = 0


def interruptions() -> int:
    """Return a number that grows whenever a shielded function is interrupted."""
    return _interruptions


def _interrupt(number: int, frame: Any) -> None:
    _under_way.append(AlarmInterrupt if number == signal.SIGALRM else KeyboardInterrupt)
    raise_dropped()


def raise_dropped() -> None:
    """Raise an interrupt again if it was dropped, as happens in a finalizer and in some of Sage's compiled code."""
    if _under_way:
        raise _under_way[0]


def _handlers() -> Handlers:
    if threading.current_thread() is not threading.main_thread():
        return {}
    return {number: (signal.getsignal(number), getossignal(number)) for number in (signal.SIGINT, signal.SIGALRM)}


def _install(handlers: Handlers) -> None:
    for number, (in_python, in_system) in handlers.items():
        # Setting the default action, however briefly, would let an alarm end the process.
        if callable(in_python) and in_python is not signal.getsignal(number):
            signal.signal(number, in_python)
        setossignal(number, in_system)


def _call_with(handlers: Handlers, call: Callable[[], Any]) -> Any:
    if not handlers:
        return call()
    former = {number: pair for number, pair in _handlers().items() if number in handlers}
    try:
        _install(handlers)
        return call()
    finally:
        try:
            _install(former)
        except KeyboardInterrupt:
            _install(former)
            raise
        finally:
            _under_way.clear()


def _is_alarm_set() -> bool:
    return signal.getitimer(signal.ITIMER_REAL)[0] > 0


def _provoke_gap() -> None:
    """Raise a signal that came at the end of a call to GAP, which a newer Sage keeps until GAP's next error."""
    with suppress(GAPError):
        libgap.Length(0)


def _watched(call: Callable[[], Any]) -> Any:
    """Return the value of a shielded call, and mend what an interrupt leaves behind in Sage."""
    global _interruptions
    awaits_alarm = _is_alarm_set()
    try:
        try:
            result = call()
        except Exception:
            raise_dropped()
            raise
        raise_dropped()
        if awaits_alarm and not _is_alarm_set():
            try:
                _provoke_gap()
            finally:
                _provoke_gap()
        return result
    except KeyboardInterrupt as interrupt:
        _interruptions += 1
        # If the exception left Sage's compiled code, that has not said so, and a later signal would jump into it.
        sig_on_reset()
        # GAP does not tell which signal stopped it.
        if awaits_alarm and not _is_alarm_set() and not isinstance(interrupt, AlarmInterrupt):
            raise AlarmInterrupt from None
        raise


def shielded(function: Function) -> Function:
    """Decorate a function so that Sage's handlers do not jump out of it. Other handlers stay as they are."""

    @wraps(function)
    def call(*args: Any, **kwds: Any) -> Any:
        sages = {
            number: (in_python, in_system)
            for number, (in_python, in_system) in _handlers().items()
            if in_system != python_os_handler and in_python != signal.SIG_IGN
        }
        _displaced.update(sages)
        ours = dict.fromkeys(sages, (_interrupt, python_os_handler))
        return _call_with(ours, partial(_watched, partial(function, *args, **kwds)))

    return cast(Function, call)


def shielded_signals() -> list[int]:
    """Return the signals that a shield answers at present."""
    return [number for number, pair in _handlers().items() if pair == (_interrupt, python_os_handler)]


def exposed(call: Callable[[], Any]) -> Any:
    """Return the value of a long call to PARI or FLINT, which only a jump can interrupt."""
    raise_dropped()
    return _call_with({number: _displaced[number] for number in shielded_signals()}, call)
