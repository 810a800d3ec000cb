import math

import numpy as np
import pytest
from scipy.integrate import DOP853, solve_ivp

from herdlab.compiled import inlined, kernel
from herdlab.numerics import explicit
from herdlab.numerics.integrator import DONE, EVENT, STEP_LIMIT, STEP_UNDERFLOW, integrator

VAN_DER_POL, BLOW_UP, BOUNCE, RELAX = range(4)


@inlined
def _rates(y, args):
    system, k, _ = args
    if system == VAN_DER_POL:
        return y[1], k * (1 - y[0] ** 2) * y[1] - y[0]
    if system == BLOW_UP:
        return y[0] ** 2, 0.0
    if system == BOUNCE:
        # A fast decay, and a drift that ends abruptly at 0.
        return -k * y[0], 1.0 - math.exp(y[1])
    return -k * (y[0] - math.cos(y[1])) - math.sin(y[1]), 1.0


@inlined
def _height(y, args):
    return y[0] - args[2]


_integrate = integrator(_rates, _height, max_steps=20_000)


@kernel
def _run(y, t, t_end, args, tolerance, times, samples):
    return _integrate(y, t, t_end, args, tolerance, tolerance, times, samples)


def run(system, k, y, t_end, t=0.0, level=-np.inf, tolerance=1e-10, times=()):
    samples = np.full((len(times), 2), np.nan)
    start, times = tuple(map(float, y)), np.array(times, float)
    args = (system, float(k), float(level))
    return *_run(start, float(t), float(t_end), args, tolerance, times, samples), samples


def van_der_pol_by_scipy(k, y, times, method):
    def rates(t, y):
        return _rates(y, (VAN_DER_POL, k, 0))

    return solve_ivp(rates, (0, times[-1]), y, method, times, rtol=1e-12, atol=1e-12).y.T


def test_the_tableau_is_that_of_dop853():
    rows = {f"_A{i + 1}": DOP853.A[i] for i in range(1, 12)}
    for name, row in (
        rows | {"_B": DOP853.B, "_ERROR_5": DOP853.E5, "_ERROR_3": DOP853.E3}
    ).items():
        assert getattr(explicit, name) == tuple(row[row != 0])


@pytest.mark.parametrize("seed", range(4))
def test_samples_agree_with_scipy(seed):
    random = np.random.default_rng(seed)
    k, start, times = random.uniform(0, 5), random.uniform(-2, 2, 2), np.linspace(0, 15, 40)
    status, t, end, samples = run(VAN_DER_POL, k, start, 15, times=times)
    assert (status, t) == (DONE, 15)
    assert tuple(samples[-1]) == end
    assert samples == pytest.approx(van_der_pol_by_scipy(k, start, times, "DOP853"), abs=1e-7)


@pytest.mark.parametrize("tolerance", [1e-4, 1e-7, 1e-10, 1e-13])
def test_the_error_follows_the_tolerance(tolerance):
    end = run(VAN_DER_POL, 0, (1, 0), 10, tolerance=tolerance)[2]
    assert end == pytest.approx((math.cos(10), -math.sin(10)), abs=20 * tolerance)


def test_sampling_does_not_change_the_result():
    plain = run(VAN_DER_POL, 2, (2, 0), 30)
    assert run(VAN_DER_POL, 2, (2, 0), 30, times=np.linspace(0, 30, 999))[2] == plain[2]


def test_two_events_are_a_period_apart_and_samples_carry_on():
    times = np.linspace(0, 9, 19)
    status, first, y, early = run(VAN_DER_POL, 0, (1, 0), 99, level=0, times=times)
    assert status == EVENT
    assert first == pytest.approx(math.pi / 2, abs=1e-9)
    assert -1e-12 < y[0] <= 0
    _, second, _, late = run(VAN_DER_POL, 0, y, 99, t=first, level=0, times=times)
    assert second - first == pytest.approx(2 * math.pi, abs=1e-9)
    assert np.array_equal(np.isfinite(early[:, 0]), times <= first)
    assert np.array_equal(np.isfinite(late[:, 0]), (first < times) & (times <= second))
    joined = np.fmax(early, late)[times <= second, 0]
    assert joined == pytest.approx(np.cos(times[times <= second]), abs=1e-9)


def test_a_stiff_oscillator_agrees_with_scipy():
    # Explicit steps alone would need fifty times the limit.
    times = np.linspace(0, 2000, 9)
    status, _, _, samples = run(VAN_DER_POL, 1e3, (2, 0), 2000, times=times)
    assert status == DONE
    assert samples == pytest.approx(van_der_pol_by_scipy(1e3, (2, 0), times, "LSODA"), abs=1e-6)


def test_an_event_is_located_within_an_implicit_step():
    status, t, _, _ = run(RELAX, 1e7, (1, 0), 9, level=0.5)
    assert status == EVENT
    assert t == pytest.approx(math.pi / 3, abs=1e-8)


@pytest.mark.parametrize("depth", np.geomspace(1e2, 1e5, 25))
def test_an_implicit_step_does_not_leap_past_a_sudden_change(depth):
    times = depth + np.array([-5.0, 0.0, 5.0, depth])
    status, _, _, samples = run(BOUNCE, 1e3, (1, -depth), 2 * depth, times=times)
    assert status == DONE
    assert samples[:, 1] == pytest.approx(-np.logaddexp(0, depth - times), abs=1e-6)


def test_failures_are_flagged():
    status, t, _, _ = run(BLOW_UP, 0, (1, 0), 2)
    assert (status, t) == (STEP_UNDERFLOW, pytest.approx(1))
    assert run(VAN_DER_POL, math.nan, (2, 0), 1)[:2] == (STEP_UNDERFLOW, 0)
    assert run(VAN_DER_POL, 0, (1, 0), 1e12)[0] == STEP_LIMIT


def test_a_run_of_no_length_returns_its_start():
    status, t, y, samples = run(VAN_DER_POL, 1, (2, 3), 0, times=[0, 0])
    assert (status, t, y, samples.tolist()) == (DONE, 0, (2, 3), [[2, 3], [2, 3]])


def test_integrators_of_two_systems_have_different_names():
    assert integrator(_height).__qualname__ != integrator(_rates).__qualname__
