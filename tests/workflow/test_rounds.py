"""A refined study through the workflow, and the store that `run_study` shares with it."""

import pytest
import xarray as xr
from project import WALK, Project

from herdlab import StudyError, run_study
from herdlab.cli import main
from herdlab.workflow import lock

REFINED = {
    "sweep": {"drift": [0, 4, 8]},
    "replicates": 2,
    "refine": {"variable": "end", "threshold": 33, "levels": 3},
}


@pytest.fixture
def project(tmp_path, monkeypatch):
    project = Project(tmp_path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("WALK_CALLS", project.variables["WALK_CALLS"])
    return project


def test_cheap_rounds_share_a_job_and_only_a_further_level_is_computed_later(project):
    project.write(a=REFINED)
    project.run_jobs()
    assert len(project.calls()) == 2 * project.data().computed.sum() == 2 * (3 + 3)
    assert project.plan().outdated == ["report.html"]
    project.write(a=REFINED | {"refine": REFINED["refine"] | {"levels": 4}})
    project.run_jobs()
    assert len(project.calls()) == 2
    project.assert_right()


def test_points_that_the_store_happens_to_hold_change_nothing(project):
    project.write(b={"sweep": {"drift": {"start": 0, "stop": 8, "step": 0.5}}, "replicates": 2})
    project.run_jobs()
    project.write(a=REFINED)
    assert project.run_jobs().plan.studies["a"].missing == 0
    project.assert_right()


@pytest.mark.slow
def test_dear_rounds_become_jobs_and_go_on_after_a_kill(project):
    # The walk waits at the drift 9, which is the first point of the second round.
    keys = {"sweep": {"drift": [6, 12]}, "parameters": {"cost": 20}, "replicates": 2}
    project.write(a=keys | {"refine": {"variable": "end", "threshold": 100, "levels": 3}})
    project.gate.touch()
    with project.started(project.herdlab("--cores", "1")) as first:
        project.wait_at_gate(first)
    project.gate.unlink()
    project.run(project.herdlab())
    calls = project.calls()
    assert (len(calls), calls.count("9 from 5")) == (2 * (2 + 3), 1)
    assert len(list(project.layout.root.glob("a/logs/refine-*"))) == 3
    project.assert_right()
    assert "Nothing to be done" in project.run(project.snakemake())


@pytest.mark.parametrize("cores", [1, 3])
@pytest.mark.parametrize("keys", [{"sweep": {"drift": [1, 2, 3]}, "replicates": 2}, REFINED])
def test_python_and_the_command_use_each_other_s_points(project, keys, cores):
    expected = run_study(WALK | keys)
    everything = project.calls()
    xr.testing.assert_identical(run_study(WALK | keys, cores, out="results"), expected)
    assert project.calls() == everything
    assert main(["clean"]) == 0
    project.write(a=keys | {"replicates": 3})
    project.run_jobs()
    assert len(project.calls()) == len(everything) / 2
    run_study(WALK | keys | {"replicates": 3}, cores, out=project.layout.root)
    assert project.calls() == []


def test_an_interrupted_cell_keeps_its_finished_batches(project, monkeypatch):
    from herdlab.storage import keeper

    def compute_once(*arguments, compute=keeper.compute):
        monkeypatch.setattr(keeper, "compute", interrupt)
        return compute(*arguments)

    def interrupt(*arguments, compute=keeper.compute):
        monkeypatch.setattr(keeper, "compute", compute)
        raise KeyboardInterrupt

    monkeypatch.setattr(keeper, "compute", compute_once)
    study = WALK | {"sweep": {"drift": [1, 2, 3]}}
    with pytest.raises(KeyboardInterrupt):
        run_study(study, out="results")
    assert project.calls() == ["1 from 0", "2 from 0"]
    run_study(study, out="results")
    assert project.calls() == ["3 from 0"]


def test_a_folder_that_cannot_serve_is_named(project):
    for out, expected in (("walk_model.py/x", "is a file"), (True, "must be the path")):
        with pytest.raises(StudyError, match=f"out: .*{expected}"):
            run_study(WALK, out=out)
    with lock.held(project.layout), pytest.raises(OSError, match="another run holds the lock"):
        run_study(WALK, out="results")
