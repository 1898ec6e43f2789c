"""The Sphinx configuration:  make docs"""

from collections.abc import Iterator
from importlib import import_module
from inspect import isclass, isfunction
from pathlib import Path

import sage_ehom

project = "sage_ehom"
release = sage_ehom.__version__

extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.mathjax"]
exclude_patterns = ["_build"]
myst_heading_anchors = 3
highlight_language = "none"
html_theme_options = {"page_width": "1100px"}

# As in Sage's docstrings, single backquotes are mathematics.
default_role = "math"
mathjax3_config = {"tex": {"macros": {"ZZ": r"\mathbf{Z}", "QQ": r"\mathbf{Q}", "RR": r"\mathbf{R}"}}}
autodoc_default_options = {"members": True, "show-inheritance": True}
autodoc_member_order = "bysource"
autodoc_typehints = "none"


def methods_of_private_bases(name: str) -> Iterator[str]:
    """Yield the public methods that the classes of a module get from a base class that has no page."""
    for cls in vars(import_module(name)).values():
        for base in cls.__bases__ if isclass(cls) and cls.__module__ == name else ():
            if base.__module__.startswith("sage_ehom.") and "._" in base.__module__:
                for own, method in vars(base).items():
                    if isfunction(method) and not own.startswith("_") and "EXAMPLES::" in (method.__doc__ or ""):
                        yield f"{name}.{cls.__name__}.{own}"


def write_reference() -> None:
    """Write a page for each public module, which is one without a leading underscore in its path."""
    package, folder = Path(sage_ehom.__file__).parent, Path(__file__).parent / "reference"
    folder.mkdir(exist_ok=True)
    for page in folder.iterdir():
        page.unlink()
    for path in package.rglob("*.py"):
        parts = path.relative_to(package).with_suffix("").parts
        if not any(part.startswith("_") for part in parts):
            name = ".".join(parts)
            lines = [f"{name}\n{'=' * len(name)}", f".. automodule:: sage_ehom.{name}"]
            lines += [f".. automethod:: {method}" for method in methods_of_private_bases(f"sage_ehom.{name}")]
            (folder / f"{name}.rst").write_text("\n\n".join(lines) + "\n")


write_reference()
