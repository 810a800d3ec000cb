"""Kill a run, give the same command again, and get the data of an unbroken run."""

import os
from itertools import count
from signal import SIG_DFL, SIGINT, SIGKILL, signal

import pytest
import xarray as xr
from project import HERDLAB, PATIENCE, Project, has_ended, wait_until

from herdlab import run_study
from herdlab.storage.checkpoint import Checkpoint

# One shard of three batches. The walk waits in the second, after a checkpoint at step 5.
STUDY = {"sweep": {"drift": [1, 2, 8, 9, 10]}}
RESUMED = ["1 from 0", "10 from 0", "2 from 0", "8 from 5", "9 from 5"]


@pytest.fixture
def project(tmp_path):
    project = Project(tmp_path)
    project.write(a=STUDY)
    project.gate.touch()
    return project


@pytest.mark.slow
def test_plain_snakemake_goes_on_from_a_checkpoint(project):
    command = project.snakemake("--", "results/a/data.nc")
    with project.started(command) as first:
        project.wait_at_gate(first)
        os.killpg(first.pid, SIGKILL)
    project.gate.unlink()
    project.run(command)
    assert project.calls() == RESUMED
    project.assert_right()
    assert not list(project.layout.root.rglob("*.checkpoint"))


@pytest.mark.slow
def test_a_live_folder_is_refused_and_a_dead_run_s_jobs_yield(project):
    command = project.herdlab("--", "a/data.nc")
    with project.started(command) as first:
        orphan = project.wait_at_gate(first)
        for rival in (command, project.snakemake(), [*HERDLAB, "clean"]):
            said = project.run(rival, status=1)
            assert "another run holds the lock" in said
            assert "Traceback" not in said
        first.kill()
        first.wait()
        assert not has_ended(orphan)
        with project.started(command) as second:
            wait_until(lambda: has_ended(orphan))
            project.gate.unlink()
            assert second.wait(PATIENCE) == 0, second.stdout.read()
    assert project.calls() == RESUMED
    project.assert_right()


@pytest.mark.slow
def test_an_interrupt_ends_calmly_and_keeps_the_checkpoint(project):
    # A test run in the background ignores interrupts, and would pass that on.
    with project.started(project.herdlab(), preexec_fn=lambda: signal(SIGINT, SIG_DFL)) as first:
        project.wait_at_gate(first)
        os.killpg(first.pid, SIGINT)
        said = first.communicate(timeout=PATIENCE)[0]
    assert first.returncode == 1
    assert "the same command goes on" in said
    assert "Traceback" not in said
    assert "failed" not in said
    project.gate.unlink()
    project.run_jobs()
    assert project.calls() == RESUMED


def test_a_lattice_that_is_stopped_at_checkpoints_ends_the_same(tmp_path, monkeypatch, capsys):
    keys = {
        "model": "group_hunting.lattice",
        "parameters": {"L": 64, "steps": 3000},
        "sweep": {"alpha": [0.6, 0.7, 0.8]},
        "outputs": ["time_series", "snapshots"],
    }
    save, saves = Checkpoint.save, count(1)

    def save_and_now_and_then_stop(checkpoint, state):
        save(checkpoint, state)
        if next(saves) % 3 == 0:
            raise KeyboardInterrupt

    project = Project(tmp_path)
    project.write(study=keys | {"model_file": None})
    monkeypatch.setattr("herdlab.storage.keeper._SAVE_SECONDS", -1)
    monkeypatch.setattr(Checkpoint, "save", save_and_now_and_then_stop)
    for _ in range(3):
        with pytest.raises(KeyboardInterrupt):
            project.run_jobs()
    monkeypatch.undo()
    project.run_jobs()
    assert capsys.readouterr().out.count("Going on from the checkpoint") == 3
    xr.testing.assert_identical(project.data("study"), run_study(keys))
