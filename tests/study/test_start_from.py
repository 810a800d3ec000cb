"""A study that starts from an earlier study's lattice."""

import json

import numpy as np
import pytest
import xarray as xr

from herdlab import StudyError, run_study

LATTICE = {"model": "group_hunting.lattice", "outputs": {"snapshots": {"times": [0, 5]}}}


@pytest.fixture(scope="module")
def earlier(tmp_path_factory):
    path = tmp_path_factory.mktemp("earlier") / "data.nc"
    run_study(LATTICE | {"parameters": {"steps": 5}, "sweep": {"L": [8, 12]}}).to_netcdf(path)
    return path


def continued(file, side, **select):
    keys = {"parameters": {"L": side, "steps": 5}, "start_from": {"file": file, "select": select}}
    return run_study(LATTICE | keys)


def test_it_starts_from_the_last_snapshot_and_is_remade_without_the_file(earlier):
    last = xr.load_dataset(earlier).snapshot.sel(L=8, replicate=0, snapshot_time=5)[:8, :8]
    data = continued(earlier, 16, L=8)
    first = data.snapshot.sel(replicate=0, snapshot_time=0)
    assert np.array_equal(first, np.tile(last.values, (2, 2)))
    assert "data.nc" not in data.study
    xr.testing.assert_identical(run_study(json.loads(data.study)), data)


@pytest.mark.parametrize(
    ("side", "select", "expected"),
    [
        (8, {}, "needs a value for 'L'"),
        (8, {"L": 9}, "choose from 8, 12"),
        (8, {"l": 8}, "did you mean 'L'"),
        (12, {"L": 8}, "the earlier lattice has L = 8"),
    ],
)
def test_a_wrong_choice_is_refused(earlier, side, select, expected):
    with pytest.raises(StudyError, match=expected):
        continued(earlier, side, **select)
