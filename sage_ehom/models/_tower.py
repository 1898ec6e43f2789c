r"""The bar model of `K(\pi, n)` with all its levels, so that maps of presentations act on it."""

from __future__ import annotations

from collections.abc import Callable

from ..chains._complexes import Cell, Chain, Map
from ..chains._tensor import tensor_chains
from ..chains._words import Word, Words
from ..groups._matrices import Matrix, in_basis
from ..groups._presentations import Presentation
from ..linear_algebra._sparse import LazyMatrix
from ._bar import Bar, TwoSidedBar
from ._eilenberg_maclane import torus_algebra
from ._model import AlgebraModel
from ._numbered import NumberedModel

CellMap = Callable[[Cell], Chain]


def spelled(word: Word, on_letters: CellMap, target: Words) -> Chain:
    """Return the image of a word under a map to the letters of ``target``."""
    return target.expand((target._unit,) * len(word), map(on_letters, word))


class Tower:
    r"""
    The models of `K(\pi, 1), \dots, K(\pi, n)`, from models of the tori of the two lattices of a presentation.

    Each of the ``levels`` is numbered, and is made of the words in the one before it.
    """

    def __init__(self, relations: AlgebraModel, generators: AlgebraModel, inclusion: Map, n: int, weight: int) -> None:
        self.ground = TwoSidedBar(relations, generators, inclusion, weight)
        self.levels = [NumberedModel(self.ground)]
        self.words: list[Words] = []
        for _ in range(n - 1):
            bar = Bar(self.levels[-1], weight)
            self.words.append(bar.words)
            self.levels.append(NumberedModel(bar))
        self.model = self.levels[-1]

    def extend(self, on_ground: CellMap, on_words: Callable[[int, Word, CellMap], Chain]) -> CellMap:
        """Return a map on the last level. ``on_words`` takes a level, a word in it, and the map on that level."""

        def raised(i: int, below: CellMap) -> CellMap:
            return LazyMatrix(lambda number: on_words(i, self.levels[i + 1].cells[number], below)).column

        current: CellMap = LazyMatrix(lambda number: on_ground(self.levels[0].cells[number])).column
        for i in range(len(self.words)):
            current = raised(i, current)
        return current

    def map(self, target: Tower, on_relations: CellMap, on_generators: CellMap) -> CellMap:
        """Return the map that compatible maps of the tori induce. The target must be cut at least as much."""
        ground = target.ground
        assert isinstance(ground.left, Bar)
        relations = ground.left.words

        def on_ground(cell: Cell) -> Chain:
            image = tensor_chains(spelled(cell[0], on_relations, relations), on_generators(cell[1]))
            return target.levels[0].chain(ground._cut(image))

        return self.extend(
            on_ground, lambda i, word, below: target.levels[i + 1].chain(spelled(word, below, target.words[i]))
        )


class CutTower(Tower):
    """The tower modulo the cells heavier than ``weight``. Its tori can be cut at the ``rank`` of a larger lattice."""

    def __init__(self, presentation: Presentation, n: int, weight: int, rank: int = 0) -> None:
        self.presentation, self.n, self.weight = presentation, n, weight
        self.torus_weight = min(weight, max(rank, presentation.generators.size))
        # Those of the relations come first.
        self.rings, self.tori = zip(*(torus_algebra(lattice, self.torus_weight, 0) for lattice in presentation[1::-1]))
        inclusion = self.rings[0].induced_map(presentation.inclusion, self.rings[1])
        relations, generators = self.tori
        super().__init__(relations, generators, relations.words.letterwise(inclusion, generators.words), n, weight)

    def induced_map(self, homomorphism: Matrix, target: CutTower) -> CellMap:
        """Return the map of a homomorphism of the lattices of generators that takes relations to relations."""
        if target.weight > self.weight or target.torus_weight > self.torus_weight:
            raise ArithmeticError("a model has no map to one that is cut at a higher weight")
        own, other = self.presentation.inclusion, target.presentation.inclusion
        on_relations = in_basis(other, homomorphism * own) if own.ncols() else own.new_matrix(other.ncols(), 0)

        def on_torus(i: int, given: Matrix) -> CellMap:
            on_letters = self.rings[i].induced_map(given, target.rings[i]).on_cell
            return LazyMatrix(lambda word: spelled(word, on_letters, target.tori[i].words)).column

        return self.map(target, on_torus(0, on_relations), on_torus(1, homomorphism))
