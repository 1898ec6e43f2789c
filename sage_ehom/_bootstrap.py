"""
Start Sage, whole or modular, before any of its modules is imported.

Importing one Sage module on its own runs into circular imports.
"""

from importlib import import_module
from importlib.util import find_spec

_MODULAR_TOP_LEVELS = ("sage.all__sagemath_groups", "sage.all__sagemath_graphs")
_ADVICE = "install it into a Sage, or with its 'passagemath' extra"


def top_levels() -> tuple[str, ...]:
    """Return the names of the modules that hold this Sage's global names."""
    if find_spec("sage") is None:
        raise ImportError(f"sage_ehom needs SageMath: {_ADVICE}")
    if find_spec("sage.all") is not None:
        return ("sage.all",)
    # Without FLINT, Sage's own homology is wrong and gives no error.
    for part in ("groups", "graphs", "pari", "flint"):
        if find_spec(f"sage.all__sagemath_{part}") is None:
            raise ImportError(f"sage_ehom needs passagemath-{part}: {_ADVICE}")
    return _MODULAR_TOP_LEVELS


for _name in top_levels():
    import_module(_name)
