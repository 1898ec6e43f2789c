"""Direct sums of cyclic groups, written as Sage writes homology groups."""

from __future__ import annotations

from collections.abc import Iterable

# Sage writes a summand out this many times, and a power beyond.
_MOST_REPEATS = 4


def summands_text(runs: Iterable[tuple[int, int]]) -> str:
    """Return the text for pairs of an order, 0 for the integers, and a multiplicity."""
    return _format(runs, "Z", "C{}", "{}^{}", " x ")


def summands_latex(runs: Iterable[tuple[int, int]]) -> str:
    """Return the LaTeX for pairs of an order, 0 for the integers, and a multiplicity."""
    return _format(runs, r"\ZZ", "C_{{{}}}", "{}^{{{}}}", r" \times ")


def notebook_latex(code: str) -> str:
    """Return a formula for a notebook, which may not know Sage's macros."""
    return "$" + code.replace(r"\ZZ", r"\mathbf{Z}").replace(r"\Bold", r"\mathbf") + "$"


def _format(runs: Iterable[tuple[int, int]], free: str, cyclic: str, power: str, times: str) -> str:
    terms = []
    for order, count in runs:
        name = cyclic.format(order) if order else free
        terms += [power.format(name, count)] if count > _MOST_REPEATS else [name] * count
    return times.join(terms) or "0"
