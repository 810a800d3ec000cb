"""The generic profile, with its lines for Grid Engine, against a real one."""

import getpass
import os
import re
import shutil
from contextlib import suppress
from signal import SIGKILL

import psutil
import pytest
import xarray as xr
from daemons import ask
from one_node_grid_engine import one_node_grid_engine
from project import CHECKOUT, HERDLAB, Project

from herdlab import run_study

pytestmark = pytest.mark.slurm

COMMAND = [*HERDLAB, "run", "study.yaml", "--profile", "mine", "--"]
OFTEN = ("--seconds-between-status-checks", "1")


@pytest.fixture(scope="module")
def grid_engine():
    with one_node_grid_engine():
        yield


@pytest.fixture
def project(tmp_path, grid_engine):
    """With a copy of the profile, adapted as its comments say."""
    project = Project(tmp_path)
    file = shutil.copytree(CHECKOUT / "config/profiles/generic", tmp_path / "mine") / "config.yaml"
    common, _, submitting = file.read_text().partition("cluster-generic-submit-cmd")
    file.write_text(common + re.sub(r"(?m)^# ", "", submitting.partition("# For SGE:\n")[2]))
    return project


def test_a_lattice_study_compiles_and_draws_within_its_limit_on_memory(project):
    keys = {"model": "group_hunting.lattice", "parameters": {"L": 16, "steps": 100}}
    keys |= {"sweep": {"alpha": [0.6, 0.7]}}
    project.write(study=keys | {"model_file": None, "figures": None})
    project.variables["NUMBA_CACHE_DIR"] = str(project.folder / "cache")
    project.run([*COMMAND, *OFTEN, "--retries", "0"])
    xr.testing.assert_identical(project.data("study"), run_study(keys))
    assert project.layout.report.exists()


def test_a_job_that_is_killed_outright_goes_on_from_its_checkpoint(project):
    def kill():
        walk = psutil.Process(int(project.gate.with_suffix(".reached").read_text()))
        shepherd = next(p for p in walk.parents() if "shepherd" in p.name())
        for process in shepherd.children(recursive=True):
            with suppress(ProcessLookupError):
                os.kill(process.pid, SIGKILL)

    project.survive([*COMMAND, "a/data.nc", *OFTEN], kill)


def test_a_deleted_job_does_so_too(project):
    project.survive([*COMMAND, "a/data.nc", *OFTEN], lambda: ask("qdel", "-u", getpass.getuser()))
