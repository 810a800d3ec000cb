"""The whole workflow, through Snakemake."""

import shutil
from pathlib import Path

import xarray as xr
from project import HERDLAB, Project

STUDY = {"sweep": {"drift": [1, 2, 3]}, "replicates": 2, "parameters": {"cost": 4}}


def changed_at(project, *names):
    return [(project.layout.root / name).stat().st_mtime_ns for name in names]


def test_a_study_becomes_data_figure_and_report_and_later_runs_do_the_least(tmp_path):
    project = Project(tmp_path / "é {a} 'b' \"c\" $(touch injected)")
    title = "<script>alert(1)</script> $x_$ `touch injected`"
    project.write(a=STUDY | {"figures": [{"title": title}]})
    said = project.run(project.herdlab())
    lines = [line for line in said.splitlines() if not line.startswith("herdlab: ")]
    assert lines[1].split() == ["a", "6", "6", "2", "16", "s", "400", "MB"]
    assert lines[3:] == ["Done. Open results/report.html"]
    assert len(project.calls()) == 6
    project.assert_right()
    assert project.layout.figure("a", "figure", "png").read_bytes().startswith(b"\x89PNG")
    assert project.layout.figure("a", "figure", "pdf").read_bytes().startswith(b"%PDF")
    assert "<script>alert" not in project.layout.report.read_text()
    assert not list(tmp_path.rglob("injected"))

    # Plain Snakemake has none of the records that the first run left inside the folder.
    names = ("a/data.nc", "a/figure.png", "report.html")
    data, figure, report = changed_at(project, *names)
    assert "Nothing to be done" in project.run(project.snakemake())
    project.write(a=STUDY | {"figures": [{"title": "Another title"}]})
    project.run(project.snakemake())
    after = changed_at(project, *names)
    assert (after[0] == data, after[1] > figure, after[2] > report) == (True, True, True)
    assert project.calls() == []


def test_data_are_made_again_from_their_own_file(tmp_path):
    project = Project(tmp_path)
    project.write(a=STUDY | {"seed": 3, "cases": [{"steps": 2, "label": "two"}, {"steps": 4}]})
    project.run_jobs()
    remake = [*HERDLAB, "run", "results/a/data.nc", "--out", "other", "--", "a/data.nc"]
    assert "needs your model file walk_model.py" in project.run(remake, status=2)
    shutil.copy(project.model, project.layout.data("a").parent)
    project.run(remake)
    xr.testing.assert_identical(xr.load_dataset(tmp_path / "other/a/data.nc"), project.data())


def test_a_failure_gives_its_cause_once_and_spares_other_studies(tmp_path):
    project = Project(tmp_path)
    project.write(a=STUDY, bad={"sweep": {"drift": [-1, -2, -3]}, "parameters": {"cost": 10}})
    said = project.run(project.herdlab(), status=1)
    assert said.count("simulating 'bad' failed: ValueError: the walk cannot drift backwards") == 1
    assert "walk_model.py, line" in said
    assert "Traceback" not in said
    assert "Exception" not in said
    log = said.partition("log: ")[2].splitlines()[0]
    assert "Traceback" in Path(log).read_text()
    project.assert_right()
