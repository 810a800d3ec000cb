"""A `Model` given to `run_study`, as in a notebook."""

from dataclasses import replace

import pytest
import xarray as xr
from awkward_model import AWKWARD as AWKWARD_MODEL
from figure_shapes import AWKWARD, U, computed

import herdlab
from herdlab import StudyError


def test_it_gives_what_the_same_model_in_a_file_gives():
    keys = {"parameters": {"v": "2 * u"}, "sweep": {"u": U}, "replicates": 2, "seed": 3}
    data = herdlab.run_study(keys | {"model": AWKWARD_MODEL}, cores=2)
    xr.testing.assert_equal(data, computed(AWKWARD | keys)[1])
    assert data.attrs["model"] == "awkward"


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"model": AWKWARD_MODEL.simulate}, r"model: must be a name or a herdlab.Model"),
        ({"model": replace(AWKWARD_MODEL, name="herd_choice")}, "that of a built-in model"),
        ({"model": replace(AWKWARD_MODEL, variables=())}, "model: awkward declares no result"),
        ({"model": replace(AWKWARD_MODEL, simulate="absent:f")}, "model: fails: ModuleNotFound"),
        ({"model": AWKWARD_MODEL, "model_file": "a.py"}, "model_file: has no effect"),
        ({"model": AWKWARD_MODEL, "sweep": {"cuont": [1]}}, "did you mean 'count'"),
    ],
)
def test_a_mistake_is_named(keys, message):
    with pytest.raises(StudyError, match=message):
        herdlab.run_study(keys)
