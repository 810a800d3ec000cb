"""The layout of a dataset, and that no way of computing it changes it."""

import json
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from project import CHECKOUT, Project

from herdlab import StudyError, run_study
from herdlab.in_process import run_resolved
from herdlab.storage import gather, netcdf, remake

FIXTURE = Path(__file__).with_name("format_1.nc")
WALK = {"model": "walk", "model_file": CHECKOUT / "tests/support/walk_model.py"}
MIXED = {
    "cases": [{"steps": 2, "label": "short"}, {"steps": 5, "label": "long"}],
    "sweep": {"drift": {"start": 0.1, "stop": 0.5, "step": 0.1}},
    "replicates": 3,
    "seed": 2**63 - 1,
    "outputs": ["path"],
}


def test_dimensions_coordinates_and_attributes():
    data = run_study(WALK | MIXED)
    assert data.path.sizes == {"case": 2, "drift": 5, "replicate": 3, "step": 6}
    assert data.drift.values.tolist() == [0.1, 0.2, 0.3, 0.4, 0.5]
    assert data.label.values.tolist() == ["short", "long"]
    assert data.steps.values.tolist() == [2, 5]
    assert data.ahead.dtype == bool
    assert data.path.sel(case=0, step=slice(3, None)).isnull().all()
    assert (data.path.sel(case=0, step=2) == data.end.sel(case=0)).all()
    assert all({"long_name", "units"} <= item.attrs.keys() for item in data.variables.values())
    assert (data.format_version, data.seed) == (1, 2**63 - 1)
    assert json.loads(data.study)["parameters"] == {"cost": 0.001}
    assert {"python", "herdlab", "numpy"} <= json.loads(data.versions).keys()


@pytest.mark.parametrize("values", [1, 7, 20, 100])
def test_the_size_of_a_slab_changes_nothing(tmp_path, monkeypatch, values):
    expected = run_study(WALK | MIXED)
    monkeypatch.setattr(gather, "SLAB_VALUES", values)
    project = Project(tmp_path)
    project.write(study=MIXED)
    project.run_jobs()
    written = project.data("study")
    xr.testing.assert_identical(written, expected)
    assert all(written[name].dtype == expected[name].dtype for name in expected.variables)


@pytest.mark.parametrize("independent", [False, True])
def test_a_point_depends_on_neither_cores_nor_companions(independent):
    study = WALK | MIXED | {"independent": independent}
    together = run_study(study)
    xr.testing.assert_identical(run_study(study, cores=3), together)
    alone = run_study(study | {"sweep": {"drift": [0.4]}})
    xr.testing.assert_equal(alone, together.sel(drift=[0.4]))
    noise = (together.end - together.steps * together.drift).sel(case=1)
    assert (noise.std("replicate") > 1e-3).all()
    assert (noise.std("drift") > 1e-3).all() == independent


def test_numpy_values_stand_for_the_numbers_meant():
    data = run_study(WALK | {"sweep": {"drift": np.arange(4) * 0.1, "steps": range(1, 3)}})
    assert data.drift.values.tolist() == [0, 0.1, 0.2, 0.3]


@pytest.mark.parametrize(
    "keys",
    [
        {"model": "false_attacks", "sweep": {"h": ["0.30000000000000004", 1e-7]}},
        {"model": "herd_defence.one_prey", "sweep": {"response": ["sqrt", "defence"]}},
        {
            "model": "group_hunting.lattice",
            "parameters": {"steps": 30},
            "sweep": {"L": [8, 12], "alpha": [0.6, 0.8]},
            "replicates": 2,
            "outputs": ["snapshots", "time_series"],
        },
    ],
    ids=lambda keys: keys["model"],
)
def test_the_workflow_s_file_equals_run_study_and_records_its_study(tmp_path, keys):
    project = Project(tmp_path)
    project.write(study=keys | {"model_file": None})
    run = project.run_jobs()
    xr.testing.assert_identical(project.data("study"), run_study(keys))
    assert remake.study_of(project.layout.data("study")).digest == run.studies["study"].digest


def test_a_file_of_format_1_opens_and_is_made_again():
    old = xr.load_dataset(FIXTURE)
    assert old.format_version == 1
    assert old.attack_rate.sizes == {"case": 2, "false_rate": 3}
    new = run_resolved(remake.study_of(FIXTURE))
    xr.testing.assert_allclose(new[list(old.data_vars)], old, rtol=1e-6)


@pytest.mark.parametrize(
    ("attributes", "expected"),
    [
        ({"format_version": 2}, "upgrade herdlab"),
        ({"study": "[1]"}, "damaged or not from herdlab"),
        ({"study_name": "../x"}, "cannot name a file"),
        ({"study": '{"model": "m", "model_file": "../m.py"}'}, "beside it"),
    ],
)
def test_a_file_that_cannot_be_made_again_is_refused(tmp_path, attributes, expected):
    with netcdf.opened(tmp_path / "data.nc", "w") as file:
        file.setncatts(xr.load_dataset(FIXTURE).attrs | attributes)
    with pytest.raises(StudyError, match=expected):
        remake.study_of(tmp_path / "data.nc")
