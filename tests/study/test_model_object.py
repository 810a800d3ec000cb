"""A `Model` given to `run_study`, as in a notebook."""

from dataclasses import replace

import pytest
import xarray as xr
from awkward_model import AWKWARD as AWKWARD_MODEL
from figure_shapes import AWKWARD, U, computed

import herdlab
from herdlab import StudyError
from herdlab.cli import main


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


CELL = """
import functools, numba, numpy as np, herdlab
SCALE, seen = 2, []

def helper(x):
    return SCALE * x

def simulate(batch):
    seen.extend(batch["x"].tolist())
    return {"y": np.array([helper(x) for x in batch["x"]])}

model = herdlab.Model(
    name="scaled",
    summary="A multiple",
    parameters=(herdlab.Parameter("x", 0.0, "a number"),),
    variables=(herdlab.Variable("y", "its multiple"),),
    simulate=simulate,
)
"""


class Kernel:
    def __init__(self, out, cell=CELL):
        self.out, self.names = out, {"__name__": "__main__"}
        self.execute(cell)

    def execute(self, cell):
        exec(cell, self.names)

    def run(self, *x):
        """The results, and the points that were computed for them."""
        before = len(self.names["seen"])
        data = herdlab.run_study({"model": self.names["model"], "sweep": {"x": x}}, out=self.out)
        return data.y.values.tolist(), self.names["seen"][before:]


def test_points_are_reused_until_the_function_or_what_it_uses_changes(tmp_path):
    kernel = Kernel(tmp_path)
    assert kernel.run(1, 2) == ([2, 4], [1, 2])
    assert kernel.run(1, 2, 3) == ([2, 4, 6], [3])
    assert Kernel(tmp_path).run(3) == ([6], [])
    for cell, result in [
        ("SCALE = 5", 15),
        ("def helper(x): return SCALE + x", 8),
        (CELL.replace("[helper(x)", "[-helper(x)"), -6),
    ]:
        kernel.execute(cell)
        assert kernel.run(3) == ([result], [3])


@pytest.mark.parametrize("decorator", ["functools.cache", "numba.njit"])
def test_a_helper_that_holds_on_to_an_old_value_starts_afresh(tmp_path, decorator):
    cell = CELL.replace("def helper", f"@{decorator}\ndef helper")
    kernel = Kernel(tmp_path, cell + "helper(np.float64(1))\nSCALE = 3")
    assert kernel.run(1) == ([3], [1])
    kernel.execute("SCALE = 4; seen.clear()")
    assert kernel.run(1) == ([4], [1])
    assert Kernel(tmp_path, cell + "SCALE = 4").run(1) == ([4], [])


def test_a_file_that_changes_during_a_run_is_not_taken_for_the_models_own_doing(tmp_path):
    (rate := tmp_path / "rate.txt").write_text("2")
    kernel = Kernel(tmp_path / "out")
    kernel.names["RATE"] = rate
    kernel.execute("def helper(x): k = int(RATE.read_text()); RATE.write_text('7'); return k * x")
    assert [kernel.run(1)[0] for _ in range(2)] == [[2], [7]]


def test_what_cannot_be_followed_is_computed_again_with_a_warning(tmp_path):
    kernel = Kernel(tmp_path, CELL.replace("SCALE * x", "globals()['SCALE'] * x"))
    for _ in range(2):
        with pytest.warns(UserWarning, match="whether scaled has changed.*helper calls globals"):
            assert kernel.run(1) == ([2], [1])


def test_clean_keeps_its_points(tmp_path):
    Kernel(tmp_path).run(1)
    assert main(["clean", "--out", str(tmp_path)]) == 0
    assert Kernel(tmp_path).run(1) == ([2], [])
