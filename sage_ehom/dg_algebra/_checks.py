"""The axioms of dgas, modules and linear maps. Each check raises a ``ValueError`` that names what fails."""

from collections.abc import Iterable, Sequence
from itertools import product

from ..chains._complexes import Cell, Map, sign
from ..chains._reductions import check_vanishing
from ..chains._words import Word
from ..linear_algebra._sparse import add_multiple
from ._categories import Category
from ._cobar import Cobar, act
from ._homotopy_maps import hom_differential
from ._modules import Module, StrictModule
from ._styles import Text


def check_algebra(algebra: Category, generators: Sequence[Cell], cells: Sequence[Cell], text: Text) -> None:
    """Check the unit, the Leibniz rule and associativity."""
    d, multiply = algebra.complex.differential, algebra.multiply
    one = dict.fromkeys(algebra.identities, 1)
    for r in (*algebra.identities, *cells):
        if not multiply(one, {r: 1}) == {r: 1} == multiply({r: 1}, one):
            raise ValueError(f"the unit does not fix {text(r, False)}")
    for r, s in product(generators, cells):
        pair, expected = f"{text(r, False)} and {text(s, False)}", multiply(d.on_cell(r), {s: 1})
        add_multiple(expected, multiply({r: 1}, d.on_cell(s)), sign(algebra.complex.degree(r)))
        if d(algebra.product(r, s)) != expected:
            raise ValueError(f"the Leibniz rule fails on {pair}")
        for t in cells:
            if multiply(algebra.product(r, s), {t: 1}) != multiply({r: 1}, algebra.product(s, t)):
                raise ValueError(f"the product is not associative on {pair} and {text(t, False)}")


def check_augmentation(algebra: Category, generators: Sequence[Cell], cells: Sequence[Cell], text: Text) -> None:
    """Check that the augmentation is a map of dgas."""
    for r, s in product(generators, cells):
        if algebra.augment(algebra.complex.differential.on_cell(s)):
            raise ValueError(f"the augmentation does not vanish on the boundary of {text(s, False)}")
        if algebra.augment(algebra.product(r, s)) != algebra.augmentation(r) * algebra.augmentation(s):
            raise ValueError(f"the augmentation is not multiplicative on {text(r, False)} and {text(s, False)}")


def check_action(module: Module, words: Iterable[Word], cells: Sequence[Cell], text: Text) -> None:
    r"""Check `[\partial, \rho] = \partial\rho` for generators, which includes `(rs)x = r(sx)` if they are strict."""
    algebra, complex, cobar = module.algebra, module.complex, Cobar(module.algebra)
    for word in words:
        action, name = module.operation(word), ",".join(text(r, False) for r in word)
        commutator = hom_differential(action, complex, complex)
        boundary = cobar.complex.differential(cobar.monomial((word,)))
        for x in cells:
            if any(module.object_of(y) != algebra.target(word[0]) for y in action.on_cell(x)):
                raise ValueError(f"the action of ({name}) does not end at its target")
            if commutator.on_cell(x) != act(module, boundary, {x: 1}):
                rule = "associativity" if len(word) == 2 and isinstance(module, StrictModule) else "the Leibniz rule"
                raise ValueError(f"{rule} fails for the action of ({name}) on the cell {x!r}")


def check_objects(f: Map, source: Module, target: Module, cells: Sequence[Cell]) -> None:
    """Check that a map keeps the objects of a category apart."""
    for x in () if source.algebra.has_one_object else cells:
        if any(target.object_of(y) != source.object_of(x) for y in f.on_cell(x)):
            raise ValueError(f"a map mixes the objects of the category, on the cell {x!r}")


def check_linear(f: Map, source: Module, target: Module, words: Iterable[Word], cells: Sequence[Cell]) -> None:
    r"""Check `\rho f x = (-1)^{|f||\rho|} f \rho x` for generators."""
    check_objects(f, source, target, cells)
    for word in words:
        before, after = source.operation(word), target.operation(word)
        check_vanishing({"r f = f r of a linear map": after @ f - sign(f.degree * before.degree) * (f @ before)}, cells)


def check_coordinates(module: StrictModule, scalars: Sequence[Cell], cells: Sequence[Cell]) -> None:
    """Check that the coordinates are an `R`-linear section of the action."""
    for x in cells:
        pairs = module.coordinates({x: 1})
        if module.act(pairs) != {x: 1}:
            raise ValueError(f"the coordinates of the cell {x!r} do not add up to it")
        for r in scalars:
            if module.coordinates(module.operation((r,)).on_cell(x)) != module.algebra.multiple(r, pairs):
                raise ValueError(
                    f"the coordinates are not linear on the cell {x!r}, so they do not show that the module is free"
                )
