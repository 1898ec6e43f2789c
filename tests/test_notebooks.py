"""The notebooks run, and give the text that they show."""

import pytest

from support import TESTS

NOTEBOOKS = sorted((TESTS.parent / "docs" / "notebooks").glob("*.ipynb"))


def results(notebook):
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", []))
    return [output.data["text/plain"] for output in outputs if output.output_type == "execute_result"]


@pytest.mark.long
@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_runs(path):
    nbclient, nbformat = pytest.importorskip("nbclient"), pytest.importorskip("nbformat")
    notebook = nbformat.read(path, as_version=4)
    shown = results(notebook)
    nbclient.NotebookClient(notebook, timeout=600, resources={"metadata": {"path": str(TESTS.parent)}}).execute()
    assert shown and results(notebook) == shown
