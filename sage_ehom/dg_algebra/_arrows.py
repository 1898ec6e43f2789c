r"""
The dg-category `R \otimes (\bullet \to \bullet)`, whose modules are maps of `R`-modules.

Its cell ``(r, kind)`` is `r` on the source, `r` on the target, or `r \otimes f`.
"""

from __future__ import annotations

from collections.abc import Iterator

from ..chains._complexes import Cell, Chain, Complex, Map, sign
from ..chains._tensor import tensor_chains, tensor_complexes
from ..chains._words import Word
from ._categories import Category
from ._homotopy_maps import HomotopyMap
from ._modules import Module, StrictModule
from ._word_complex import WordComplex

SOURCE, TARGET, ARROW = KINDS = "source", "target", "f"
_COMPOSITES = {(SOURCE, SOURCE): SOURCE, (TARGET, TARGET): TARGET, (TARGET, ARROW): ARROW, (ARROW, SOURCE): ARROW}


class Arrows(Category):
    """Two copies of the dga ``algebra``, and an arrow of the given degree between them."""

    def __init__(self, algebra: Category, degree: int) -> None:
        self.algebra = algebra
        self.degree = degree
        shift = {SOURCE: 0, TARGET: 0, ARROW: degree}
        kinds = Complex(shift.__getitem__, lambda kind: {}, lambda k: [kind for kind in KINDS if shift[kind] == k])

        def product(left: Cell, right: Cell) -> Chain:
            (r, a), (s, b) = left, right
            if (a, b) not in _COMPOSITES:
                return {}
            return tensor_chains(algebra.product(r, s), {_COMPOSITES[a, b]: sign(shift[a] * algebra.complex.degree(s))})

        identities = [(algebra.unit, SOURCE), (algebra.unit, TARGET)]
        super().__init__(tensor_complexes(algebra.complex, kinds), product, identities)

    def module(self, source: StrictModule, target: StrictModule, f: Map) -> StrictModule:
        """Return the module of an `R`-linear chain map. A cell is a cell of one of the modules, with its end."""
        ends = {SOURCE: source, TARGET: target}

        def basis(degree: int) -> Iterator[Cell]:
            return ((x, end) for end, module in ends.items() for x in module.complex.basis(degree))

        complex = Complex(
            lambda cell: ends[cell[1]].complex.degree(cell[0]),
            lambda cell: tensor_chains(ends[cell[1]].complex.differential.on_cell(cell[0]), {cell[1]: 1}),
            basis if source.complex.is_locally_finite and target.complex.is_locally_finite else None,
        )

        def action(scalar: Cell) -> Map:
            r, kind = scalar
            start, end = self.source(scalar)[1], self.target(scalar)[1]
            g = target.operation((r,)) @ f if kind == ARROW else ends[kind].operation((r,))
            return Map.on_cells(
                complex, complex, g.degree, lambda x: tensor_chains(g.on_cell(x[0]), {end: 1}) if x[1] == start else {}
            )

        return StrictModule(self, complex, action, object_of=lambda cell: (self.algebra.unit, cell[1]))

    def _restriction(self, module: Module, end: str) -> Module:
        complex = module.complex.quotient(lambda cell: module.object_of(cell)[1] == end)

        def operation(word: Word) -> Map:
            whole = module.operation(tuple((r, end) for r in word))
            return Map(complex, complex, whole.degree, whole)

        return Module(self.algebra, complex, operation)

    def homotopy_map(self, module: Module) -> HomotopyMap:
        r"""Return the `R_\infty`-map between the two ends of a homotopy module."""
        source, target = self._restriction(module, SOURCE), self._restriction(module, TARGET)
        words = WordComplex(self.algebra)

        def component(word: Word) -> Map:
            terms = [
                (1 if self.degree & 1 else factor)
                * module.operation(
                    (*((r, TARGET) for r in before), (self.algebra.unit, ARROW), *((r, SOURCE) for r in after))
                )
                for before, after, factor in words.splittings(word)
            ]
            return Map(source.complex, target.complex, terms[0].degree, sum(terms[1:], terms[0]))

        return HomotopyMap(source, target, self.degree, component)
