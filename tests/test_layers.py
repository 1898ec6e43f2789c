"""A layer imports only from itself and from the layers before it."""

import ast
import re
from graphlib import TopologicalSorter
from pathlib import Path

import sage_ehom

LAYERS = ["_runtime", "_saving", "linear_algebra", "chains", "_resolutions", "groups", "_borel", "dg_algebra", "models"]
LAYERS += ["_simplicial", "_routes", "_classes", "spaces", "homotopy"]
PACKAGE = Path(sage_ehom.__file__).parent


def imported_layers(path):
    package = path.relative_to(PACKAGE.parent).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.ImportFrom):
            start = package[: len(package) + 1 - node.level] if node.level else ()
            names = [".".join([*start, *filter(None, [node.module]), alias.name]) for alias in node.names]
        elif isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        else:
            continue
        yield from (name.split(".")[1] for name in names if name.startswith("sage_ehom."))


def test_imports_follow_the_layers():
    files = list(PACKAGE.glob("*/**/*.py"))
    assert files
    for path in files:
        allowed = LAYERS[: LAYERS.index(path.relative_to(PACKAGE).parts[0]) + 1]
        # The methods of a module that ask for homology need a point, which is a space.
        allowed += ["spaces"] * (path.name == "gmodule_homology.py")
        # The methods that ask for the homotopy groups of a space, and for the higher obstructions to an embedding.
        allowed += ["homotopy"] * (path.name in ("equivariant_space.py", "van_kampen.py"))
        assert set(imported_layers(path)) <= set(allowed), path


def test_dg_algebra_has_one_order():
    """Only a method that makes an object of a later class, mostly a subclass, imports against it."""
    graph, late = {}, set()
    for path in (PACKAGE / "dg_algebra").glob("*.py"):
        tree = ast.parse(path.read_text())
        graph[path.stem] = {node.module for node in tree.body if isinstance(node, ast.ImportFrom) and node.level == 1}
        inner = (node for f in ast.walk(tree) if isinstance(f, ast.FunctionDef) for node in ast.walk(f))
        late |= {(path.stem, node.module) for node in inner if isinstance(node, ast.ImportFrom)}
    TopologicalSorter(graph).prepare()
    assert late == {
        *(("algebra", name) for name in ("arrow_category", "free_extension", "r_infinity")),
        *[("module", "bar"), ("morphism", "reduction"), ("reduction", "transfer")],
    }


def private_names(layer):
    """Return the private attributes that a layer defines, and those that it reads on an object other than ``self``."""
    defined, read = set(), set()
    for path in (PACKAGE / layer).glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.FunctionDef):
                defined.add(node.name)
            elif isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
                defined.add(node.attr)
            elif isinstance(node, ast.Attribute) and ast.unparse(node.value) not in ("self", "super()"):
                read.add(node.attr)
    return defined, {name for name in read if name.startswith("_") and not name.endswith("_")}


def test_spaces_read_no_private_attribute_of_a_lower_layer():
    defined, read = private_names("spaces")
    lower = set().union(*(private_names(layer)[0] for layer in LAYERS[: LAYERS.index("spaces")]))
    # Groups of classes and their elements inherit the first names. Spaces use the last ones too, but only on ``self``.
    own = (defined | {"_coordinates", "_coordinates_of", "_element", "_orders"}) - {"_group", "_module"}
    assert read & lower - own == set()


def test_only_one_module_takes_the_loops_that_are_not_compiled():
    users = [
        path.name for path in PACKAGE.rglob("*.py") if re.search(r"import _loops|\._loops import", path.read_text())
    ]
    assert users == ["_sparse.py"]
