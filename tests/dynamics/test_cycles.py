import numpy as np
import pytest
from analysed import LORENZ, cycles, rotating
from scipy.integrate import solve_ivp
from typed_equations import ROSENZWEIG_MACARTHUR

from herdlab.dynamics.orbits import Orbits

FOLDING = rotating("m + R - R^2", "1 + R")


@pytest.mark.parametrize("start", [1, 3], ids=["from the Hopf point", "from a run"])
def test_enrichment_has_the_reference_cycle(start):
    found = cycles(ROSENZWEIG_MACARTHUR, [0, 10], "K", start, 4, m=0.2)
    assert (found.cycle_stability, found.solved) == (["stable"], True)
    assert found.cycle_value[0][[0, -1]] == pytest.approx([max(start, 7 / 3), 4], rel=1e-11)
    assert found.cycle_period[0][-1] == pytest.approx(30.35906168, abs=1e-8)
    extremes = found.cycle_x_min[0][-1], found.cycle_x_max[0][-1]
    assert extremes == pytest.approx((0.01049985, 3.43645031), abs=2e-8)


def test_a_deep_trough_keeps_its_digits():
    def logarithms(_, u):
        x, y = np.exp(u)
        return 1 - x / 25 - y / (1 + x), 0.5 * x / (1 + x) - 0.2

    def trough(t, u):
        return logarithms(t, u)[0]

    trough.direction = 1
    run = solve_ivp(logarithms, (0, 700), (0, 0), "DOP853", events=trough, rtol=1e-11, atol=1e-11)
    found = cycles(ROSENZWEIG_MACARTHUR, [0, 30], "K", 24, 25, num=3, m=0.2)
    assert found.cycle_period[0][-1] == pytest.approx(np.diff(run.t_events[0])[-1], rel=1e-8)
    assert np.log(found.cycle_x_min[0][-1]) == pytest.approx(run.y_events[0][-1, 0], abs=1e-5)
    assert found.cycle_x_min[0][-1] < 1e-20


@pytest.mark.parametrize("ends", [(-1, 1), (-0.2, -0.1)], ids=["with the fold", "unconnected"])
def test_unstable_cycles_have_their_closed_forms(ends):
    found = cycles(FOLDING, [-2, 2], "m", *ends, num=9)
    assert sorted(found.cycle_stability) == ["stable", "unstable"]
    for i, stability in enumerate(found.cycle_stability):
        R = found.cycle_x_max[i] ** 2
        period = 2 * np.pi / (1 + R)
        assert np.all((R - 0.5) * (1 if stability == "stable" else -1) > -1e-6)
        assert found.cycle_value[i] == pytest.approx(R**2 - R, abs=1e-6)
        assert found.cycle_period[i] == pytest.approx(period, rel=1e-6)
        growth = 2 * R * (1 - 2 * R) * period
        assert np.log(found.cycle_multiplier[i]) == pytest.approx(growth, abs=1e-4)
    events = dict(zip(found.cycle_bifurcation_kind, found.cycle_bifurcation_value, strict=True))
    assert events == pytest.approx({"fold": -0.25, "hopf": 0} if ends[1] > 0 else {}, abs=1e-9)


def test_a_branch_between_two_hopf_points_is_listed_once():
    found = cycles(rotating("0.3 - m^2 - R"), [-2, 2], "m", -1, 1)
    assert (found.cycle_stability, found.cycle_bifurcation_kind) == (["stable"], ["hopf"] * 2)
    assert found.cycle_value[0][[0, -1]] == pytest.approx(np.sqrt(0.3) * np.array([-1, 1]))


def test_an_isola_of_cycles_is_closed():
    found = cycles(rotating("0.2 - m^2 - (R - 1)^2"), [-2, 2], "m", -1, 1)
    assert (found.cycle_bifurcation_kind, found.solved) == (["fold"] * 2, True)
    assert found.cycle_bifurcation_value == pytest.approx(np.sqrt(0.2) * np.array([-1, 1]))
    assert sorted(found.cycle_stability) == ["stable", "unstable"]


def test_a_branch_ends_at_a_homoclinic_orbit():
    # For m = 0, the level H = 0 of H = y² − x² + x³ is a loop through the saddle, and attracts.
    loop = {"x": "2*y", "y": "2*x - 3*x^2 - y*(y^2 - x^2 + x^3 - m)"}
    found = cycles(loop, [-2, 2], "m", -0.2, 0.1)
    assert found.cycle_bifurcation_kind == ["hopf", "homoclinic"]
    assert found.cycle_bifurcation_value == pytest.approx([-4 / 27, 0], abs=1e-8)


def test_a_branch_ends_at_a_saddle_node_on_the_cycle():
    found = cycles(rotating("1 - R", "m - y"), [-2, 2], "m", 0.5, 2)
    assert found.cycle_bifurcation_kind == ["homoclinic"]
    assert found.cycle_bifurcation_value == pytest.approx([1], abs=3e-5)
    m, period = found.cycle_value[0][-10:], found.cycle_period[0][-10:]
    assert period == pytest.approx(2 * np.pi / np.sqrt(m**2 - 1), rel=1e-7)


def test_a_predator_invades_a_cycle_where_its_mean_growth_is_0():
    # Round the circle (x − 2)² + y² = 1, x² averages 4.5.
    circle = {name: rate.replace("x", "(x - 2)") for name, rate in rotating("1 - R").items()}
    found = cycles(
        circle | {"z": "z*(x^2 - m - z)"}, [[-4, 4], [-4, 4], [0, 9]], "m", 4.2, 6, num=3
    )
    assert found.cycle_bifurcation_kind == ["transcritical"]
    assert sorted(found.cycle_stability) == ["saddle", "stable", "stable"]
    assert found.cycle_bifurcation_value == pytest.approx([4.5], rel=1e-8)
    assert found.solved


def test_a_doubling_is_where_scipy_finds_a_multiplier_of_minus_one():
    rossler = {"x": "-y - z", "y": "x + 0.2*y", "z": "0.2 + z*(x - c)"}
    found = cycles(rossler, [-20, 40], "c", 2.5, 3.2, num=3)
    assert found.cycle_bifurcation_kind == ["period_doubling"]
    assert found.cycle_stability == ["stable", "saddle", "stable"]
    c, period = found.cycle_bifurcation_value[0], found.cycle_bifurcation_period[0]

    def rates(_, u):
        x, y, z = u[:3]
        jacobian = np.array([[0, -1, -1], [1, 0.2, 0], [z, 0, x - c]])
        return [-y - z, x + 0.2 * y, 0.2 + z * (x - c), *(jacobian @ u[3:].reshape(3, 3)).ravel()]

    def turn(start, time=period, tolerance=1e-11):
        start = [*start, *np.eye(3).ravel()]
        end = solve_ivp(rates, (0, time), start, "DOP853", rtol=tolerance, atol=tolerance).y[:, -1]
        return end[:3], end[3:].reshape(3, 3)

    state = turn([1, 1, 1], 60, 1e-4)[0]
    for _ in range(5):
        end, monodromy = turn(state)
        state = state - np.linalg.lstsq(monodromy - np.eye(3), end - state, rcond=1e-2)[0]
    assert end == pytest.approx(state, abs=1e-7)
    assert np.linalg.eigvals(monodromy).real.min() == pytest.approx(-1, abs=1e-7)


@pytest.mark.slow
def test_a_torus_is_born_where_the_second_oscillator_starts():
    second = {"u": "(m - R)*u - 1.3*v", "v": "(m - R)*v + 1.3*u"}
    second = {name: rate.replace("R", "x^2 - u^2 - v^2") for name, rate in second.items()}
    found = cycles(rotating("1 - R") | second, [-2, 2], "m", 0.2, 0.9, num=3)
    events = dict(zip(found.cycle_bifurcation_kind, found.cycle_bifurcation_value, strict=True))
    assert events["torus"] == pytest.approx(0.5, abs=1e-8)


@pytest.mark.slow
def test_the_saddle_cycles_of_lorenz_end_at_the_homoclinic_explosion():
    found = cycles(LORENZ, [-50, 50], "r", 10, 30)
    assert found.cycle_stability == ["saddle"] * 2
    assert found.cycle_bifurcation_value[:2] == pytest.approx(13.9265, abs=1e-4)


def test_a_branch_that_is_lost_says_so(monkeypatch):
    monkeypatch.setattr(Orbits, "most_steps", 4)
    found = cycles(rotating("m - R"), [-2, 2], "m", -1, 1, num=3)
    assert "lost" in found.cycle_bifurcation_kind
    assert not found.solved
