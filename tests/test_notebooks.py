import shutil

import nbformat
import pytest
from conftest import ROOT


def formats(notebook):
    outputs = [output for cell in notebook.cells if cell.cell_type == "code" for output in cell.outputs]
    assert [output for output in outputs if output.output_type == "stream" and output.name == "stderr"] == []
    return [sorted(output.get("data", {})) for output in outputs]


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda path: path.stem)
def test_a_walkthrough_runs_and_shows_what_is_committed(muskox, tmp_path, path):
    before = path.read_bytes()
    # A notebook runs in its own folder, and some write there.
    copy = shutil.copy(path, tmp_path)
    muskox("run", copy, "--output", "executed", "--static")
    assert (tmp_path / path.name).read_bytes() == before
    shown = formats(nbformat.read(tmp_path / "executed" / path.name, as_version=4))
    assert shown == formats(nbformat.read(path, as_version=4))
    assert "<script" not in path.read_text()
    assert len(before) < 400_000


def test_a_failing_cell_fails_the_run(muskox, tmp_path):
    cells = [nbformat.v4.new_code_cell(source) for source in ("1 + 1", 'market("absent.csv")', '"not reached"')]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / "a.ipynb")
    done = muskox("run", "a.ipynb", status=1)
    assert done.stdout == "2\n"
    assert "absent.csv does not exist" in done.stderr
    assert "is one of the inputs" in muskox("run", "a.ipynb", "--output", ".", status=2).stderr
