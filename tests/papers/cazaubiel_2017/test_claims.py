import numpy as np
import pytest
import xarray as xr
from cazaubiel_data import dataset, filled, reduced, with_phases

from herdlab.papers.cazaubiel_2017 import measures as analysis
from herdlab.papers.cazaubiel_2017.claims import CLAIMS
from herdlab.report.verdict import Verdict

CHECKS = {claim.check.__name__: claim for claim in CLAIMS}


def moved(name, change):
    return lambda data: data.assign_coords({name: change(data[name])})


def changed(name, change):
    return lambda data: filled(data, **{name: change(data)})


def painted(phase, where=lambda data: True):
    return lambda data: with_phases(data, (phase, where(data)))


def mirrored(dim):
    return lambda data: data.isel({dim: slice(None, None, -1)}).assign_coords({dim: data[dim]})


def with_times(law):
    return lambda data: filled(data.fillna(0), absorption_time=law(data.L))


def relaxing(below, above, exponent):
    """Runs for which tau is a coefficient over a power of the distance from β = 2/3."""

    def change(data):
        distance = abs(data.beta - 2 / 3).clip(min=1e-6)
        tau = xr.where(data.beta < 2 / 3, below, above) / distance**exponent
        gap = 0.4 * 0.5 ** (data.time / tau)
        return filled(data, x_t=xr.where(data.beta < 2 / 3, 1 - gap, gap))

    return change


def shuffled(data):
    sites = np.random.default_rng(0).permuted(data.snapshot.values, axis=-1)
    return data.assign(snapshot=data.snapshot.copy(data=sites))


def only_the_disc_grows(data):
    """As if the shape decided a contest, and not the states."""
    invader = data.snapshot.isel(snapshot_time=0, row=32, column=32, drop=True)
    return filled(data, snapshot=xr.where(data.snapshot_time > 0, invader, data.snapshot))


LATER_MINIMUM = changed("y", lambda data: 0.25 + (data.alpha - 0.66) ** 2)
# By check: changes to its last dataset that must each turn "reproduced" into "differs".
WRONG = {
    "_mean_field_diagram": [moved("alpha", lambda a: a + 0.01), moved("beta", lambda b: b - 0.01)],
    "_strong_herds": [
        painted("11", lambda data: data.beta == 0.9),
        changed("y_t", lambda data: data.y_t - 0.1 * (data.time > 100)),
        changed("x_t", lambda data: data.x_t.clip(min=0.5)),
    ],
    "_plateau": [mirrored("normalisation")],
    "_critical_slowing": [relaxing(10, 1, exponent=0.8), relaxing(1, 1, exponent=1)],
    "_damped_oscillation": [
        painted("00", lambda data: data.beta == 0.2),
        changed("x_t", lambda data: np.maximum(data.x_t, data.x)),
        changed("y_t", lambda data: 0.5 + 0.4 * np.sin(data.time)),
    ],
    "_onset": [
        painted("11", lambda data: data.alpha < 0.5),
        changed("y", lambda data: xr.where(data.alpha < 0.45, 1, 0.3)),
    ],
    "_minimum": [LATER_MINIMUM],
    "_one_normalisation": [
        changed("y", lambda d: d.y.where(d.normalisation == "spread", LATER_MINIMUM(d).y))
    ],
    "_sequence": [mirrored("beta"), painted("01", lambda data: data.phase == 0)],
    "_richer_diagram": [
        painted("coexistence", lambda data: data.phase == 0),
        painted("11", lambda data: data.alpha < 0.5),
        painted("00", lambda data: data.beta < 1 / 3),
    ],
    "_growth_with_size": [
        mirrored("L"),
        painted("00", lambda data: (data.L > 100) & data.phase.isin([1, 3])),
    ],
    "_domains": [shuffled, mirrored("alpha"), changed("snapshot", lambda d: d.snapshot % 3)],
    "_invasion_graph": [mirrored("snapshot_time"), only_the_disc_grows],
    "_cyclic_dominance": [only_the_disc_grows],
    "_absorption_inside": [with_times(lambda L: 100 * L - 300)],
    "_absorption_outside": [with_times(lambda L: 3 * L), with_times(lambda L: 900 - L)],
}


def verdict(name, change=lambda data: data, position=-1):
    claim = CHECKS[name]
    datasets = [dataset(study) for study in claim.studies]
    datasets[position] = change(datasets[position])
    return claim.check(*datasets).verdict


@pytest.mark.parametrize("name", CHECKS)
def test_the_verdict_follows_the_data(name):
    assert verdict(name) == Verdict.REPRODUCED
    assert [verdict(name, change) for change in WRONG[name]] == [Verdict.DIFFERS] * len(WRONG[name])


@pytest.mark.parametrize(
    ("name", "position", "change"),
    [
        ("_growth_with_size", 1, mirrored("L")),
        ("_growth_with_size", 2, mirrored("L")),
        ("_cyclic_dominance", 0, painted("01")),
    ],
)
def test_a_check_reads_its_other_studies_too(name, position, change):
    assert verdict(name, change, position) == Verdict.DIFFERS


@pytest.mark.parametrize(
    ("name", "shrink"),
    [
        ("_plateau", lambda data: data.isel(replicate=[0])),
        ("_critical_slowing", lambda data: data.sel(time=slice(500))),
        ("_damped_oscillation", painted("01", lambda data: data.beta == 0.55)),
        ("_onset", lambda data: painted("01")(data).sel(L=[100])),
        ("_minimum", lambda data: LATER_MINIMUM(data).sel(L=[100])),
        ("_minimum", painted("01", lambda data: data.alpha > 0.575)),
        ("_one_normalisation", lambda data: data.sel(L=[100])),
        ("_sequence", lambda data: mirrored("beta")(data).isel(replicate=[0, 1])),
        ("_absorption_inside", with_times(lambda L: (9000 * L).where(L < 12))),
        ("_absorption_outside", with_times(lambda L: (3 * L).where(L < 100))),
    ],
)
def test_too_small_a_run_decides_nothing(name, shrink):
    assert verdict(name, shrink) == Verdict.UNDECIDED


def test_the_fit_recovers_a_known_power_law():
    data = relaxing(3, 0.5, exponent=1)(dataset("cazaubiel_relaxation")).sel(normalisation="max")
    for side, coefficient in (("below", 3), ("above", 0.5)):
        fit = analysis.power_law(analysis.relaxation_on_side(data, side))
        np.testing.assert_allclose(fit.exponent, 1, rtol=2e-3)
        np.testing.assert_allclose(fit.coefficient, coefficient, rtol=2e-3)


def test_a_frozen_run_has_no_relaxation_time_however_low_it_lies():
    frozen = changed("x_t", lambda data: xr.where(data.time < 10, 0.5, 0.1))
    assert analysis.relaxation_times(frozen(dataset("cazaubiel_relaxation"))).isnull().all()


def test_unfinished_runs_raise_the_median_and_then_censor_it():
    times = [[10, 20, 30, np.nan, np.nan], [10, 20, np.nan, np.nan, np.nan]]
    data = xr.Dataset({"absorption_time": (("L", "replicate"), times)}, {"steps": 99})
    result = analysis.median_absorption(data)
    assert result["median"].values.tolist() == [30, 99]
    assert result.censored.values.tolist() == [False, True]


def test_strong_herds_reverse_one_arrow_and_break_the_cycle():
    data = reduced("cazaubiel_contests", parameters={"alpha": 0.3}, replicates=3)
    contests = analysis.invasions(data)
    direct = {(each.winner, each.loser) for each in contests if not each.intermediates}
    assert direct == {("00", "10"), ("11", "10"), ("11", "01"), ("01", "00")}
    assert analysis.dominance_cycle(contests) == ()
