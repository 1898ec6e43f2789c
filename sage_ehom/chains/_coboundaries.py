"""The transpose of the differential of a locally finite complex."""

from __future__ import annotations

from ..linear_algebra._sparse import transposed
from ._complexes import Cell, Chain, Complex


def coboundaries(complex: Complex, degree: int) -> dict[Cell, Chain]:
    """Return the non-zero coboundaries of the cochains that are dual to the cells of ``degree``."""
    return transposed({cell: complex.differential.on_cell(cell) for cell in complex.basis(degree + 1)})
