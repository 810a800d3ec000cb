"""Refinement against the whole fine grid, and against shapes with known boundaries."""

import json

import numpy as np
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st

import herdlab
from herdlab import Model, Parameter, StudyError, Variable, run_study
from herdlab.figures.filling import filled
from herdlab.in_process import run_resolved
from herdlab.storage import remake

UNIT = {"start": 0, "stop": 1}
DIAGRAM = {"model": "group_hunting.mean_field"}


def shape(height, stochastic=False):
    """A model with a result `z`, and `side`, which says whether that is above 0."""

    def simulate(batch):
        z = height(batch)
        return {"z": z, "side": z > 0}

    return Model(
        name="shape",
        summary="",
        parameters=(*(Parameter(name, 0.5, name) for name in "uvw"), Parameter("n", 1, "n")),
        variables=(Variable("z", "z"), Variable("side", "side", boolean=True)),
        simulate=simulate,
        stochastic=stochastic,
    )


def axes(names, num):
    return {name: UNIT | {"num": num} for name in names}


def test_a_phase_diagram_equals_the_whole_grid_from_under_a_tenth_of_its_points():
    names = ("alpha", "beta")
    refine = {"variable": "phase", "levels": 5}
    data = run_study(DIAGRAM | {"sweep": axes(names, 9), "refine": refine})
    whole = run_study(DIAGRAM | {"sweep": axes(names, 257)})
    assert data.computed.sizes == {"alpha": 257, "beta": 257}
    assert data.computed.mean() <= 0.1
    xr.testing.assert_equal(data.x, whole.x.where(data.computed))
    assert (data.phase == -1).equals(~data.computed)
    xr.testing.assert_equal(filled(data).phase, whole.phase)


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.lists(st.floats(-1, 1), min_size=4, max_size=4), st.integers(1, 3), st.integers(0, 3))
def test_a_plane_is_found_exactly_in_any_number_of_dimensions(weights, count, levels):
    names = "uvw"[:count]
    model = shape(lambda b: weights[3] + sum(weights[i] * b[n] for i, n in enumerate("uvw")))
    refine = {"variable": "z", "threshold": 0, "levels": levels}
    data = filled(run_study({"model": model, "sweep": axes(names, 3), "refine": refine}))
    whole = run_study({"model": model, "sweep": axes(names, 2 ** (levels + 1) + 1)})
    xr.testing.assert_allclose(data.z, whole.z, atol=1e-12)
    xr.testing.assert_equal(data.side, whole.side)


def test_a_tongue_is_followed_through_cells_whose_corners_agree_but_an_island_is_missed():
    def height(batch):
        u, v = batch["u"], batch["v"]
        tongue = (u < 0.1) | ((abs(v - 0.37) < 0.03) & (u < 0.9))
        return 1.0 * (tongue | (np.hypot(u - 0.62, v - 0.87) < 0.05))

    refine = {"variable": "side", "levels": 4}
    data = filled(run_study({"model": shape(height), "sweep": axes("uv", 5), "refine": refine}))
    whole = run_study({"model": shape(height), "sweep": axes("uv", 65)})
    xr.testing.assert_equal(data.side.sel(v=slice(0.7)), whole.side.sel(v=slice(0.7)))
    island = {"u": 0.625, "v": 0.875}
    assert (whole.side.sel(island), data.side.sel(island)) == (True, False)


def test_the_commonest_outcome_of_the_replicates_decides():
    seeds = []

    def height(batch):
        seeds.extend({batch.seed} - {*seeds})
        return batch["u"] - (0.8 if batch.seed == seeds[0] else 0.3)

    keys = {"sweep": axes("u", 3), "replicates": 3, "refine": {"variable": "side", "levels": 4}}
    data = run_study({"model": shape(height, stochastic=True)} | keys)
    assert data.computed.sel(u=[0.28125, 0.3125]).all()
    assert not data.computed.sel(u=slice(0.51, 0.99)).any()
    assert data.z.notnull().all("replicate").equals(data.computed)


def test_each_case_and_whole_number_is_refined_by_itself():
    model = shape(lambda batch: batch["u"] - batch["v"] / batch["n"])
    keys = {"sweep": axes("u", 2) | {"n": [1, 3]}, "cases": [{"v": 0.9}, {"v": 0.6}]}
    data = run_study({"model": model, "refine": {"variable": "side", "levels": 6}} | keys)
    assert data.computed.sizes == {"case": 2, "u": 65, "n": 2}
    assert (data.computed.sum("u") == 8).all()
    xr.testing.assert_equal(
        filled(data).side.variable, (data.u > data.v / data.n).transpose(*data.side.dims).variable
    )


@pytest.mark.parametrize(
    ("first", "finest"),
    [
        ({"start": 0.4, "stop": 1, "num": 10}, {"start": 0.4, "stop": 1, "num": 37}),
        ([1, 0.3], {"start": 1, "stop": 0.3, "num": 5}),
        ([0.01, 0.1, 1], {"start": 0.01, "stop": 1, "num": 9, "scale": "log"}),
        (
            {"start": 0.01, "stop": 1, "num": 2, "scale": "log"},
            {"start": 0.01, "stop": 1, "num": 5, "scale": "log"},
        ),
    ],
)
def test_an_axis_has_the_values_of_a_typed_range_and_is_made_again(tmp_path, first, finest):
    refine = {"variable": "phase", "levels": 2}
    data = run_study(DIAGRAM | {"sweep": {"alpha": first}, "refine": refine})
    xr.testing.assert_equal(data.alpha, run_study(DIAGRAM | {"sweep": {"alpha": finest}}).alpha)
    assert json.loads(data.study)["refine"] == refine
    data.to_netcdf(tmp_path / "data.nc")
    xr.testing.assert_identical(run_resolved(remake.study_of(tmp_path / "data.nc")), data)


def test_a_figure_is_filled_in_and_says_so_also_for_a_slice():
    keys = {"sweep": axes(("alpha", "beta"), 5), "refine": {"variable": "phase", "levels": 3}}
    data = run_study(DIAGRAM | keys)
    figure = herdlab.plot(data, variables=["phase"])
    assert not np.ma.is_masked(figure.axes[0].collections[0].get_array())
    assert f"{int(data.computed.sum())} of 1,089 points were run" in figure.get_supxlabel()
    assert filled(data.isel(alpha=25, beta=slice(3, 30))).x.notnull().all()
    assert len(herdlab.table(data)) == data.computed.sum()


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"refine": {"variable": "phse"}}, "refine.variable: .*did you mean 'phase'"),
        ({"refine": {}}, "refine.variable: is missing; choose from x, y, phase"),
        ({"refine": {"variable": "x"}}, "refine.threshold: is missing"),
        ({"refine": {"variable": "phase", "threshold": 1}}, "threshold: has no effect"),
        ({"refine": {"variable": "phase", "levels": 12}}, "levels: .*use fewer levels"),
        ({"refine": {"variable": "phase", "levels": -1}}, "levels: must be a whole number"),
        ({"sweep": {"alpha": [0.5]}}, "refine: has no axis to refine"),
        ({"sweep": {"alpha": [0.1, 0.9, 0.5]}}, "sweep.alpha: must rise or fall"),
    ],
)
def test_a_mistake_names_its_key(keys, expected):
    study = DIAGRAM | {"sweep": axes(("alpha", "beta"), 3), "refine": {"variable": "phase"}}
    with pytest.raises(StudyError, match=expected):
        run_study(study | keys)
