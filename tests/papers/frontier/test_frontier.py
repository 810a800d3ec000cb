"""The measures, on data whose answer is known."""

from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from scipy import stats

from herdlab.figures.render import drawn
from herdlab.in_process import run_resolved
from herdlab.papers.frontier import measures
from herdlab.study.load import load

FILES = sorted((Path(__file__).parents[3] / "config" / "frontier").glob("*.yaml"))


def axis(name, values):
    return xr.DataArray(values, {name: values})


def with_phase(coexisting, **variables):
    phase = xr.where(coexisting, 1, 0).assign_attrs(flag_meanings="00 coexistence")
    return xr.Dataset({"phase": phase} | variables)


def test_the_critical_point_of_the_mean_field_contact_process():
    # d rho / dt = rate * rho - rho^2, so both exponents are 1.
    alpha = axis("alpha", 0.45 + 0.0001 * (np.arange(-5, 60) + 0.5))
    time, rate = axis("time", np.geomspace(1, 2e3, 60)), alpha - 0.45
    density = rate / (1 - (1 - rate) * np.exp(-rate * time))
    data = xr.Dataset({"rho_11_t": 1 - density, "rho_11": 1 - rate.clip(0)}).expand_dims(
        "replicate"
    )
    alpha_c, delta, beta = measures.critical_point(data)
    assert alpha_c == pytest.approx(0.45, abs=2e-5)
    assert [delta, beta] == pytest.approx([1, 1], abs=0.02)
    assert np.isnan(measures.critical_point(data.sel(alpha=alpha < 0.45))).all()


def test_the_jackknife_of_a_mean_is_its_standard_error():
    values = np.random.default_rng(0).normal(size=7)
    data = xr.Dataset({"x": ("replicate", values)})
    estimate = measures.jackknife(lambda part: part.x.mean().values, data)
    assert estimate == pytest.approx((values.mean(), stats.sem(values)))


def test_the_onset_is_where_calm_first_ends():
    share, onset = axis("rewiring", [0, 0.1, 0.2, 0.4]), axis("onset", [0.15, 0.3, 2])
    variance = xr.where(share > onset, 0.1, 1e-5)
    data = with_phase(variance > 0, x=0.5, x_variance=variance)
    np.testing.assert_allclose(measures.onset(data), [0.15, 0.3, np.nan])


def test_widths_of_a_band_in_the_mean():
    grid = np.arange(40) / 40
    mean = (axis("beta", grid) + axis("beta_patch", grid)) / 2
    data = with_phase(abs(mean - 0.505) < 0.1, x=0.5, y=0.5).expand_dims(replicate=[0])
    np.testing.assert_allclose(measures.widths(data, "beta", 4), 0.2)
    assert not measures.widths(data.assign(x=0.995), "beta", 4).any()


def test_the_studies_are_valid_and_the_first_two_draw():
    assert len(load(FILES)) == 8
    for study in load(FILES[:2], quick=True).values():
        (request,) = study.figures
        assert all(ax.has_data() for ax in drawn(request, run_resolved(study)).axes[:1])
