"""The example notebook, run by a real kernel."""

import base64
import io
import json
import sys

import nbformat
import pytest
from manual_pages import CHECKOUT
from nbclient import NotebookClient
from PIL import Image

NOTEBOOK = CHECKOUT / "config" / "examples" / "from_python.ipynb"
AFTERWARDS = """
import sys
assert "matplotlib.pyplot" not in sys.modules
assert herdlab.run_study(study, out="results").risk.sel(group_size=16, capture=0.5) == 0.25
%matplotlib inline
herdlab.plot(cut, variables="x")
"""


@pytest.mark.slow
def test_the_notebook_runs_and_shows_each_figure_once(tmp_path, monkeypatch):
    # This Python, whichever kernels the user has installed, and sockets that are only files.
    kernel = tmp_path / "kernels" / "under-test"
    kernel.mkdir(parents=True)
    command = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    (kernel / "kernel.json").write_text(json.dumps({"argv": command, "display_name": "test"}))
    for name in ("JUPYTER_PATH", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"):
        monkeypatch.setenv(name, str(tmp_path))
    monkeypatch.delenv("MPLBACKEND", raising=False)
    monkeypatch.chdir(tmp_path)

    notebook = nbformat.read(NOTEBOOK, as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell(AFTERWARDS))
    client = NotebookClient(notebook, kernel_name=kernel.name, startup_timeout=600)
    client.km = client.create_kernel_manager()
    client.km.transport = "ipc"
    client.execute(cleanup_kc=True)

    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        shown = [output.data for output in cell.outputs if "data" in output]
        assert len(shown) == 1, cell.source
        if "herdlab.plot" in cell.source:
            picture = Image.open(io.BytesIO(base64.b64decode(shown[0]["image/png"])))
            assert len(set(picture.convert("L").tobytes())) > 50
        else:
            assert "<table" in shown[0]["text/html"]
