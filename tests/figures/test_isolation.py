"""A user's environment changes no figure, and drawing changes nothing of the user's."""

import os
import subprocess
import sys

import pytest
import xarray as xr
from project import Project

from herdlab.figures.render import render
from herdlab.study.load import load

SETTINGS = "text.usetex: True\nbackend: QtAgg\nfont.family: serif\nsavefig.bbox: tight\n"
IN_A_SCRIPT = """
import os, sys, xarray, herdlab
herdlab.plot(xarray.load_dataset("results/a/data.nc")).savefig("own.png")
import matplotlib
assert "matplotlib.pyplot" not in sys.modules and matplotlib.rcParams["text.usetex"]
print(os.environ["MPLBACKEND"], matplotlib.get_backend(auto_select=False))
"""


@pytest.mark.slow
def test_every_user_gets_the_same_figure(tmp_path):
    project = Project(tmp_path)
    project.write(a={"figures": ["auto"]})
    # The first is read in the folder where a job starts, and the second cannot be read at all.
    (tmp_path / "matplotlibrc").write_text(SETTINGS)
    (tmp_path / "elsewhere").write_bytes("# réglages".encode("latin-1"))
    project.variables |= {
        "MPLBACKEND": "a_notebooks_backend",
        "MATPLOTLIBRC": str(tmp_path / "elsewhere"),
        "SOURCE_DATE_EPOCH": "today",
    }
    project.run(project.snakemake())
    assert project.layout.report.exists()
    files = render(load([project.file])["a"].figures[0], xr.load_dataset(project.layout.data("a")))
    for suffix, content in files.items():
        assert project.layout.figure("a", "figure", suffix).read_bytes() == content

    for asked, chosen in (("a_notebooks_backend", "QtAgg"), ("svg", "svg")):
        environment = os.environ | {"MPLBACKEND": asked}
        command = [sys.executable, "-c", IN_A_SCRIPT]
        said = subprocess.check_output(command, cwd=tmp_path, env=environment, text=True)
        assert said.split() == [asked, chosen]
        assert (tmp_path / "own.png").read_bytes() == files["png"]
