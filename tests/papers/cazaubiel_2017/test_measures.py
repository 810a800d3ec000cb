from itertools import combinations

import numpy as np
import pytest
import xarray as xr
from cazaubiel_changes import changed, relaxing
from cazaubiel_data import absorbing, dataset, decaying, reduced

from herdlab import run_study
from herdlab.lattice.categories import SITE_STATES
from herdlab.models.bimatrix.definition import GAME as BIMATRIX
from herdlab.models.group_hunting.definition import GAME
from herdlab.papers.cazaubiel_2017.measures import absorption, contests, relaxation
from herdlab.papers.cazaubiel_2017.measures.phases import in_phase, with_fates
from herdlab.storage.provenance import parameter


def test_the_fit_recovers_a_known_power_law():
    data = relaxing(3, 0.5, exponent=1)(dataset("cazaubiel_relaxation"))
    for side, coefficient in (("below", 3), ("above", 0.5)):
        fit = relaxation.power_law(relaxation.relaxation_on_side(data, side))
        np.testing.assert_allclose(fit.exponent, 1, rtol=2e-3)
        np.testing.assert_allclose(fit.coefficient, coefficient, rtol=2e-3)


def test_a_frozen_run_has_no_relaxation_time_however_low_it_lies():
    frozen = changed("x_t", lambda data: xr.where(data.time < 10, 0.5, 0.1))
    assert relaxation.relaxation_times(frozen(dataset("cazaubiel_relaxation"))).isnull().all()


def test_a_transient_run_ends_in_the_fate_that_it_is_given():
    sweep = {"alpha": [0.3, 0.55, 0.7, 0.9], "beta": [0.25, 0.36, 0.6, 0.75]}
    short, long = (
        run_study(
            {"model": "group_hunting.lattice", "parameters": {"L": 12, "steps": steps}}
            | {"sweep": sweep, "replicates": 8}
        )
        for steps in (60, 5000)
    )
    transient = in_phase(short, "transient")
    assert set(long.phase.values[transient]) == {0, 1, 2, 3}
    for name in ("phase", "x", "y"):
        expected = long[name].where(transient, short[name])
        np.testing.assert_array_equal(with_fates(short)[name], expected)


def test_the_raised_payoffs_are_the_papers_game_with_a_largest_payoff_of_one():
    data = dataset("cazaubiel_readings")

    def payoffs(game, source):
        values = {each.name: source(each) for each in game.parameters}
        return game.matrices({n: np.broadcast_to(v, data.case.shape) for n, v in values.items()})

    raised = payoffs(BIMATRIX, lambda each: parameter(data, each.name))
    plain = payoffs(GAME, lambda each: data.coords.get(each.name, each.default))
    np.testing.assert_allclose(raised[:, 0], plain[:, 0])
    np.testing.assert_allclose(np.ptp(raised[:, 1] - plain[:, 1], axis=(1, 2)), 0, atol=1e-15)
    np.testing.assert_array_equal(raised[:, 1].max(axis=(1, 2)), 1)


def test_unfinished_runs_raise_the_median_and_then_censor_it():
    times = [[10, 20, 30, np.nan, np.nan], [10, 20, np.nan, np.nan, np.nan]]
    data = xr.Dataset({"absorption_time": (("L", "replicate"), times)}, {"steps": 99})
    result = absorption.median_absorption(data)
    assert result["median"].values.tolist() == [30, 99]
    assert result.censored.values.tolist() == [False, True]


def test_a_lifetime_longer_than_the_runs_is_still_measured():
    found = absorption.lifetimes(decaying(lambda L: 90_000)(dataset("cazaubiel_absorption")))
    deviations = np.log(found.lifetime / 90_000) * np.sqrt(found.absorbed)
    assert abs(deviations.mean()) < 4 / np.sqrt(deviations.size)
    assert abs(deviations.std() - 1) < 4 / np.sqrt(2 * deviations.size)


@pytest.mark.parametrize(
    ("study", "fit", "law", "k"),
    [
        ("absorption", absorption.exponent_of_log_lifetime, decaying(lambda L: L**4), 0),
        ("absorption", absorption.exponent_of_log_lifetime, decaying(lambda L: 9 * 1.6**L), 1),
        (
            "absorption",
            absorption.exponent_of_log_lifetime,
            decaying(lambda L: 500 * 1.02**L**2),
            2,
        ),
        (
            "absorption_outside",
            absorption.exponent_of_median,
            absorbing(lambda L: 99 * L**0.5),
            0.5,
        ),
    ],
)
def test_the_law_of_growth_is_recovered(study, fit, law, k):
    value, error = fit(law(dataset(f"cazaubiel_{study}")).isel(case=0))
    # The powers that the fit tries are 0.01 apart.
    assert abs(value - k) < 4 * error + 0.01
    assert error < 0.25


def test_a_loop_is_found_in_every_ranking_that_is_not_an_order():
    pairs = list(combinations(SITE_STATES, 2))
    graphs = xr.DataArray(np.arange(64), dims="graph")
    arrows = {pair: graphs // 2**bit % 2 == 1 for bit, pair in enumerate(pairs)}
    arrows |= {(b, a): ~arrows[a, b] for a, b in pairs}
    wins = np.sort([sum(arrows[a, b] for b in SITE_STATES if b != a) for a in SITE_STATES], axis=0)
    ordered = (wins.T == [0, 1, 2, 3]).all(axis=1)
    assert ordered.sum() == 24
    np.testing.assert_array_equal(contests.has_loop(arrows), ~ordered)


def test_strong_herds_reverse_one_arrow():
    data = reduced("cazaubiel_contests", parameters={"alpha": 0.3}, replicates=3)
    direct = {(e.winner, e.loser) for e in contests.invasions(data) if not e.intermediates}
    assert direct == {("00", "10"), ("11", "10"), ("11", "01"), ("01", "00")}
