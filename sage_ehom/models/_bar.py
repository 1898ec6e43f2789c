"""Normalized bar constructions of commutative algebras, which are commutative algebras again."""

from __future__ import annotations

from itertools import islice

from ..chains._complexes import Cell, Chain, Map, sign
from ..chains._minimal import filtered_reduction
from ..chains._perturbation import basic_perturbation
from ..chains._reductions import Reduction
from ..chains._tensor import tensor_chains
from ..chains._words import Word, Words
from ..linear_algebra._sparse import collect
from ._model import AlgebraModel, Model, TensorModel


def _minimized(reduction: Reduction, model: Model) -> Reduction:
    return reduction.cached().then(filtered_reduction(reduction.bottom, model.weight, model.top_weight).cached())


class Bar(AlgebraModel):
    """
    The bar construction of ``algebra``, with the shuffle product. It models the classifying space.

    Its reduction is that of the algebra on each letter, perturbed by the
    products of neighbouring letters, and followed by linear algebra.
    """

    unit = ()

    def __init__(self, algebra: AlgebraModel, top_weight: int) -> None:
        super().__init__(top_weight)
        self.algebra = algebra
        self.words = Words(algebra.complex, algebra.unit, algebra.weight, top_weight)
        self._merge = Map.on_cells(self.words.complex, self.words.complex, -1, self._merge_neighbours)
        self.complex = self.words.complex.perturbed(self._merge)

    def _merge_neighbours(self, word: Word) -> Chain:
        signs = islice(self.words.prefix_signs(word), 1, len(word))
        return collect(
            term
            for i, factor in enumerate(signs)
            for term in self.words.replace(word, i, i + 2, self.algebra.product(word[i], word[i + 1]), factor)
        )

    def weight(self, cell: Cell) -> int:
        return self.words.weight(cell)

    def product(self, left: Cell, right: Cell) -> Chain:
        return self.words.shuffles(left, right)

    def _action(self, g: int) -> Map:
        return self.words.letterwise(self.algebra.action(g), self.words)

    def _reduction(self) -> Reduction:
        return _minimized(basic_perturbation(self.words.reduction(self.algebra.reduction), self._merge, len), self)


class TwoSidedBar(TensorModel, AlgebraModel):
    r"""
    The bar construction `B(\ZZ, A, M)` of an equivariant map of algebras from `A` to `M`.

    It models the homotopy quotient of one abelian group by another. A cell is a
    word in `A` and a cell of `M`.
    """

    left: Bar
    right: AlgebraModel

    def __init__(self, source: AlgebraModel, target: AlgebraModel, homomorphism: Map, top_weight: int) -> None:
        super().__init__(Bar(source, top_weight), target, top_weight)
        self._homomorphism = homomorphism
        self._twist = Map.on_cells(self.complex, self.complex, -1, self._act_by_last_letter)
        self.complex = self.complex.perturbed(self._twist)

    def _act_by_last_letter(self, cell: Cell) -> Chain:
        word, x = cell
        if not word:
            return {}
        product = self.right.multiply(self._homomorphism.on_cell(word[-1]), {x: 1})
        return self._cut(tensor_chains({word[:-1]: -sign(self.left.complex.degree(word[:-1]))}, product))

    def _cut(self, chain: Chain) -> Chain:
        return {cell: value for cell, value in chain.items() if self._survives(cell)}

    def product(self, left: Cell, right: Cell) -> Chain:
        if self.weight(left) + self.weight(right) > self.top_weight:
            return {}
        (u, x), (v, y) = left, right
        factor = sign(self.right.complex.degree(x) * self.left.complex.degree(v))
        return self._cut(tensor_chains(self.left.product(u, v), self.right.product(x, y), factor))

    def _reduction(self) -> Reduction:
        # The twist lowers the degree of the word by at least two, and the homotopy raises it by at most one.
        twisted = basic_perturbation(super()._reduction(), self._twist, lambda cell: self.left.complex.degree(cell[0]))
        return _minimized(twisted, self)
