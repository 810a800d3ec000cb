"""Wrong clocks, missing homes, file systems without locks, and a profile in the environment."""

import errno
import os
import time

import pytest
from project import CHECKOUT, Project

from herdlab.cli import main
from herdlab.workflow import lock, warmth
from herdlab.workflow.layout import Layout

STUDY = {"sweep": {"drift": [1, 2, 3]}}


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Project(tmp_path)


@pytest.mark.slow
def test_without_a_home_and_with_files_from_the_future_a_new_title_is_drawn(project):
    project.variables |= {"HOME": os.devnull, "XDG_CACHE_HOME": ""}
    project.variables["NUMBA_CACHE_DIR"] = str(project.folder / "cache")
    project.write(a=STUDY | {"figures": ["curves"]})
    project.run(project.herdlab())
    figure = project.layout.figure("a", "curves", "png")
    before = figure.read_bytes()
    for path in project.layout.root.rglob("*"):
        os.utime(path, (time.time() + 3600,) * 2)
    project.write(a=STUDY | {"figures": [{"kind": "curves", "title": "A title"}]})
    project.run(project.herdlab())
    assert figure.read_bytes() != before
    assert len(project.calls()) == 3


@pytest.mark.slow
def test_a_failed_drawing_leaves_the_old_figure_and_is_tried_again(project):
    project.write(a=STUDY | {"figures": ["curves"]})
    project.run_jobs()
    figure = project.layout.figure("a", "curves", "png")
    figure.write_text("the old figure")
    broken = project.folder / "broken"
    (broken / "matplotlib").mkdir(parents=True)
    (broken / "matplotlib" / "__init__.py").write_text("raise ValueError('no ink')")
    project.variables["PYTHONPATH"] = str(broken)
    assert "drawing 'a' failed: ValueError: no ink" in project.run(project.herdlab(), status=1)
    assert figure.read_text() == "the old figure"
    assert "a/curves.png" in project.plan().outdated


@pytest.mark.parametrize("code", [524, errno.ENOLCK, errno.ENOSYS])
def test_without_flock_a_live_run_still_keeps_others_out(tmp_path, monkeypatch, code):
    def refuse(*arguments):
        raise OSError(code, "no locks here")

    monkeypatch.setattr("fcntl.flock", refuse)
    monkeypatch.setattr(lock, "_LEASE_SECONDS", 1.0 if code == 524 else 60.0)
    layout, lease = Layout(tmp_path), tmp_path / ".herdlab" / "lock.lease"
    with lock.held(layout):
        left_by_a_kill = lease.read_bytes()
        if code == 524:
            with pytest.raises(lock.FolderBusyError), lock.held(layout):
                pass
    if code == 524:
        lease.write_bytes(left_by_a_kill)
    with lock.held(layout):
        assert lease.exists()
    assert not lease.exists()


def test_a_dry_run_plans_for_the_profile_that_the_environment_names(project, monkeypatch, capsys):
    monkeypatch.setenv("SNAKEMAKE_PROFILE", str(CHECKOUT / "config/profiles/slurm"))
    project.write(a={"replicates": 150, "parameters": {"cost": 600}})
    assert main(["run", "study.yaml", "--dry-run"]) == 0
    assert "with 150 at once" in capsys.readouterr().out


def test_the_estimate_counts_compiling_until_the_kernels_have_run(project, monkeypatch, capsys):
    def total():
        assert main(["run", "study.yaml", "--dry-run", "--cores", "2"]) == 0
        line = capsys.readouterr().out.splitlines()[-1]
        return int(line.partition("estimated time ")[2].split()[0]), "to compile" in line

    monkeypatch.setenv("NUMBA_CACHE_DIR", str(project.folder / "cache"))
    project.write(a={"model": "group_hunting.lattice", "model_file": None, "parameters": {"L": 8}})
    study, cold = project.plan().studies["a"], total()
    warmth.note_warm(study)
    warm = total()
    assert (cold[1], warm[1]) == (True, False)
    assert warm[0] >= 4
    assert cold[0] - warm[0] == pytest.approx(study.model.compile_seconds, abs=1)
