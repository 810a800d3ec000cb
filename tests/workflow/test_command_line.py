"""What the command says, and its exit status, short of running jobs."""

import pytest
from project import Project

from herdlab.cli import main
from herdlab.models import registry


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    project = Project(tmp_path)
    project.write(a={"sweep": {"drift": [1, 2, 3, 4]}, "parameters": {"cost": 600}})
    return project


def test_a_dry_run_gives_points_jobs_time_and_memory_and_writes_nothing(project, capsys):
    assert main(["run", "study.yaml", "--cores", "2", "--dry-run"]) == 0
    _, row, total = capsys.readouterr().out.splitlines()
    assert row.split() == ["a", "4", "4", "2", "20", "min", "400", "MB"]
    assert total == "2 simulation jobs; estimated time 10 min on 2 cores."
    assert not project.layout.root.exists()


@pytest.mark.parametrize("profile", ["slurm", "generic"])
def test_a_shipped_profile_plans_for_its_slots_and_not_for_these_cores(project, capsys, profile):
    project.write(a={"replicates": 150, "parameters": {"cost": 600}})
    assert main(["run", "study.yaml", "--profile", profile, "--dry-run"]) == 0
    assert "150 simulation jobs; estimated time 10 min with 150 at once" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("run study.yaml --out study.yaml", "study.yaml is a file"),
        ("run study.yaml --out study.yaml/below", "study.yaml is a file"),
        ("run study.yaml study.yaml", "is taken"),
        ("run study.yaml --profile slrum", "give slurm, generic"),
        ("run study.yaml --profile slurm --out $(x)", "cluster jobs cannot run in a folder"),
        ("run study.yaml -- --no-such-flag", "unrecognized arguments: --no-such-flag"),
        ("clean", "has not run in results"),
        ("models false_atacks", "did you mean 'false_attacks'"),
    ],
)
def test_a_mistake_exits_with_2(project, capsys, words, expected):
    assert main(words.split()) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert expected in line
    assert not project.layout.root.exists()


@pytest.mark.parametrize("words", ["", "run", "run study.yaml --cores 0", "walk"])
def test_wrong_usage_exits_with_2(words):
    with pytest.raises(SystemExit) as ending:
        main(words.split())
    assert ending.value.code == 2


def test_models_lists_each_one(capsys):
    assert main(["models"]) == 0
    assert [line.split()[0] for line in capsys.readouterr().out.splitlines()] == registry.names()
