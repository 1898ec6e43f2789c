"""Each way of installing gives a package that runs the main job outside the checkout. This needs the network."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support import TESTS

pytestmark = pytest.mark.long

ROOT = TESTS.parent
DEBIAN_PYTHON = "/usr/bin/python3"

MAIN_JOB = """
import sys, warnings
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    import sage_ehom
from sage.groups.perm_gps.permgroup_named import CyclicPermutationGroup
assert sage_ehom.__file__.startswith(sys.prefix)
G = CyclicPermutationGroup(2)
K = sage_ehom.EilenbergMacLaneSpace(sage_ehom.GModule(G, [4], {G.gen(): [[-1]]}), 2)
print(K.equivariant_homology(4), sum("without its compiled code" in str(w.message) for w in caught))
"""


def run(*command, cwd, **variables):
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("SAGE", "PYTHON"))}
    result = subprocess.run(
        list(map(str, command)), cwd=cwd, env=environment | variables, capture_output=True, text=True
    )
    assert result.returncode == 0, result.stdout[-2000:] + result.stderr[-2000:]
    return result.stdout


@pytest.fixture(scope="module")
def sources(tmp_path_factory):
    """A wheel, an sdist and a git URL of the committed state."""
    if not (ROOT / ".git").exists():
        pytest.skip("this is not a git checkout")
    folder = tmp_path_factory.mktemp("sources")
    run("git", "clone", "--quiet", ROOT, "clone", cwd=folder)
    run(sys.executable, "-m", "venv", "builder", cwd=folder)
    run("builder/bin/pip", "install", "build", cwd=folder)
    run("builder/bin/python", "-m", "build", "--outdir", "dist", "clone", cwd=folder)
    (wheel,), (sdist,) = folder.glob("dist/*.whl"), folder.glob("dist/*.tar.gz")
    return {"wheel": wheel.as_uri(), "sdist": sdist.as_uri(), "git": f"git+file://localhost{folder / 'clone'}"}


@pytest.fixture(scope="module", params=["passagemath extra", "passagemath-standard", "Debian"])
def host(request, tmp_path_factory):
    """A venv, and the requirement to install into it."""
    folder = tmp_path_factory.mktemp("host")
    if request.param == "Debian":
        if not Path("/usr/lib/python3/dist-packages/sage").exists():
            pytest.skip("Debian's Sage is not installed")
        run(DEBIAN_PYTHON, "-m", "venv", "--system-site-packages", "env", cwd=folder)
    else:
        run(sys.executable, "-m", "venv", "env", cwd=folder)
    if request.param == "passagemath-standard":
        run("env/bin/pip", "install", "--prefer-binary", "passagemath-standard", cwd=folder)
    yield folder, "sage_ehom[passagemath]" if request.param == "passagemath extra" else "sage_ehom"
    shutil.rmtree(folder)


@pytest.mark.parametrize(
    ("source", "has_compiler"), [("wheel", True), ("sdist", True), ("git", True), ("sdist", False)]
)
def test_an_install_runs_the_main_job(source, has_compiler, host, sources):
    folder, requirement = host
    variables = {} if has_compiler else {"CC": "false", "CXX": "false", "PIP_NO_CACHE_DIR": "1"}
    run("env/bin/pip", "uninstall", "--yes", "sage_ehom", cwd=folder)
    run("env/bin/pip", "install", f"{requirement} @ {sources[source]}", cwd=folder, **variables)
    assert run("env/bin/python", "-c", MAIN_JOB, cwd=folder) == f"C2 x C8 {int(not has_compiler)}\n"
