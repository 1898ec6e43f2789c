"""Groups of affine maps with rational entries: their lattices, their point groups and their cocycles."""

import re
from fractions import Fraction
from typing import Any, NamedTuple

from sage.groups.matrix_gps.finitely_generated import MatrixGroup
from sage.libs.gap.element import GapElement
from sage.libs.gap.libgap import libgap
from sage.matrix.constructor import matrix
from sage.matrix.special import identity_matrix
from sage.modules.free_module_element import vector
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Matrix as SageMatrix

from .._resolutions.group_ring import GroupTable
from .._runtime.interrupts import shielded
from .._runtime.progress import pulse
from ._gap import from_gap, long_call
from ._input import read_entries, read_list
from ._matrices import Matrix, hermite_basis, immutable, short_basis

_TERM = re.compile(r"([+-]?)(\d+(?:/\d+|\.\d+)?)?\*?([a-z]\d*)?(?:/(\d+))?")
# A decimal with more digits is probably a rounded third or sixth.
_LARGEST_DECIMAL_DENOMINATOR = 16


def _rational(entry: Any) -> Any:
    entry = from_gap(entry)
    try:
        if isinstance(entry, str | Fraction):
            value = Fraction(entry)
            is_exact = "." not in str(entry)
        elif isinstance(entry, float) or not getattr(entry, "parent", lambda: ZZ)().is_exact():
            value, is_exact = Fraction(float(entry)), False
        else:
            return QQ(entry)
        if is_exact or _LARGEST_DECIMAL_DENOMINATOR % value.denominator == 0:
            return QQ((value.numerator, value.denominator))
    except (TypeError, ValueError, ZeroDivisionError):
        pass
    raise ValueError(f"the entry {entry!r} is not an exact rational; choose a basis in which the maps are rational")


def _from_text(text: str) -> Matrix:
    """Return the matrix of a map such as ``"-x, y+1/2, -z"``."""
    rows = re.sub(r"\s", "", text.lower().replace("−", "-")).strip("()").split(",")
    size = len(rows)
    names = {f"x{i + 1}": i for i in range(size)} | dict(zip("xyzw", range(size)))
    result = matrix(QQ, size + 1, size + 1, {(size, size): 1}, sparse=False)
    for i, row in enumerate(rows):
        for term in re.findall(r"[+-]?[^+-]*", row)[:-1] or [""]:
            match = _TERM.fullmatch(term)
            if not match or not (match[2] or match[3]) or (match[3] and match[3] not in names):
                raise ValueError(f"{text!r} is not an affine map such as '-x, y+1/2, -z': {term!r} cannot be read")
            factor = _rational(match[2] or 1) * _rational(f"{match[1]}1/{match[4] or 1}")
            result[i, names.get(match[3], size)] += factor
    return result


def _rational_matrix(given: Any) -> Matrix:
    height, width, entries = read_entries(given, "a generator")
    return matrix(QQ, height, width, {place: _rational(entry) for place, entry in entries.items()}, sparse=False)


def _from_pair(given: Any) -> Matrix | None:
    """Return the matrix of a pair of a linear map and a translation, if this is one."""
    if not isinstance(given, list | tuple) or len(given) != 2:
        return None
    if not isinstance(given[0], SageMatrix) and not any(map(read_list, read_list(given[0]) or ())):
        return None
    linear, shift = _rational_matrix(given[0]), list(map(_rational, read_list(given[1]) or ()))
    if not linear.is_square() or len(shift) != linear.nrows():
        raise ValueError(f"a pair must be a square matrix and a translation of its size, not {given!r}")
    return linear.augment(vector(QQ, shift)).stack(vector(QQ, [0] * len(shift) + [1]))


@shielded
def read_affine_maps(given: Any) -> list[Matrix]:
    """Return generators as matrices that act on columns. Strings, as in the Tables, imply the unit translations."""
    if isinstance(given, GapElement):
        given = list(given.GeneratorsOfGroup() if given.IsGroup() else given)
    items = list(given.gens()) if hasattr(given, "gens") else read_list(given)
    if not items:
        raise TypeError(f"expected a list of affine maps, or the number or the name of a space group, not {given!r}")
    fixed = [_from_text(item) if isinstance(item, str) else _from_pair(item) for item in items]
    plain = [_rational_matrix(item) for item, own in zip(items, fixed) if own is None]
    maps = [own for own in fixed if own is not None]
    size = (maps + plain)[0].nrows()
    if size < 2 or any(own.dimensions() != (size, size) for own in maps + plain):
        raise ValueError("the generators must be affine maps of one space: square matrices of one size, at least 2")
    one = identity_matrix(QQ, size)
    if any(own[-1] != one[-1] for own in plain):
        # GAP's Cryst acts on rows.
        plain = [own.transpose() for own in plain]
    if any(own[-1] != one[-1] for own in plain):
        raise ValueError("the matrices are not affine: all last rows, or all last columns, must be (0, ..., 0, 1)")
    if any(not own.is_invertible() for own in maps + plain):
        raise ValueError("a generator is not invertible")
    has_lattice = any(own != one and own[:, :-1] == one[:, :-1] and own.denominator() == 1 for own in maps)
    if all(isinstance(item, str) for item in items) and not has_lattice:
        maps += [one + matrix(QQ, size, size, {(i, size - 1): 1}) for i in range(size - 1)]
    return maps + plain


class SpaceGroupData(NamedTuple):
    """A ``basis`` of the lattice as columns; in that basis, the point group and a translation for each matrix."""

    basis: Matrix
    generators: list[Matrix]
    translations: dict[Matrix, Any]


@shielded
def space_group_data(maps: list[Matrix]) -> SpaceGroupData:
    """Return the lattice and the point group of a discrete and cocompact group, or say why it is not one."""
    size = maps[0].nrows() - 1
    pairs = [(immutable(own[:size, :size]), own.column(size)[:size]) for own in maps]
    if any(linear.charpoly(algorithm="generic").denominator() != 1 for linear, _ in pairs) or not long_call(
        libgap.IsFinite, MatrixGroup([linear for linear, _ in pairs]).gap()
    ):
        raise ValueError("the group is not a discrete group of isometries: its linear parts generate an infinite group")
    # By Schreier's lemma the differences of two maps with one linear part span the translations.
    one = immutable(identity_matrix(QQ, size))
    shifts, differences = {one: vector(QQ, size)}, set()
    for linear in (found := [one]):
        pulse()
        for step, shift in pairs:
            product, moved = immutable(linear * step), shifts[linear] + linear * shift
            if product not in shifts:
                found.append(product)
            differences.add(tuple(moved - shifts.setdefault(product, moved)))
    spanning = matrix(QQ, sorted(differences)).transpose()
    basis = hermite_basis((spanning * spanning.denominator()).change_ring(ZZ)) / spanning.denominator()
    if basis.ncols() < size:
        raise ValueError(
            f"the group is not cocompact: its translations span {basis.ncols()} of {size} dimensions; "
            "give those of the lattice too"
        )
    if basis != one or any(abs(x) > 2 for linear, _ in pairs for x in linear.list()):
        form: Any = sum((moved := basis.inverse() * linear * basis).transpose() * moved for linear in found)
        basis *= short_basis(form.change_ring(ZZ))
    back = basis.inverse()
    integral = {linear: immutable((back * linear * basis).change_ring(ZZ)) for linear in found}
    translations = {integral[linear]: vector([x - x.floor() for x in back * shifts[linear]]) for linear in found}
    return SpaceGroupData(basis, _few_generators([integral[linear] for linear, _ in pairs]), translations)


def _few_generators(matrices: list[Matrix]) -> list[Matrix]:
    """Return those of some matrices that are not products of the earlier ones, or else the identity."""
    one, kept = immutable(matrices[0] ** 0), list[Matrix]()
    known: Any = {one}
    for given in matrices:
        if given not in known:
            kept.append(given)
            known = GroupTable(one, kept, lambda g, h: immutable(g * h)).numbers
    return kept or [one]
