r"""
The words `|r_1|\cdots|r_\ell)` in the cells of a dga, with the differential `\partial^\otimes + \partial^+`.

The degree `|w|` of a word is `\ell + |r_1| + \cdots + |r_\ell|`. As an element
`(r_1, \ldots, r_\ell)` of `R_\infty` it has one degree less, and the opposite
differential. Every sign in the paper is -1 to the degree of some prefix.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator
from functools import cache

from ..chains._complexes import Chain
from ..chains._words import Word, Words
from ..linear_algebra._sparse import collect
from ._categories import Category


class WordComplex:
    """The words whose letters compose. If ``normalized``, those with an identity among their letters are zero."""

    def __init__(self, algebra: Category, normalized: bool = False) -> None:
        self.algebra = algebra
        self.normalized = normalized
        self._words = Words(algebra.complex, object(), lambda letter: 1, sys.maxsize)
        self.degree = self._words.complex.degree
        self.boundary = cache(self._boundary)
        self.basis = cache(self._basis)

    def survives(self, word: Word) -> bool:
        """Return whether a word whose letters compose is non-zero."""
        return not (self.normalized and self.algebra.is_degenerate(word))

    def splittings(self, word: Word) -> Iterator[tuple[Word, Word, int]]:
        """Yield each prefix, from the empty one to the whole, with the rest and with -1 to the prefix's degree."""
        for k, factor in enumerate(self._words.prefix_signs(word)):
            yield word[:k], word[k:], factor

    def tensor_boundary(self, word: Word) -> Chain:
        r"""Return `\partial^\otimes` of a word."""
        faces = self._words.complex.differential.on_cell(word)
        return {face: value for face, value in faces.items() if self.survives(face)}

    def _boundary(self, word: Word) -> Chain:
        merged = [
            ((*before[:-1], product, *after[1:]), factor * value)
            for before, after, factor in self.splittings(word)
            if before and after
            for product, value in self.algebra.product(before[-1], after[0]).items()
        ]
        return collect([*self.tensor_boundary(word).items(), *(term for term in merged if self.survives(term[0]))])

    def _basis(self, degree: int) -> list[Word]:
        words = self._words.complex.basis(degree)
        return [word for word in words if self.survives(word) and self.algebra.composes(word)]
