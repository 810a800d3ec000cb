import numpy as np
import pytest
import xarray as xr
from cazaubiel_changes import (
    changed,
    mirrored,
    moved,
    only_the_disc_grows,
    onset_with,
    painted,
    relaxing,
    shuffled,
    slow_jump,
    swapped_arrow,
)
from cazaubiel_data import absorbing, dataset, decaying

from herdlab.papers.cazaubiel_2017.claims import CLAIMS
from herdlab.report.verdict import Claim, Verdict

ENTRIES = {entry.check.__name__: entry for entry in CLAIMS}
LATER_MINIMUM = changed("y", lambda data: 0.25 + (data.alpha - 0.66) ** 2)
NO_LOGARITHM = [absorbing(lambda L: 300 * L**0.4), absorbing(lambda L: 900 - 50 * np.log(L))]


def other_rule(case):
    return [
        changed("y", lambda data: data.y - 0.04 * (data.case == case)),
        painted("10", lambda data: (data.case == case) & (data.alpha == 0.42)),
    ]


# By check: changes to its last dataset that must each turn "reproduced" into "differs".
WRONG = {
    "_mean_field_diagram": [moved("alpha", lambda a: a + 0.01), moved("beta", lambda b: b - 0.01)],
    "_closed_orbits": [
        changed("y_t", lambda data: data.y_t + 0.002),
        changed("x_t", lambda d: d.x + (d.x_t - d.x) * np.exp(-d.time / 1e5)),
    ],
    "_mean_field_slowing": [
        moved("time", lambda time: 1.02 * time),
        moved("alpha", lambda alpha: alpha.where(abs(alpha - 0.508) > 1e-9, 0.509)),
    ],
    "_mean_field_dip": [
        moved("beta", lambda beta: beta + 0.01),
        moved("beta", lambda beta: beta - 0.01),
        changed("y_t", lambda data: data.y_t + 0.002),
    ],
    "_strong_herds": [
        painted("11", lambda data: data.beta == 0.9),
        changed("y_t", lambda data: data.y_t - 0.1 * (data.time > 100)),
        changed("x_t", lambda data: data.x_t.clip(min=0.5)),
    ],
    "_dip_bound": [
        changed("x_t", lambda data: data.x_t + 0.02 * (data.time > 0)),
        changed("x_t", lambda data: 1 - data.x_t),
    ],
    "_plateau": [changed("x", lambda data: data.x + 0.05)],
    "_critical_slowing": [relaxing(10, 1, exponent=0.8), relaxing(1, 1, exponent=1)],
    "_damped_oscillation": [
        painted("00", lambda data: data.beta == 0.2),
        changed("x_t", lambda data: np.maximum(data.x_t, data.x)),
        changed("y_t", lambda data: 0.5 + 0.4 * np.sin(data.time)),
    ],
    "_onset": [painted("11", lambda data: data.alpha < 0.5)],
    "_continuous_onset": [
        onset_with(lambda distance, time: (0.15 + distance) * (distance > 0)),
        onset_with(slow_jump),
    ],
    "_collapse": [
        changed("x", lambda data: data.x + 4 / data.L),
        lambda data: data.isel(L=[1, 0, 2]).assign_coords(L=data.L),
    ],
    "_minimum_exists": [changed("y", lambda data: 1 - data.alpha)],
    "_minimum": [LATER_MINIMUM],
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
    # The first grows ever more steeply, but as a sum of powers.
    "_absorption_inside": [decaying(lambda L: L**4 + 100 * L), decaying(lambda L: 20 * L**3)],
    "_absorption_outside": NO_LOGARITHM,
    "_absorption_around": NO_LOGARITHM,
    "_domains": [shuffled, mirrored("alpha"), changed("snapshot", lambda d: d.snapshot % 3)],
    "_invasion_graph": [mirrored("snapshot_time"), only_the_disc_grows],
    "_direct_arrows": [swapped_arrow("10", "11", lambda data: data.alpha == 0.47)],
    # Every loop passes through 00, which then invades all three others.
    "_cyclic_dominance": [swapped_arrow("00", "01")],
    "_independent_sites": other_rule(1),
    "_either_site": other_rule(2),
}


def finding(name, change=lambda data: data, position=-1):
    entry = ENTRIES[name]
    datasets = [dataset(study) for study in entry.studies]
    datasets[position] = change(datasets[position])
    return entry.check(*datasets)


@pytest.mark.parametrize("name", [n for n, entry in ENTRIES.items() if isinstance(entry, Claim)])
def test_the_verdict_follows_the_data(name):
    assert finding(name).verdict == Verdict.REPRODUCED
    verdicts = [finding(name, change).verdict for change in WRONG[name]]
    assert verdicts == [Verdict.DIFFERS] * len(WRONG[name])


@pytest.mark.parametrize(
    ("name", "position", "change"),
    [
        ("_growth_with_size", 1, mirrored("L")),
        ("_growth_with_size", 2, mirrored("L")),
        ("_cyclic_dominance", 0, painted("coexistence", lambda data: data.beta == 0.75)),
    ],
)
def test_a_check_reads_its_other_studies_too(name, position, change):
    assert finding(name, change, position).verdict == Verdict.DIFFERS


@pytest.mark.parametrize(
    ("name", "shrink"),
    [
        ("_plateau", lambda data: data.isel(replicate=[0])),
        ("_critical_slowing", lambda data: data.sel(time=slice(500))),
        ("_damped_oscillation", painted("01", lambda data: data.beta == 0.55)),
        ("_onset", lambda data: painted("01")(data).sel(L=[100])),
        ("_continuous_onset", lambda data: data.assign_coords(L=64)),
        ("_continuous_onset", onset_with(lambda distance, time: 0 * distance)),
        # Continuous, but too steep for the grid.
        ("_continuous_onset", onset_with(lambda distance, time: 9 * distance.clip(0) ** 0.5)),
        ("_minimum_exists", painted("01", lambda data: data.alpha > 0.452)),
        ("_minimum", lambda data: LATER_MINIMUM(data).sel(L=[100])),
        ("_minimum", painted("01", lambda data: data.alpha > 0.575)),
        ("_sequence", lambda data: mirrored("beta")(data).isel(replicate=[0, 1])),
        ("_absorption_inside", decaying(lambda L: 1e-3 * np.exp(2 * L))),
        ("_absorption_outside", absorbing(lambda L: 30 * L)),
        ("_absorption_outside", lambda data: NO_LOGARITHM[0](data).sel(L=slice(64))),
        ("_absorption_around", lambda d: painted("10", lambda d: d.L > 32)(NO_LOGARITHM[0](d))),
        ("_direct_arrows", lambda data: data.isel(time=[0, 0])),
        ("_cyclic_dominance", lambda data: data.isel(time=[0, 0])),
        ("_cyclic_dominance", lambda data: data.sel(alpha=[0.6, 0.7], beta=[0.4, 0.5])),
        ("_either_site", changed("x", lambda d: d.x + 0.1 * d.case * (-1) ** d.replicate)),
    ],
)
def test_too_small_a_run_decides_nothing(name, shrink):
    assert finding(name, shrink).verdict == Verdict.UNDECIDED


def test_each_reading_of_p_max_gets_its_own_numbers():
    found = finding("_readings")
    assert found.verdict is None
    assert "spread: plateau 0.330 ± 0.000, least y at α = 0.570" in found.measured
    assert "5F: plateau 0.240 ± 0.000, least y at α = 0.610" in found.measured
    small = finding("_readings", lambda data: data.assign_coords(L=64), 0)
    assert small.verdict == Verdict.UNDECIDED


def test_the_remark_counts_coexistence_with_and_without_the_cycle_of_four():
    moved_down = painted("coexistence", lambda data: (data.alpha == 0.47) & (data.beta == 0.4))
    lost = painted("01", lambda data: xr.ones_like(data.beta, bool) & (data.alpha == 0.7))
    measured = finding("_cycle_of_four", lambda data: lost(moved_down(data)), 0).measured
    assert "lost at 2 of the 4" in measured
    assert "lasts at 1 of the 12" in measured
