"""The space groups and the wallpaper groups by their numbers and names. The operations are spglib's."""

import re
import warnings
from functools import cache
from typing import Any

from sage.matrix.constructor import matrix
from sage.matrix.special import identity_matrix
from sage.rings.rational_field import QQ

from ._matrices import Matrix

_SETTINGS = 530
# Every translation in the Tables is a multiple of this.
_DENOMINATOR = 24
# A wallpaper group is the space group with its full symbol that leaves the last coordinate alone.
_PLANE_SYMBOLS = {
    "p1": "P1", "p2": "P112", "p211": "P112", "pm": "Pm11", "p1m1": "Pm11", "pg": "Pb11", "p1g1": "Pb11",
    "cm": "Cm11", "c1m1": "Cm11", "pmm": "Pmm2", "p2mm": "Pmm2", "pmg": "Pma2", "p2mg": "Pma2", "pgg": "Pba2",
    "p2gg": "Pba2", "cmm": "Cmm2", "c2mm": "Cmm2", "p4": "P4", "p4m": "P4mm", "p4mm": "P4mm", "p4g": "P4bm",
    "p4gm": "P4bm", "p3": "P3", "p3m1": "P3m1", "p31m": "P31m", "p6": "P6", "p6m": "P6mm", "p6mm": "P6mm",
}  # fmt: skip
_SUBSCRIPTS = str.maketrans("₁₂₃₄₅₆−", "123456-")


def _spglib() -> Any:
    try:
        import spglib
    except ImportError:
        raise ImportError(
            "space groups by number or name need spglib: install sage_ehom[crystals], or give the generators"
        ) from None
    return spglib


def _spelling(name: str) -> str:
    """Return a symbol without the marks that people may leave out, and with each bar as a minus sign."""
    name = re.sub(r"\\(?:bar|overline)\s*\{?(\d)\}?|(\d)(?:[\u0304\u0305]|bar)", r"-\1\2", name.translate(_SUBSCRIPTS))
    return re.sub(r"[\s_(){}$]", "", name)


@cache
def _settings() -> dict[Any, int]:
    """Return spglib's first setting for each number and each spelling."""
    found: dict[Any, int] = {}
    for setting in range(1, _SETTINGS + 1):
        own = _spglib().get_spacegroup_type(setting)
        data = vars(own) if hasattr(own, "number") else own
        texts = [data["international_short"], data["international_full"], *data["international"].split("=")]
        for key in data["number"], data["schoenflies"], *map(_spelling, texts):
            found.setdefault(key, setting)
    for name, setting in list(found.items()):
        if isinstance(name, str) and name[0] in "PFI" and re.fullmatch(r".[a-z]-3[a-z]?", name):
            # Older tables write the cubic groups without the bar.
            found.setdefault(name.replace("-", ""), setting)
        if isinstance(name, str) and name[0] in "AC" and "e" in name:
            # They also name one of the two directions of a double glide.
            found.update({old: found.get(old, setting) for old in [name.replace("e", "a" if name[0] == "C" else "b")]})
    return found


def named_generators(name: Any) -> list[Matrix]:
    """Return affine matrices that generate a group. A symbol in lower case is a wallpaper group, if there is one."""
    key = _spelling(name.partition(":")[0]) if isinstance(name, str) else int(name)
    size = 2 if key in _PLANE_SYMBOLS else 3
    if isinstance(key, str):
        key = int(key) if key.isdigit() else _PLANE_SYMBOLS.get(key) or key.capitalize()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        if key not in _settings():
            raise ValueError(
                f"{name!r} is not the number or the symbol of a space group, such as 227, 'Fd-3m' or 'p4g'"
            )
        data = _spglib().get_symmetry_from_database(_settings()[key])
    one = identity_matrix(QQ, size + 1)
    maps = [one + matrix(QQ, size + 1, size + 1, {(i, size): 1}) for i in range(size)]
    for linear, shift in zip(data["rotations"].tolist(), data["translations"].tolist()):
        rows = [[*linear[i][:size], QQ(round(shift[i] * _DENOMINATOR)) / _DENOMINATOR] for i in range(size)]
        maps.append(matrix(QQ, [*rows, one[size]]))
    return maps
