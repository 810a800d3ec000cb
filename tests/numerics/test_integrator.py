import math
from dataclasses import dataclass

import numpy as np
import pytest
from scipy.integrate import DOP853, solve_ivp

from herdlab.numerics.integrator import explicit
from herdlab.numerics.integrator.equations import Equations, Field, Kind
from herdlab.numerics.integrator.runs import integrate
from herdlab.numerics.integrator.state import BLOW_UP, CROSSED, DONE, STEP_LIMIT
from herdlab.numerics.simd.elementary import cos, exp, sin
from herdlab.numerics.simd.values import where

VAN_DER_POL, SQUARE, BOUNCE, RELAX = range(4)


@dataclass(frozen=True)
class Several(Equations):
    """One kernel for all these tests."""

    kinds = (Kind.UNIT, Kind.UNIT)
    parameter_count = 2

    def field(self, code, parameters):
        system, k = parameters

        def rates(y):
            chosen = y[1], k * (1 - y[0] * y[0]) * y[1] - y[0]
            others = {
                SQUARE: lambda: (y[0] * y[0], 0.0),
                # A fast decay, and a drift that ends abruptly at 0.
                BOUNCE: lambda: (-k * y[0], 1 - exp(y[1])),
                RELAX: lambda: (-k * (y[0] - cos(y[1])) - sin(y[1]), 1.0),
            }
            rows = [code.kept(rate) for rate in chosen]
            for other, its_rates in others.items():
                with code.when(system == other):
                    for row, rate in zip(rows, its_rates(), strict=True):
                        row.set(where(system == other, rate, row))
            return rows

        return Field(rates)


def run(system, k, y, t_end, tolerance=1e-10, **options):
    return integrate(
        Several(), (system, k), np.array(y, float, ndmin=2), t_end, tolerance, **options
    )


def van_der_pol_by_scipy(k, y, times, method):
    def rates(t, y):
        return y[1], k * (1 - y[0] ** 2) * y[1] - y[0]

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
    runs = run(VAN_DER_POL, k, start, 15, times=times)
    assert (runs.status, runs.t) == (DONE, 15)
    assert runs.samples[0, -1].tolist() == runs.final[0].tolist()
    assert runs.samples[0] == pytest.approx(
        van_der_pol_by_scipy(k, start, times, "DOP853"), abs=1e-7
    )


@pytest.mark.parametrize("tolerance", [1e-4, 1e-7, 1e-10, 1e-13])
def test_the_error_follows_the_tolerance(tolerance):
    end = run(VAN_DER_POL, 0, (1, 0), 10, tolerance=tolerance).final[0]
    assert end == pytest.approx((math.cos(10), -math.sin(10)), abs=20 * tolerance)


@pytest.mark.parametrize("k", [2, 200])
def test_looking_into_the_steps_does_not_change_the_result(k):
    plain = run(VAN_DER_POL, k, (2, 0), 300).final
    for options in ({"times": np.linspace(0, 300, 999)}, {"extremes": True}):
        assert run(VAN_DER_POL, k, (2, 0), 300, **options).final.tolist() == plain.tolist()


def test_a_point_does_not_depend_on_the_other_lanes():
    random, count = np.random.default_rng(0), 150
    system, k = random.integers(4, size=count), 10 ** random.uniform(-1, 4, count)
    starts, t_end = random.uniform(-2, 2, (count, 2)), random.uniform(0, 30, count)
    times = np.outer(t_end, [0.1, 0.11, 0.7])
    together = run(system, k, starts, t_end, times=times)
    assert {DONE, BLOW_UP} == set(together.status)
    for i in range(count):
        alone = run(system[i], k[i], starts[i], t_end[i], times=times[i])
        np.testing.assert_array_equal(alone.samples[0], together.samples[i])
        np.testing.assert_array_equal(alone.reached[0], together.reached[i])


def test_extremes_lie_between_the_steps():
    runs = run(VAN_DER_POL, 0, (3, 4), 10, extremes=True)
    assert runs.highest[0] == pytest.approx([5, 5], rel=1e-9)
    assert runs.lowest[0] == pytest.approx([-5, -5], rel=1e-9)
    assert runs.turns[0].tolist() == [3, 3]


@pytest.mark.parametrize(("system", "k"), [(VAN_DER_POL, 0), (RELAX, 1e7)])
def test_a_run_stops_at_the_step_that_rises_through_its_section(system, k):
    runs = run(system, k, (1, 0), 9, extremes=True, section=(0, 0.5))
    assert runs.status == CROSSED
    assert runs.t < 5 * math.pi / 3 <= runs.t + runs.crossing_step
    assert runs.reached[0, 0] == pytest.approx(math.cos(runs.t[0]), abs=1e-8)


def test_a_stiff_oscillator_agrees_with_scipy():
    # Explicit steps alone would need more than the limit.
    times = np.linspace(0, 4000, 9)
    samples = run(VAN_DER_POL, 2e3, (2, 0), 4000, times=times).samples[0]
    assert samples == pytest.approx(van_der_pol_by_scipy(2e3, (2, 0), times, "LSODA"), abs=1e-6)


@pytest.mark.parametrize("depth", np.geomspace(1e2, 1e5, 25))
def test_an_implicit_step_does_not_leap_past_a_sudden_change(depth):
    times = depth + np.array([-5.0, 0.0, 5.0, depth])
    samples = run(BOUNCE, 1e3, (1, -depth), 2 * depth, times=times).samples[0]
    assert samples[:, 1] == pytest.approx(-np.logaddexp(0, depth - times), abs=1e-6)


def test_failures_are_flagged():
    runs = run(SQUARE, 0, (1, 0), 2, times=np.array([0.5, 1.5, 2]))
    assert (runs.status, runs.t) == (BLOW_UP, pytest.approx(1))
    assert runs.samples[0, :, 0] == pytest.approx([2, np.nan, np.nan], nan_ok=True)
    assert np.isnan(runs.final).all()
    runs = run(VAN_DER_POL, math.nan, (2, 0), 1)
    assert (runs.status, runs.t) == (BLOW_UP, 0)
    assert run(VAN_DER_POL, 0, (1, 0), 1e12).status == STEP_LIMIT


def test_a_long_run_can_be_interrupted():
    def interrupt(done):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run(VAN_DER_POL, 0, np.ones((100_000, 2)), 1e12, report=interrupt)


def test_a_run_of_no_length_returns_its_start():
    runs = run(VAN_DER_POL, 1, (2, 3), 0, times=np.zeros(2))
    assert (runs.status, runs.t, runs.final.tolist()) == (DONE, 0, [[2, 3]])
    assert runs.samples.tolist() == [[[2, 3], [2, 3]]]
