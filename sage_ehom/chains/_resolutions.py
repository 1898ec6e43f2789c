r"""Free resolutions of the ground ring over an augmented algebra, with their contractions."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence

from ..linear_algebra._sparse import add_multiple, collect
from ._algebras import Algebra
from ._complexes import Cell, Chain, Complex, Map, point, sign
from ._reductions import Reduction

Generator = Cell


class Resolution(ABC):
    """
    A resolution of the ground ring by a free left module over ``algebra``.

    ``complex`` has the cells ``(a, x)``: a cell of the algebra times a generator.
    ``base`` is the only generator of degree 0. ``contraction`` reduces the
    complex to a point, and is linear only over the ground ring.
    """

    base: Generator

    def __init__(self, algebra: Algebra) -> None:
        self.algebra = algebra
        ring = algebra.complex
        self.complex = Complex(
            lambda cell: ring.degree(cell[0]) + self.degree(cell[1]),
            self._cell_boundary,
            self._cells if ring.is_locally_finite else None,
            ring.modulus,
        )
        bottom = point(ring.modulus)
        self.contraction = Reduction(
            self.complex,
            bottom,
            Map(self.complex, bottom, 0, self._augmentation),
            Map.on_cells(bottom, self.complex, 0, lambda cell: {(algebra.unit, self.base): 1}),
            Map(self.complex, self.complex, 1, self._homotopy),
        )

    @abstractmethod
    def generators(self, degree: int) -> Sequence[Generator]:
        """Return the generators of one degree."""

    @abstractmethod
    def degree(self, generator: Generator) -> int:
        """Return the degree of a generator."""

    @abstractmethod
    def boundary(self, generator: Generator) -> Chain:
        """Return the boundary of a generator."""

    @abstractmethod
    def _homotopy(self, chain: Chain) -> Chain:
        """Return the contracting homotopy of ``chain``."""

    def multiple(self, a: Cell, chain: Chain) -> Chain:
        """Return a cell of the algebra times a chain."""
        product = self.algebra.product
        return collect(((ab, x), value * c) for (b, x), value in chain.items() for ab, c in product(a, b).items())

    def generator_complex(self) -> Complex:
        """Return the complex on the generators: the resolution divided by the action of the algebra."""

        def boundary(generator: Generator) -> Chain:
            augmentation = self.algebra.augmentation
            return collect((x, augmentation(a) * value) for (a, x), value in self.boundary(generator).items())

        return Complex(self.degree, boundary, self.generators, self.complex.modulus)

    def _augmentation(self, chain: Chain) -> Chain:
        augmentation = self.algebra.augmentation
        return collect(((), augmentation(a) * value) for (a, x), value in chain.items() if x == self.base)

    def _cells(self, degree: int, below: int | None = None) -> Iterator[Cell]:
        """Yield the cells of ``degree``, or only those whose generator has a degree ``below`` the given one."""
        for k in range(degree + 1 if below is None else below):
            for a in self.algebra.complex.basis(degree - k):
                yield from ((a, x) for x in self.generators(k))

    def _cell_boundary(self, cell: Cell) -> Chain:
        a, x = cell
        ring = self.algebra.complex
        boundary = {(b, x): value for b, value in ring.differential.on_cell(a).items()}
        add_multiple(boundary, self.multiple(a, self.boundary(x)), sign(ring.degree(a)))
        return boundary
