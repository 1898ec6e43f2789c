r"""
A module over a finite group, as integer matrices.

Inside the package every module is a left module, and matrices act on columns.
The module is `\ZZ^r` modulo one invariant for each coordinate.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from sage.matrix.constructor import matrix
from sage.matrix.special import diagonal_matrix, identity_matrix
from sage.rings.integer_ring import ZZ

from ..linear_algebra._sparse import residue
from ._finite_group import FiniteGroup, Permutation, Word

Matrix = Any


class MatrixModule:
    """A module given by one matrix for each generator of ``group``. The constructor checks nothing."""

    def __init__(self, group: FiniteGroup, invariants: Sequence[int], matrices: Sequence[Matrix]) -> None:
        self.group = group
        self.invariants = tuple(invariants)
        self.size = len(self.invariants)
        self.torsion_coordinates = [i for i, order in enumerate(self.invariants) if order]
        self.free_coordinates = [i for i, order in enumerate(self.invariants) if not order]
        self.identity = self.reduce(identity_matrix(ZZ, self.size))
        self.matrices = [self.reduce(given) for given in matrices]

    @staticmethod
    def trivial(group: FiniteGroup, invariants: Sequence[int]) -> MatrixModule:
        """Return the module with the trivial action."""
        return MatrixModule(group, invariants, [identity_matrix(ZZ, len(invariants))] * len(group.generators))

    def __reduce__(self) -> tuple[Any, ...]:
        return MatrixModule, (self.group, self.invariants, self.matrices)

    def reduce(self, columns: Matrix) -> Matrix:
        """Return an immutable matrix with the least representatives of the given elements."""
        if self.torsion_coordinates:
            rows = zip(columns.rows(), self.invariants)
            entries = [residue(int(entry), order) for row, order in rows for entry in row]
            columns = matrix(ZZ, self.size, columns.ncols(), entries)
        else:
            columns = matrix(ZZ, columns, sparse=False)
        columns.set_immutable()
        return columns

    def multiply(self, left: Matrix, right: Matrix) -> Matrix:
        """Return the reduced product of two matrices."""
        return self.reduce(left * right)

    def relations(self) -> Matrix:
        """Return the matrix whose columns are a basis of the relations."""
        return diagonal_matrix(ZZ, self.invariants, sparse=False).matrix_from_columns(self.torsion_coordinates)

    def kernel(self, images: Matrix) -> Matrix:
        """Return, as columns, a basis of the integer combinations of the columns of ``images`` that vanish."""
        return kernel_modulo(images, self.relations())

    def evaluate(self, word: Word) -> Matrix:
        """Return the matrix of a word. Negative powers rely on the orders of the generators."""
        result = self.identity
        for index, exponent in word:
            square = self.matrices[index]
            if exponent < 0:
                exponent %= self.group.generator_orders[index]
            while exponent:
                if exponent & 1:
                    result = self.multiply(result, square)
                exponent >>= 1
                square = self.multiply(square, square) if exponent else square
        return result

    def matrix(self, element: Permutation) -> Matrix:
        """Return the matrix of a group element."""
        return self.identity if self.is_trivial else self.evaluate(self.group.word(element))

    @cached_property
    def is_trivial(self) -> bool:
        """Whether the group acts trivially."""
        return all(given == self.identity for given in self.matrices)

    @cached_property
    def table_matrices(self) -> list[Matrix]:
        """The matrix of each element of the group's table."""
        images = [self.matrix(g) for g in self.group.table_generators]
        return self.group.table.extend(self.identity, images, self.multiply)

    def ill_defined_entry(self) -> tuple[int, int, int] | None:
        """Return the generator, row and column of an entry that does not respect the torsion, if there is one."""
        for index, given in enumerate(self.matrices):
            violations = self.reduce(given * self.relations()).nonzero_positions()
            if violations:
                row, column = violations[0]
                return index, row, self.torsion_coordinates[column]
        return None

    def broken_relation(self) -> Word | None:
        """Return a relation of the group that the matrices do not satisfy, if there is one."""
        if self.is_trivial:
            return None
        return next((word for word in self.group.relators if self.evaluate(word) != self.identity), None)

    def restrict(self, subgroup: FiniteGroup) -> MatrixModule:
        """Return the module over a subgroup, or over the same group on other generators."""
        return MatrixModule(subgroup, self.invariants, [self.matrix(g) for g in subgroup.generators])

    def on_coordinates(self, coordinates: Sequence[int]) -> MatrixModule:
        """Return the module on some of the coordinates, which must span a submodule or a quotient."""
        kept = list(coordinates)
        matrices = [given.matrix_from_rows_and_columns(kept, kept) for given in self.matrices]
        return MatrixModule(self.group, [self.invariants[i] for i in kept], matrices)

    def without_ones(self) -> MatrixModule:
        """Return the same module without the coordinates of order 1."""
        return self.on_coordinates([i for i, order in enumerate(self.invariants) if order != 1])


def kernel_modulo(images: Matrix, relations: Matrix) -> Matrix:
    """Return, as columns, a basis of what ``images`` sends into the span of the independent ``relations``."""
    solutions = images.augment(relations).right_kernel_matrix(algorithm="pari", basis="computed")
    return solutions.matrix_from_columns(range(images.ncols())).transpose()
