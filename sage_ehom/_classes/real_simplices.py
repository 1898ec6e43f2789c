"""Classes on the real simplices of a Borel construction, as users write them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache, partial
from itertools import product
from random import Random
from typing import Any

from sage.modules.free_module_element import vector
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from .._runtime.progress import pulse
from .._simplicial.groups import Classifying, Nerve
from ..chains._complexes import Cell, Chain
from ..groups._input import read_coordinate, read_list, require_list, require_pair
from ..groups.circle_module import read_fraction
from ..groups.coordinate_group import CoordinateElement
from ..linear_algebra._sparse import LazyMatrix, Vector, add_multiple, by_left_factor, normal_form, residue
from .classes import Classes, Coordinates, Precision
from .model import follow, is_degenerate, reverse
from .space import Space

# The docstring of ``from_simplices`` gives these two numbers.
_MOST_SIMPLICES = 20000
_SAMPLES = 100


class RealClasses:
    """The passage between the coordinates of classes and chains or cochains on real simplices."""

    _ring = ZZ

    def __init__(self, classes: Classes) -> None:
        construction, coefficients, degree = classes.construction, classes.coefficients, classes.degree
        self._classes, self._space, self._group = classes, construction.space, construction.group
        self._coefficients, self._degree, self._orders = coefficients, degree, coefficients.orders
        if classes.precision is not Precision.INTEGERS:
            construction.require_general(degree)
        self._path, model = construction.to_simplices(degree)
        self._stage = model.stage(coefficients, degree)
        self._realize = LazyMatrix(lambda cell: coefficients.on(model.realize(cell[0]), cell[1]))
        self._read = LazyMatrix(lambda cell: coefficients.on(model.read(cell[0]), cell[1]))
        self._is_degenerate = partial(is_degenerate, self._space.simplices)
        self._elements = self._group.elements
        self._motion = cache(lambda g: self._space.motion(self._elements[g]))

    def _there(self, coordinates: list[int]) -> Chain:
        (moved,) = follow(
            self._path, self._coefficients, self._degree, self._classes.raised(Precision.INTEGERS, [coordinates])
        )
        return self._stage.classes.representative(moved)

    def _lowered(self, classes: list[list[int]]) -> Sequence[Coordinates]:
        general = follow(reverse(*self._path), self._coefficients, self._degree, classes)
        return self._classes.lowered(Precision.INTEGERS, general)

    def _back(self, cycle: Chain) -> list[int]:
        return list(self._lowered([self._stage.classes.coordinates(cycle)])[0])

    def _read_simplex(self, steps: Any, x: Any) -> Cell:
        group, cell = self._group, self._space.simplex_of(x)
        permutations = list(map(group.permutation, require_list(steps, "the steps in the group are a list")))
        if any(g not in group.finite for g in permutations):
            raise ValueError(f"the elements {steps} are not all in the subgroup")
        if not len(permutations) == self._space.simplices.dimension(cell) == self._degree:
            raise ValueError(f"a simplex needs {self._degree} elements of the group and a simplex of that dimension")
        return tuple(map(group.finite.number, permutations)), cell

    def _write_simplex(self, simplex: Cell) -> tuple[Any, Any]:
        return tuple(self._elements[g] for g in simplex[0]), self._space.element(simplex[1])

    def _text(self, simplex: Cell) -> str:
        return str(self._write_simplex(simplex))

    def _read_value(self, value: Any) -> Vector:
        entries = read_list(value.vector() if isinstance(value, CoordinateElement) else value) or [value]
        if len(entries) != self._coefficients.size:
            raise ValueError(f"a coefficient has {self._coefficients.size} coordinates, but {value} is given")
        return dict(enumerate(map(self._read_entry, entries, self._orders)))

    def _read_entry(self, entry: Any, order: int) -> Any:
        return read_coordinate(entry, order, "a coefficient")

    def _write_value(self, value: Vector) -> Any:
        entries = [value.get(i, 0) % m if m else value.get(i, 0) for i, m in enumerate(self._orders)]
        numbers = [self._ring(x.numerator) / x.denominator for x in entries]
        return self._ring(numbers[0]) if len(numbers) == 1 else vector(self._ring, numbers, immutable=True)

    def cycle(self, coordinates: list[int]) -> dict[Any, Any]:
        """Return a cycle in a homology class."""
        chain = self._realize.apply(self._stage.lift.apply(self._there(coordinates)))
        parts = by_left_factor(normal_form(chain, self._coefficients.order))
        return {self._write_simplex(simplex): self._write_value(value) for simplex, value in parts.items()}

    def cocycle(self, coordinates: list[int]) -> Callable[[Any, Any], Any]:
        """Return a cocycle in a cohomology class."""
        return self._function(self._there(coordinates))

    def _function(self, small: Chain) -> Callable[[Any, Any], Any]:
        def cocycle(steps: Any, x: Any) -> Any:
            simplex = self._read_simplex(steps, x)
            indices = range(0 if self._is_degenerate(simplex) else self._coefficients.size)
            chains = (self._stage.project.apply(self._read.column((simplex, i))) for i in indices)
            values = (sum(small.get(cell, 0) * entry for cell, entry in chain.items()) for chain in chains)
            return self._write_value(dict(enumerate(values)))

        return cocycle

    def _faces(self, cell: Cell) -> Chain:
        """Return the boundary with its degenerate terms."""
        (word, x), i = cell
        group, faces = self._group.finite.table, self._space.simplices.face
        total: Chain = {}
        for k in range(len(word) + 1 if word else 0):
            g, face = 0 if k else word[0], faces(x, k)
            merged = (group.product(word[k - 1], word[k]),) if 0 < k < len(word) else ()
            face = self._motion(group.inverse(g))(face) if g else face
            simplex = (*word[: max(k - 1, 0)], *merged, *word[k + 1 :]), face
            add_multiple(total, self._coefficients.on({(g, simplex): (-1) ** k}, i))
        return total

    def class_of_cycle(self, given: Any) -> list[int]:
        """Return the class of a cycle."""
        if not isinstance(given, Mapping):
            raise TypeError(f"a cycle is a dict from simplices to coefficients, not {given!r}")
        chain: Chain = {}
        for key, value in given.items():
            simplex = self._read_simplex(*require_pair(key, "a simplex is a pair of group elements and a simplex"))
            if not self._is_degenerate(simplex):
                add_multiple(chain, {(simplex, i): entry for i, entry in self._read_value(value).items()})
        for face, _ in normal_form(LazyMatrix(self._faces).apply(chain), self._coefficients.order):
            if not self._is_degenerate(face):
                raise ValueError(f"the chain is not a cycle: its boundary contains {self._text(face)}")
        return self._back(self._stage.small.project(self._read.apply(chain)))

    def class_of_cocycle(self, given: Any, check: bool) -> list[int]:
        """Return the class of a normalized cocycle."""
        return self._back(self._small_cocycle(given, check))

    def _small_cocycle(self, given: Any, check: bool) -> Chain:
        if not callable(given):
            raise TypeError(f"a cocycle is a function of group elements and a simplex, not {given!r}")
        values = cache(lambda simplex: self._read_value(given(*self._write_simplex(simplex))))
        small, used = {}, []
        for cell in self._stage.cells:
            chain = self._realize.apply(self._stage.lift.column(cell))
            small[cell] = sum(entry * values(simplex)[i] for (simplex, i), entry in chain.items())
            used += [simplex for simplex, i in chain if values(simplex)[i]]
        if check and self._degree >= 0:
            for simplex in _tried_simplices(self._space, self._group.finite.order, self._degree + 1, used):
                self._check_coboundary(values, simplex)
        if not self._stage.is_cocycle(small, self._orders):
            raise ValueError("the function is not a cocycle: its coboundary is not zero on a cell of the model")
        return small

    def _check_coboundary(self, values: Callable[[Cell], Vector], simplex: Cell) -> None:
        pulse()
        for i, order in enumerate(self._orders):
            faces = self._faces((simplex, i))
            for face, j in faces:
                if residue(values(face)[j], self._orders[j]) and self._is_degenerate(face):
                    raise ValueError(f"the function does not vanish on the degenerate simplex {self._text(face)}")
            if residue(sum(entry * values(face)[j] for (face, j), entry in faces.items()), order):
                raise ValueError(f"the function is not a cocycle: its coboundary is not zero on {self._text(simplex)}")


class RealCharacters(RealClasses):
    """The same for the characters of homology classes, whose cocycles have values in the circle."""

    _ring = QQ

    def __init__(self, classes: Classes) -> None:
        super().__init__(classes)
        self._orders = (1,) * classes.coefficients.size

    def _read_entry(self, entry: Any, order: int) -> Any:
        return read_fraction(entry)

    def character_cocycle(self, character: Callable[[Coordinates], Fraction]) -> Callable[[Any, Any], Any]:
        """Return a cocycle with these values on the homology classes."""
        retracted = self._lowered([self._stage.classes.retraction({cell: 1}) for cell in self._stage.cells])
        small: dict[Cell, Any] = dict(zip(self._stage.cells, map(character, retracted)))
        return self._function(small)

    def character_of(self, given: Any, check: bool) -> list[Fraction]:
        """Return the values of a cocycle on the generators of homology."""
        small, cycles = self._small_cocycle(given, check), map(self._there, self._classes.generators())
        return [Fraction(sum(c * small[cell] for cell, c in cycle.items())) for cycle in cycles]


def _tried_simplices(space: Space, order: int, dimension: int, used: list[Cell]) -> Iterator[Cell]:
    """
    Yield all simplices of one dimension if they are few, and otherwise a sample that is always the same.

    The group has the given ``order``. The class was read from the simplices ``used``, of one dimension less.
    """
    simplices, limit = space.simplices, _MOST_SIMPLICES // order**dimension
    if limit and simplices.chains.is_locally_finite and space.count_simplices(dimension, limit) <= limit:
        yield from product(product(range(order), repeat=dimension), simplices.simplices(dimension))
        return
    random = Random(0)
    for _ in range(_SAMPLES):
        yield tuple(random.randrange(order) for _ in range(dimension)), simplices.random_simplex(dimension, random)
    # Chance would miss a function that is zero nearly everywhere, so some simplices get one in use as their face 0.
    if used and isinstance(simplices, Nerve | Classifying):
        for word, x in random.choices(used, k=_SAMPLES):
            yield (0, *word), (simplices.random_simplex(dimension, random)[0], *x)
