"""How points become jobs."""

import pytest
import xarray as xr
from project import Project

from herdlab import StudyError
from herdlab.workflow.plan import Plan


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path)


def drifts(count):
    return {"drift": {"start": 0, "stop": 1, "num": count}}


@pytest.mark.parametrize(
    "keys",
    [
        {"sweep": drifts(10**6)},
        {"sweep": drifts(1000), "replicates": 1000},
        {"sweep": drifts(1000), "replicates": 1000, "independent": True},
    ],
)
def test_a_million_points_take_under_a_thousand_jobs(project, keys):
    project.write(a=keys | {"parameters": {"cost": 100}})
    study = project.plan(workers=5000, cluster=True).plan.studies["a"]
    assert study.missing == 10**6
    assert 500 < len(study.shards) < 1000
    assert not project.layout.root.exists()


def test_shards_follow_the_workers_and_are_longer_on_a_cluster(project):
    project.write(a={"sweep": drifts(7200), "parameters": {"cost": 0.9997}})

    def jobs(workers, cluster):
        return len(project.plan(workers, cluster).plan.studies["a"].shards)

    assert jobs(2, cluster=False) == pytest.approx(24, abs=1)
    assert jobs(200, cluster=False) == pytest.approx(360, abs=1)
    assert jobs(200, cluster=True) == pytest.approx(30, abs=1)


def test_results_do_not_depend_on_the_shards(tmp_path):
    keys = {"sweep": drifts(15) | {"steps": [3, 8]}, "replicates": 2, "outputs": ["path"]}
    counts, data = [], []
    for workers in (1, 64):
        project = Project(tmp_path / str(workers))
        project.write(a=keys | {"parameters": {"cost": 20}})
        counts.append(len(project.run_jobs(workers).plan.studies["a"].shards))
        data.append(project.data())
    assert counts[0] < counts[1]
    xr.testing.assert_identical(*data)
    project.assert_right()


def test_jobs_read_the_plan_as_it_was_made(project):
    project.write(a={"sweep": drifts(4), "figures": ["curves"]})
    run = project.plan()
    run.freeze()
    project.file.unlink()
    assert Plan.read(project.layout) == run.plan


def test_a_job_too_large_for_the_machine_is_refused(project, monkeypatch):
    monkeypatch.setattr("herdlab.workflow.planner.memory_bytes", lambda: 10**8)
    project.write(a={})
    with pytest.raises(StudyError, match=r"0\.4 GB of memory and this machine has 0\.1 GB"):
        project.plan().check_fits_this_machine()
