"""The homology of a locally finite complex."""

from __future__ import annotations

from collections import Counter
from functools import cache

from .._progress import pulse
from ..linear_algebra._coefficients import Summands
from ..linear_algebra._smith import diagonal_entries
from ._complexes import Complex


class Homology:
    """
    The homology groups of a complex, from one Smith form for each differential.

    Modulo a prime power `q`, the complex is the reduction of a complex of free
    `p`-adic modules, and the result is that one's homology, except that a cyclic
    summand of order `q` or more is counted as free, in its degree and the next.
    """

    def __init__(self, complex: Complex) -> None:
        self._complex = complex
        self._diagonal = cache(self._find_diagonal)

    def _find_diagonal(self, degree: int) -> Counter[int]:
        cells, columns = self._complex.basis(degree), {}
        for done, cell in enumerate(cells):
            pulse(f"column {done} of {len(cells)}")
            columns[cell] = self._complex.differential.on_cell(cell)
        pulse("Smith form")
        return diagonal_entries(columns, self._complex.modulus)

    def __call__(self, degree: int) -> Summands:
        outgoing, incoming = self._diagonal(degree), self._diagonal(degree + 1)
        rank = len(self._complex.basis(degree)) - sum(outgoing.values()) - sum(incoming.values())
        return Counter({0: rank}) + Counter({order: count for order, count in incoming.items() if order > 1})
