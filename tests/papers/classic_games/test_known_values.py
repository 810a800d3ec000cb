"""Each entry agrees with data that have the known values, and disagrees with others."""

import numpy as np
import pytest
import xarray as xr
from paper_data import CONFIG

from herdlab.papers.classic_games import measures
from herdlab.papers.classic_games.claims import CLAIMS
from herdlab.report.verdict import Verdict
from herdlab.study.load import load

TEMPERATURES = np.array([1.6, 1.8, 2, 2.1, 2.2, 2.35])
RIGHT = {
    "nowak_may": xr.DataArray(0.317),
    "szabo_toke": xr.DataArray([0.518, 0.077, 0], {"b": [1.4, 1.83, 1.86]}),
    "donation": xr.DataArray([0.457, 0], {"r": [0.01, 0.023]}),
    "ising": xr.DataArray(measures.onsager(TEMPERATURES), {"temperature": TEMPERATURES}),
}


def runs(study, shift):
    rng = np.random.default_rng(0)
    if study == "moran":
        r = xr.DataArray([0.8, 1, 2], {"r": [0.8, 1, 2]})
        draws = xr.DataArray(rng.random((3, 2000)), dims=("r", "replicate"))
        return xr.Dataset({"winner": 1 * (draws > measures.moran(r) + shift)})
    share = (RIGHT[study] + shift).expand_dims(replicate=8)
    share = share + (share > 0) * rng.normal(0, 0.001, share.shape)
    return xr.Dataset({"share": share.expand_dims("strategy"), "winner": 2 * (share == 0) - 1})


@pytest.mark.parametrize("entry", CLAIMS, ids=lambda entry: entry.says[:40])
def test_the_verdict_follows_the_data(entry):
    (study,) = entry.studies
    assert entry.check(runs(study, 0)).verdict == Verdict.REPRODUCED
    assert entry.check(runs(study, 0.15)).verdict == Verdict.DIFFERS


def test_the_closed_forms():
    assert measures.onsager(2) == pytest.approx(0.95566, abs=5e-6)
    assert pytest.approx(2.269185, abs=5e-7) == measures.CRITICAL_TEMPERATURE
    assert measures.moran(1.5) == pytest.approx((1 - 1 / 1.5) / (1 - 1.5**-16))


def test_the_studies_hold_the_values_that_are_checked():
    studies = load([CONFIG / "validation" / "classic_games.yaml"])
    assert set(studies) == {study for entry in CLAIMS for study in entry.studies}
    for name, right in RIGHT.items():
        for dim in right.dims:
            assert set(right[dim].values) <= set(studies[name].sweep[dim])
