"""The global names of a doctest: those of whichever Sage is installed."""

from importlib import import_module

from sage_ehom._bootstrap import top_levels

for _module in map(import_module, top_levels()):
    globals().update({name: value for name, value in vars(_module).items() if not name.startswith("_")})
