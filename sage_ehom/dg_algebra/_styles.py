"""What the user sees of the cells of a complex: their text, their labels and some samples."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, islice
from random import Random
from typing import Any

from ..chains._complexes import Cell, Chain, Complex, unchanged
from ..linear_algebra._printing import latex_of, printable

# The text of a cell, in LaTeX if the second argument is true.
Text = Callable[[Cell, bool], str]

SAMPLE_SIZE = 12
_SAMPLED_DEGREES = 4
_HIGHEST_SAMPLED_DEGREE = 32


@dataclass(frozen=True)
class Style:
    """
    The presentation of the cells of a complex.

    If the complex is known to be finite, ``dimension`` bounds its degrees.
    ``build`` makes a chain of what the user passes to the parent. ``label`` and
    ``cell`` translate between cells and the user's names for them.
    """

    text: Text
    find_samples: Callable[[], Iterable[Cell]]
    dimension: int | None = None
    build: Callable[..., Chain] | None = None
    label: Callable[[Cell], Any] = unchanged
    cell: Callable[[Any], Cell] = unchanged

    def read(self, label: Any) -> Cell:
        """Return the cell of a label that may have any shape."""
        try:
            return self.cell(label)
        except (TypeError, LookupError) as error:
            raise ValueError(f"{printable(label)!r} is not a cell of the complex") from error

    @cached_property
    def samples(self) -> list[Cell]:
        """The cells on which identities are checked."""
        return list(dict.fromkeys(self.find_samples()))


def label_text(label: Any, is_latex: bool) -> str:
    """Return the text of a label of the user's."""
    return latex_of(label) if is_latex else " ".join(str(printable(label)).split())


def numbered_text(cell: Cell, is_latex: bool) -> str:
    """Return the text of a pair of a degree and an index."""
    return ("e_{{{},{}}}" if is_latex else "e[{},{}]").format(*cell)


def factor_text(text: str) -> str:
    """Return a text as a factor of a tensor product."""
    return f"({text})" if any(symbol in text for symbol in ("⊗", r"\otimes")) else text


def tensor_text(left: str, right: str, is_latex: bool) -> str:
    """Return the text of a tensor product."""
    return left + (r" \otimes " if is_latex else " ⊗ ") + factor_text(right)


def product_text(factors: Iterable[str], is_latex: bool) -> str:
    """Return the text of a product, without the factors 1."""
    return (" " if is_latex else "*").join(factor for factor in factors if factor != "1") or "1"


def monomial_text(names: Iterable[str], is_latex: bool) -> str:
    """Return the text of a product, with a power for each run of one name."""
    power, counts = "{}^{{{}}}" if is_latex else "{}^{}", ((name, len(list(run))) for name, run in groupby(names))
    return product_text((name if count == 1 else power.format(name, count) for name, count in counts), is_latex)


def spread(cells: Sequence[Cell], count: int = SAMPLE_SIZE) -> list[Cell]:
    """Return at most ``count`` of the cells, evenly spaced."""
    return list(cells) if len(cells) <= count else [cells[i * len(cells) // count] for i in range(count)]


def listed_cells(complex: Complex, dimension: int | None) -> list[Cell]:
    """Return all the cells through ``dimension``, or without one a few from each of the lowest degrees."""
    if dimension is not None:
        return [cell for degree in range(dimension + 1) for cell in complex.basis(degree)]
    bases = filter(None, map(complex.basis, range(_HIGHEST_SAMPLED_DEGREE)))
    return [cell for basis in islice(bases, _SAMPLED_DEGREES) for cell in spread(basis)]


def drawn(draw: Callable[[Random], Cell | None], *pools: Sequence[Cell]) -> list[Cell]:
    """Return the same few cells every time, from a function that may miss and that draws from ``pools``."""
    rng = Random(0)
    attempts = (draw(rng) for _ in range(20 * SAMPLE_SIZE if all(pools) else 0))
    return list(islice((cell for cell in attempts if cell is not None), SAMPLE_SIZE))


def pair_style(left: Style, right: Style, text: Text, build: Callable[..., Chain] | None = None) -> Style:
    """Return the style of the cells that are pairs."""
    return Style(
        text,
        lambda: drawn(lambda rng: (rng.choice(left.samples), rng.choice(right.samples)), left.samples, right.samples),
        None if left.dimension is None or right.dimension is None else left.dimension + right.dimension,
        build,
        lambda cell: (left.label(cell[0]), right.label(cell[1])),
        lambda label: (left.cell(label[0]), right.cell(label[1])),
    )
