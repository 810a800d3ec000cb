"""Derived, tabled and sampled points through the jobs and the store."""

import numpy as np
import xarray as xr
from project import Project

from herdlab.cli import main
from herdlab.in_process import run_resolved
from herdlab.storage import remake
from herdlab.study import derived, resolved

RANGES = {"s": {"start": 0, "stop": 1}, "steps": {"start": 2, "stop": 4}}


def assert_remade(project):
    """From its own file, as `herdlab run data.nc` does it."""
    path = project.layout.data("a").rename(project.folder / "data.nc")
    xr.testing.assert_identical(run_resolved(remake.study_of(path)), xr.load_dataset(path))


def test_a_derived_or_tabled_point_reuses_a_swept_one(tmp_path):
    project = Project(tmp_path)
    project.write(a={"sweep": {"drift": [0.93, 0.71]}})
    project.run_jobs()
    project.calls()
    (tmp_path / "points.csv").write_text("s\n0,07\n0,29\n0,5\n")
    project.write(a={"parameters": {"drift": "1 - s"}, "cases": str(tmp_path / "points.csv")})
    project.run_jobs()
    assert project.calls() == ["0.5 from 0"]
    project.assert_right()
    (tmp_path / "points.csv").unlink()
    assert_remade(project)


def test_doubling_a_sample_computes_only_the_new_half(tmp_path):
    project = Project(tmp_path)
    for size in (8, 16):
        sample = {"method": "sensitivity", "size": size, "ranges": RANGES}
        keys = {"parameters": {"drift": "k*exp(s)"}, "sample": sample, "sweep": {"k": [1, 2]}}
        project.write(a=keys | {"replicates": 2})
        project.run_jobs()
        assert len(project.calls()) == 8 * 4 * 2 * 2
    project.assert_right()
    assert project.data().end_total_order.dims == ("k", "factor")
    assert_remade(project)


def test_jobs_take_the_planned_values_and_work_none_out(tmp_path, monkeypatch):
    project = Project(tmp_path)
    project.write(a={"parameters": {"drift": "exp(s)"}, "sample": {"size": 4, "ranges": RANGES}})
    run = project.plan()
    monkeypatch.setattr(project, "plan", lambda workers: run)
    monkeypatch.setattr(derived, "meant", None)
    monkeypatch.setattr(resolved, "sampled_columns", None)
    project.run_jobs()
    np.testing.assert_allclose(project.data().drift, np.exp(project.data().s), rtol=1e-15)


def test_a_long_table_stays_out_of_the_recipe(tmp_path):
    project = Project(tmp_path)
    values = np.random.default_rng(0).random(40).repeat(30).tolist()
    rows = "".join(f"site {row},{value!r}\n" for row, value in enumerate(values))
    (tmp_path / "points.csv").write_text(f"label,s\n{rows}")
    project.write(a={"parameters": {"drift": "2*s"}, "cases": str(tmp_path / "points.csv")})
    project.run_jobs()
    data = project.data()
    assert data.s.values.tolist() == values and data.label[-1] == "site 1199"
    assert len(data.study) < 500 and project.layout.study("a").stat().st_size < 1000
    assert main(["clean", "--out", str(project.layout.root)]) == 0
    assert not project.plan().plan.studies["a"].shards
    project.assert_right()
    assert_remade(project)
