"""The analysis as a study asks for it."""

import numpy as np
import pytest
from herd_defence_oracle import run as run_herds
from typed_equations import ROSENZWEIG_MACARTHUR, category

from herdlab import StudyError, run_study
from herdlab.dynamics.analysis_checks import ANALYSES

PLANE = {"ranges": {"K": {"start": 1, "stop": 2}, "m": {"start": 0.1, "stop": 0.2}}}


def study(outputs, **keys):
    usual = {"equations": ROSENZWEIG_MACARTHUR, "bounds": {"x": [0, 5], "y": [0, 4]}}
    return {"model": "ode", "parameters": {"m": 0.2, "K": 4}, "outputs": outputs} | usual | keys


def test_nullclines_lie_on_their_closed_forms():
    data = run_study(study({"nullclines": {"samples": 51}}))
    assert category(data.nullcline_variable) == ["x", "y", "x", "y"]
    (x, upright, *_), (y, *_, on_axis) = data.nullcline_x.values, data.nullcline_y.values
    np.testing.assert_allclose(y, (1 - x / 4) * (1 + x), atol=1e-10)
    assert np.nanmax(x) == pytest.approx(4)
    assert upright[np.isfinite(upright)] == pytest.approx(2 / 3)
    assert np.nanmax(on_axis) == 0
    assert data.rate_x.sel(grid_x=0.3, grid_y=2) == pytest.approx(0.3 * 0.925 - 0.6 / 1.3)


def test_the_basins_of_two_wells_meet_at_the_hill():
    keys = {"equations": {"x": "(x - c)*(1 - x^2)"}, "bounds": {"x": [-2, 2]}, "parameters": {}}
    data = run_study(study({"basins": {"resolution": 40}}, sweep={"c": [-0.5, 0.2]}, **keys))
    np.testing.assert_array_equal(data.basin, (2 * (data.start_x > data.c)).T)
    assert data.basin_share.values == pytest.approx(np.array([[15, 0, 25], [22, 0, 18]]) / 40)
    assert data.equilibria_complete.all()


def test_lists_of_unequal_length_are_padded():
    along = {"parameter": "K", "start": 1, "stop": 3, "num": 3}
    data = run_study(study({"cycles": along}, parameters={"K": 1}, sweep={"m": [0.2, 0.6]}))
    assert category(data.bifurcation_criticality) == ["supercritical", None]
    assert category(data.cycle_stability) == ["stable", None]
    assert data.cycle_period[1].isnull().all() and data.solved.all()


def test_branches_keep_their_own_range_beside_cycles():
    outputs = {"branches": {"parameter": "m"}, "cycles": {"parameter": "K", "start": 7, "num": 3}}
    data = run_study(study(outputs))
    assert (data.branch_value.min(), data.branch_value.max()) == (0.1, 0.4)
    assert (data.cycle_value.min(), data.cycle_value.max()) == (7, 8)


def test_the_specialist_herd_has_its_closed_curves():
    ranges = {"m": {"start": 0.01, "stop": 0.05}, "K": {"start": 0.5, "stop": 5}}
    outputs = {"boundaries": {"ranges": ranges, "lines": 2}}
    data = run_herds("one_prey", parameters={"predator": "specialist"}, outputs=outputs)
    # The response √N/(1 + bN) peaks at N = 1/b, and there the prey's nullcline does if K = 2/b.
    assert category(data.special_kind) == ["bogdanov_takens"]
    expected = 0.06 / (2 * np.sqrt(0.8)), 2 / 0.8
    assert (data.special_m.item(), data.special_K.item()) == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("output", ANALYSES)
def test_an_analysis_without_bounds_names_what_is_missing(output):
    options = PLANE if output == "boundaries" else {}
    with pytest.raises(StudyError, match=rf"{output}.*bounds: {{y: \[0, 10\]}}"):
        run_study(study({output: options}, bounds={"x": [0, 1]}))


@pytest.mark.parametrize(
    ("outputs", "message"),
    [
        ({"cycles": {"parameter": "K", "start": 5, "stop": 1}}, "start < stop"),
        ({"branches": {"parameter": "x"}}, "unknown choice"),
        ({"boundaries": {}}, "a range for 2 parameters"),
    ],
)
def test_a_bad_range_is_refused(outputs, message):
    with pytest.raises(StudyError, match=message):
        run_study(study(outputs))


def test_a_range_of_a_herd_stays_within_its_limits():
    ranges = {"K": {"start": 0, "stop": 9}, "H": {"start": 1, "stop": 9}}
    with pytest.raises(StudyError, match=r"1e-06 <= start < stop.* for K"):
        run_herds("one_prey", outputs={"boundaries": {"ranges": ranges}})


def test_a_parameter_may_not_take_the_name_of_a_result_of_boundaries():
    keys = {"equations": {"x": "kind - m*x"}, "bounds": {"x": [0, 9]}}
    ranges = {name: {"start": 1, "stop": 2} for name in ("kind", "m")}
    given = study({"boundaries": {"ranges": ranges}}, parameters={"kind": 1, "m": 1}, **keys)
    with pytest.raises(StudyError, match="boundary_kind"):
        run_study(given)
