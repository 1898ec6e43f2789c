"""Lattices with a group action, and bases in which their matrices are sparse."""

from __future__ import annotations

from itertools import permutations, product

import numpy

from sage.matrix.special import identity_matrix
from sage.rings.integer_ring import ZZ

from ._module import Matrix, MatrixModule

# The search for a sparse basis looks at this many group elements, and costs the cube of the rank for each.
_SAMPLE_SIZE = 48
_LARGEST_POLISHED_RANK = 16


def sublattice(lattice: MatrixModule, basis: Matrix) -> MatrixModule:
    """Return the action on the span of the independent columns of ``basis``, which must be invariant."""
    if not basis.ncols():
        return lattice.on_coordinates([])
    matrices = [basis.solve_right(given * basis).change_ring(ZZ) for given in lattice.matrices]
    return MatrixModule(lattice.group, [0] * basis.ncols(), matrices)


def sparse_basis(lattice: MatrixModule) -> Matrix:
    """
    Return, as columns, a basis in which the group has matrices with few and small entries.

    The action on a word costs the product of what it costs on the letters, so this matters a great deal.
    """
    basis = identity_matrix(ZZ, lattice.size)
    if lattice.size < 2 or lattice.is_trivial:
        return basis
    matrices = list(dict.fromkeys(lattice.table_matrices))
    # The invariant form remembers the old basis if the lattice is reducible; a second round forgets more of it.
    for _ in range(2):
        form: Matrix = sum(given.transpose() * given for given in matrices)
        step = form.LLL_gram()
        inverse = step.inverse_of_unit()
        reduced = [inverse * given * step for given in matrices]
        if _weight(reduced) < _weight(matrices):
            matrices, basis = reduced, basis * step
    return basis * _polish(matrices[:_SAMPLE_SIZE]) if lattice.size <= _LARGEST_POLISHED_RANK else basis


def _weight(matrices: list[Matrix]) -> int:
    return sum(abs(entry) for given in matrices for entry in given.list())


def _polish(matrices: list[Matrix]) -> Matrix:
    """Return a change of basis after which no elementary one lowers the sum of the absolute entries."""
    rank = matrices[0].nrows()
    basis = identity_matrix(ZZ, rank)
    entries = numpy.array([list(map(int, given.list())) for given in matrices], dtype=object).reshape(-1, rank, rank)
    weight = abs(entries).sum()
    improved = True
    while improved:
        improved = False
        for (i, j), factor in product(permutations(range(rank), 2), (1, -1)):
            trial = entries.copy()
            trial[:, :, j] += factor * trial[:, :, i]
            trial[:, i, :] -= factor * trial[:, j, :]
            if abs(trial).sum() < weight:
                entries, weight, improved = trial, abs(trial).sum(), True
                basis.add_multiple_of_column(j, i, factor)
    return basis
