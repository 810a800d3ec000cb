"""The measures, on data whose answer is known."""

import json
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from scipy import stats

from herdlab.figures.render import drawn
from herdlab.in_process import run_resolved
from herdlab.papers.frontier import critical, measures, noise, patches, rewiring, size
from herdlab.papers.frontier.claims import CLAIMS
from herdlab.report.verdict import Verdict
from herdlab.study.load import load

FOLDER = Path(__file__).parents[3] / "config" / "frontier"


def axis(name, values):
    return xr.DataArray(np.asarray(values), {name: values})


TIME, SIZES = axis("time", np.arange(0, 16001, 100.0)), axis("L", [100, 200, 400])


def runs(x_t):
    """Two equal replicates, in which the prey stay mixed."""
    x_t = (x_t + 0 * TIME + 0 * SIZES).expand_dims(replicate=[0, 1])
    return xr.Dataset({"x_t": x_t, "y_t": xr.full_like(x_t, 0.5)})


def without_time_series(data):
    x = data.x_t.sel(time=TIME > 8000)
    phase = xr.where(x.isel(time=-1, drop=True) > 0, 1, 0)
    phase.attrs["flag_meanings"] = "00 coexistence"
    ends = {"x": x.mean("time"), "x_variance": x.var("time"), "y": data.y_t.mean("time")}
    return xr.Dataset(ends | {"phase": phase}, attrs={"study": json.dumps(RECIPE)})


RECIPE = {"parameters": {"steps": 16000, "L": 100}}


def draws(kind, *studies):
    figure = drawn({"kind": f"frontier.{kind}", "title": ""}, *studies)
    return all(ax.has_data() for ax in figure.axes)


def test_a_crossing_is_not_moved_by_a_stray_sign():
    assert measures.crossing(np.array([-3, 0.1, -2, -1, 3, 2, -0.1, 4])) == 3.25
    assert np.isnan([measures.crossing(np.array(v)) for v in ([-1, -2], [1, 2], [])]).all()


def test_the_jackknife_of_a_mean_is_its_standard_error():
    values = np.random.default_rng(0).normal(size=7)
    data = xr.Dataset({"x": ("replicate", values)})
    estimate = measures.jackknife(lambda part: part.x.mean().values, data)
    assert estimate == pytest.approx((values.mean(), stats.sem(values)))


@pytest.mark.parametrize(
    ("differences", "expected"),
    [
        ([[3, 3], [3, 3]], 1),
        ([[-3, -3], [-3, -3]], -1),
        ([[3, 3], [3, 0.5]], 0),
        ([[3, 3]], 0),
        ([[3, 3], [6, 3]], 0),
    ],
)
def test_a_change_must_hold_at_every_size_and_time(differences, expected):
    values = xr.DataArray(differences, dims=("L", "until")) + axis("replicate", [-0.1, 0.1])
    assert measures.change(values, xr.zeros_like(values), grid_step=1) == expected


def dying_at(lifetime):
    beta = axis("beta", [0.4, 0.5])
    data = runs(xr.where(lifetime > TIME, 0.5, 0) + 0 * beta).expand_dims(case=[0])
    return data.assign_coords(label=("case", ["ramped start"]))


def test_a_share_that_grows_only_because_large_lattices_die_later_decides_nothing():
    alpha = axis("alpha", np.linspace(0.51, 0.99, 10))
    transient = dying_at(xr.where(alpha < 0.75, np.inf, 500 * SIZES * (1 - alpha)))
    assert size.growth(transient).verdict is size.limit(transient).verdict is Verdict.UNDECIDED
    growing = dying_at(xr.where(alpha < 0.6 + SIZES / 2000, np.inf, 900))
    assert size.growth(growing).verdict is None
    assert "30.0 ± 0.0, 40.0 ± 0.0, 60.0 ± 0.0% at 16,000" in size.growth(growing).measured
    assert size.limit(growing).verdict is Verdict.UNDECIDED
    assert size.limit(dying_at(xr.where(alpha < 0.75, np.inf, 900))).verdict is None
    assert draws("size", transient) and draws("size", without_time_series(transient))


def test_the_critical_point_of_the_mean_field_contact_process():
    # d rho / dt = rate * rho - rho^2, so both exponents are 1.
    alpha = axis("alpha", 0.45 + 0.0001 * (np.arange(-5, 90) + 0.5))
    time, rate = axis("time", np.geomspace(32, 64e3, 60)), (alpha - 0.45) / 32
    density = rate / (1 - (1 - rate) * np.exp(-rate * time))
    data = xr.Dataset({"rho_11_t": 1 - density, "rho_11": 1 - rate.clip(0)})
    data = data.expand_dims(replicate=[0, 1], L=[100, 200])
    values, _ = critical.fits(data)
    np.testing.assert_allclose(values[..., 0], 0.45, atol=2e-5)
    np.testing.assert_allclose(values[..., 1:], 1, atol=0.02)
    low, high = critical.bracket(data)
    assert 0.4495 < low < 0.45 < high < 0.459
    assert critical.exponents(data).verdict is critical.place(data).verdict is None
    assert critical.place(data.sel(alpha=alpha < 0.45)).verdict is Verdict.UNDECIDED
    crossover = data.assign(rho_11=1 - (1 - data.rho_11) / (1 + rate / 1e-4))
    assert critical.exponents(crossover).verdict is Verdict.UNDECIDED


def hopf_point():
    """The noisy normal form: a squared amplitude is normal about the distance, and positive."""
    alpha, share = axis("alpha", np.linspace(0.7, 0.86, 33)), axis("rewiring", [0, 0.1, 0.3])
    distance = (alpha - xr.DataArray([2, 0.783, 0.742], share.coords)) / 2
    distance, width = xr.broadcast(distance, 0.5 / SIZES)
    ratio = -distance / width
    squared = distance + width * np.exp(stats.norm.logpdf(ratio) - stats.norm.logsf(ratio))
    return runs(0.5 + np.sqrt(squared) * np.sin(2 * np.pi * TIME / 800))


def test_the_onset_of_oscillations_is_the_hopf_point():
    data = hopf_point()
    variances = rewiring.variances(data)
    for found in rewiring.other_onsets(variances).values():
        np.testing.assert_allclose(found, [np.nan, 0.783, 0.742], atol=1e-3)
    assert rewiring.onset(data).verdict is None
    assert draws("rewiring", data) and draws("rewiring", without_time_series(data).isel(L=[0, 1]))


def test_an_oscillation_that_fades_on_a_larger_lattice_is_not_confirmed():
    data = hopf_point()
    smaller, larger = data.isel(L=[0, 1]), data.isel(L=[2]).sel(rewiring=0.1)
    assert rewiring.confirmation(smaller, larger).verdict is None
    faded = larger.assign(x_t=0.5 + (smaller.x_t.sel(L=200, rewiring=0.1, drop=True) - 0.5) / 2)
    assert rewiring.confirmation(smaller, faded).verdict is Verdict.UNDECIDED


def test_extinction_is_no_onset():
    calm = hopf_point().sel(rewiring=[0])
    data = calm.assign(x_t=calm.x_t.where((calm.alpha < 0.802) | (TIME < 12000), 0))
    variances = rewiring.variances(data).isel(until=-1)
    assert np.isnan(rewiring.onsets(variances)).all()
    np.testing.assert_allclose(rewiring.first_extinction(variances), 0.805)
    assert rewiring.onset(data).verdict is Verdict.UNDECIDED


def test_strategies_that_only_mutation_keeps_or_restores_do_not_coexist():
    rate = axis("mutation", [1e-4, 1e-3, 1e-2])
    balance = runs(rate / (rate + 0.05))
    assert measures.persists(balance).all() and not noise.coexists(balance).any()
    assert noise.coexists(runs(0.02 + rate)).all()
    returning = noise.coexists(runs(xr.where(TIME == 12000, 0, 0.3) + 0 * rate))
    assert returning.sel(until=8000).all() and not returning.sel(until=16000).any()


def test_noise_widens_nothing_if_controls_pass():
    alpha, beta = axis("alpha", np.linspace(0.25, 0.95, 8)), axis("beta", [0.4, 0.6])
    mobility = axis("mobility", [0, 0.1, 0.5])
    lowest = xr.where(mobility < 0.5, 0.5, 0)
    data = runs(0.5 * ((alpha > lowest) & (alpha < 0.7 + 2 * mobility)) + 0 * beta)
    text = noise.effect(data).measured
    assert "give 40.0" in text and "80.0 ± 0.0%; wider" in text and "controls pass" in text
    assert draws("noise", data) and draws("noise", without_time_series(data).isel(L=0, drop=True))


def test_widths_of_a_band_in_the_mean():
    grid, side = np.arange(80) / 80, axis("patch_size", [1])
    beta, contrast = axis("beta", grid), axis("contrast", [0, 0.1, 0.2])
    for lower in (beta - contrast, axis("beta_patch", grid)):
        data = runs(0.5 * (abs((beta + lower) / 2 - 0.503) < 0.1) * side)
        np.testing.assert_allclose(patches.widths(data), 0.2)
        assert patches.effect(data).verdict is Verdict.UNDECIDED
    assert draws("patches", without_time_series(data).isel(L=0, drop=True))
    wider = runs(0.5 * (abs(beta - contrast / 2 - 0.503) < 0.1 + contrast / 4) * side)
    assert "0.300 ± 0.000; wider" in patches.effect(wider).measured
    everywhere = runs(0.5 * (abs(beta - 0.503) < 0.1 + 9 * contrast) * side)
    assert patches.effect(everywhere).verdict is Verdict.UNDECIDED


def test_every_study_is_valid_and_is_reported_on():
    studies = load(sorted(FOLDER.rglob("*.yaml")))
    assert set(studies) == {name for entry in CLAIMS for name in entry.studies}


@pytest.mark.slow
@pytest.mark.parametrize("file", ["1_large_lattices.yaml", "2_critical_point.yaml"])
def test_a_reduced_run_draws_and_leaves_the_limit_open(file):
    studies = load([FOLDER / file], quick=True)
    data = {name: run_resolved(study) for name, study in studies.items()}
    (request,) = next(iter(studies.values())).figures
    assert drawn(request, *data.values()).axes[0].has_data()
    findings = [e.check(*data.values()) for e in CLAIMS if e.studies == tuple(data)]
    assert len(findings) == 2 and findings[-1].verdict is Verdict.UNDECIDED
