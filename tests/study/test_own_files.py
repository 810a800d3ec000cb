"""A model of one's own, with modules and data beside it."""

import os
import sys

import pytest
from project import HERDLAB, Project

from herdlab import StudyError, run_study
from herdlab.models import registry

MODEL = """\
import numpy as np
from herdlab import Model, Parameter, Variable
{top}

def simulate(batch):
    {inside}
    return dict(y=np.array([share(x) for x in batch["x"]]))

OWN = Model(
    name="own", summary="", parameters=(Parameter("x", 1.0, "x"),),
    variables=(Variable("y", "y"),), simulate={simulate},
)
"""
SHARE = "def share(x):\n    return {} * x\n"
RATES = 'RATE = float(np.loadtxt("rates.csv"))\n'


@pytest.fixture
def project(tmp_path, monkeypatch):
    project = Project(tmp_path / "project")
    monkeypatch.chdir(project.folder)
    write(project, 1)
    return project


def write(project, *xs):
    project.write(a={"model": "own", "model_file": "own.py", "sweep": {"x": xs}})


def save(project, top="", inside="", simulate="simulate", **files):
    model = MODEL.format(top=top, inside=inside, simulate=simulate)
    for name, text in ({"own": model} | files).items():
        path = project.folder / f"{name.replace('__in__', '/')}.py"
        path.parent.mkdir(exist_ok=True)
        path.write_text(text)


def computed(project):
    """How many points a run computes, and its result."""
    return project.run_jobs().plan.studies["a"].missing, project.data().y.values.tolist()


@pytest.mark.parametrize(
    ("edited", "code"),
    [
        ("helpers", {"top": "from helpers import share"}),
        ("helpers", {"inside": "from helpers import share"}),
        ("deep", {"top": "from helpers import share", "helpers": "from deep import *"}),
        ("lib__in__deep", {"top": "from lib.deep import share"}),
        (
            "lib__in__deep",
            {"top": "from lib import share", "lib__in____init__": "from .deep import *"},
        ),
        (
            "deep",
            {
                "simulate": '"helpers:run"',
                "helpers": "import deep\ndef run(b): return dict(y=deep.share(b['x']))",
            },
        ),
    ],
)
def test_an_edit_to_a_helper_makes_the_results_stale(project, edited, code):
    for factor, expected in ((2, (1, [2])), (2, (0, [2])), (3, (1, [3])), (2, (0, [2]))):
        save(project, **code, **{edited: SHARE.format(factor)})
        assert computed(project) == expected


def test_two_projects_keep_their_helpers_apart(tmp_path):
    for factor in (2, 3):
        project = Project(tmp_path / str(factor))
        save(project, inside="from helpers import share", helpers=SHARE.format(factor))
    for factor in (2, 3, 2):
        data = run_study({"model": "own", "model_file": tmp_path / str(factor) / "own.py"})
        assert data.y == factor


def test_a_file_beside_the_model_hides_no_library(project):
    save(project, "import json, xarray\n" + SHARE.format(2), json="1 / 0", xarray="1 / 0")
    assert computed(project) == (1, [2])
    assert hasattr(sys.modules["xarray"], "Dataset")


def test_a_mistake_in_a_helper_names_its_file(project):
    save(project, "import helpers", helpers="def (")
    with pytest.raises(StudyError, match=r"SyntaxError.*helpers\.py, line 1"):
        project.plan()


def test_an_edit_to_data_makes_the_results_stale_and_a_log_does_not(project):
    save(project, RATES + 'open("log", "a").write("loaded")\n' + SHARE.format("RATE"))
    for rate, expected in ((2, (1, [2])), (2, (0, [2])), (3, (1, [3]))):
        (project.folder / "rates.csv").write_text(str(rate))
        assert computed(project) == expected


def test_data_that_the_check_cannot_find_stop_the_run_with_the_fix(project):
    save(project, RATES)
    with pytest.raises(StudyError, match=r"rates\.csv.*Path\(__file__\)"):
        project.plan()


def test_results_filed_under_the_model_file_alone_stand_until_the_data_change(project, monkeypatch):
    save(project, RATES + SHARE.format("RATE"))
    (project.folder / "rates.csv").write_text("2")
    os.utime("rates.csv", (1e9, 1e9))
    with monkeypatch.context() as first_release:
        hash_alone = registry.Registered.source_hash
        first_release.setattr(registry.Registered, "code_hash", hash_alone)
        project.run_jobs()
    write(project, 1, 2)
    assert computed(project) == (1, [2, 4])
    (project.folder / "rates.csv").write_text("3")
    assert computed(project) == (2, [3, 6])


@pytest.mark.slow
def test_jobs_see_the_data_and_cached_kernels_survive_a_move_and_an_edit(project, tmp_path):
    def run(project):
        project.run([*HERDLAB, "run", "study.yaml", "--", "a/data.nc"])
        return project.data().y.values.tolist()

    save(project, "import numba\n@numba.njit(cache=True)\n" + SHARE.format("RATE") + RATES)
    (project.folder / "rates.csv").write_text("2")
    assert run(project) == [2]
    moved = Project(project.folder.rename(tmp_path / "renamed"))
    write(moved, 1, 2)
    assert run(moved) == [2, 4]
    (moved.folder / "rates.csv").write_text("3")
    assert run(moved) == [3, 6]
