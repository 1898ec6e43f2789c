"""The transpose of the differential of a locally finite complex."""

from __future__ import annotations

from ._complexes import Cell, Chain, Complex


def coboundaries(complex: Complex, degree: int) -> dict[Cell, Chain]:
    """Return the non-zero coboundaries of the cochains that are dual to the cells of ``degree``."""
    transposed: dict[Cell, Chain] = {}
    for cell in complex.basis(degree + 1):
        for face, coefficient in complex.differential.on_cell(cell).items():
            transposed.setdefault(face, {})[cell] = coefficient
    return transposed
