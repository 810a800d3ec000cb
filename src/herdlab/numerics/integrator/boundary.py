"""What happens at 0: which variables may cross it, and which reach it in finite time."""

import operator
from functools import reduce

from herdlab.numerics.integrator.charts import SMALLEST, Charts
from herdlab.numerics.integrator.state import State
from herdlab.numerics.simd.elementary import exp, log
from herdlab.numerics.simd.memory import Row
from herdlab.numerics.simd.values import Value, copysign, maximum, minimum, where

# A population that falls further in one step has lost its relative accuracy.
_STEEPEST_FALL = 0.05
# The estimate of an error is itself only good to this factor.
SLACK = 10.0
# Sizes at which the loss per head is probed, beside `SMALLEST`.
_PROBE, _NEARBY = 1e-100, 1 / 16
_LOG_OF_PROBES, _LOG_OF_NEARBY = 115.12925464970229, 2.772588722239781


class Boundary:
    def __init__(self, s: State, charts: Charts) -> None:
        self._s, self._charts = s, charts

    def judge(self, accurate: Value) -> Value:
        """The factor by which to shorten a step that takes a variable where it cannot go, or 1."""
        s, charts = self._s, self._charts
        shrink = s.code.constant(1.0)
        for i in charts.populations:
            plunges = s.end[i] * s.y[i] < _STEEPEST_FALL * (s.y[i] * s.y[i])
            shrink = where(plunges & (s.unit[i] == 0), 0.5, shrink)
        if not charts.free:
            return shrink
        kept = s.code.kept(shrink)
        crossing = {i: accurate & (s.y[i] >= 0) & (s.end[i] < 0) for i in charts.free}
        with s.code.when(reduce(operator.or_, crossing.values())):
            for i, end in enumerate(s.end):
                charts.at[i].set(where(crossing[i], 0.0, end) if i in crossing else end)
            charts.rates()
            for i, crosses in crossing.items():
                self._bar(i, crosses, kept)
        return kept

    def _bar(self, i: int, crosses: Value, shrink: Row) -> None:
        """The true solution crosses only where the flow at 0, in `charts.rate`, leads on."""
        s, charts = self._s, self._charts
        barred, landing = charts.rate[i] >= 0, s.code.constant(0.0)
        if i in charts.floored:
            barred |= charts.is_floored(i)
            # Left just above 0, for `extinguish` to judge.
            landing = where(charts.is_floored(i) & (s.y[i] > 0), SMALLEST, 0.0)
        slight = -s.end[i] <= SLACK * s.allowance(i)
        aimed = maximum(minimum(s.y[i] / (s.y[i] - s.end[i]), 0.999), 0.01)
        shrink.set(minimum(shrink, aimed), crosses & barred & ~slight)
        s.end[i].set(landing, crosses & barred & slight)
        s.end_slope[i].set(maximum(charts.rate[i], 0.0), crosses & barred & slight)

    def extinguish(self, moved: Value, changed: Row) -> None:
        """End each population whose loss per head grows without bound as it vanishes.

        Its last moment, which would take endless steps, is extrapolated.
        """
        s, charts = self._s, self._charts
        for i in charts.floored:
            slight = (s.y[i] > 0) & (s.y[i] <= SLACK * s.tolerance * s.floor[i])
            with s.code.when(suspect := moved & slight & charts.is_floored(i) & (s.slope[i] <= 0)):
                self._probe(i, suspect, changed)
        for i in charts.populations:
            logged, negligible = s.unit[i] != 0, 0.1 * s.tolerance * s.peak[i]
            small = (abs(s.y[i]) < negligible) & (s.y[i] != 0)
            with s.code.when(falling := moved & (logged | small)):
                growth = s.slope[i] / where(logged, 1.0, s.y[i])
                falling &= growth < 0
                size = where(logged, abs(s.unit[i]) * exp(s.y[i]), abs(s.y[i]))
                # The extrapolation's error is the square of the share of the time that it covers.
                close = ((growth * s.t) * (growth * s.t) * s.tolerance > 100) & (size < negligible)
                with s.code.when(suspect := falling & (close | (size <= SMALLEST))):
                    self._probe(i, suspect, changed)

    def _probe(self, i: int, suspect: Value, changed: Row) -> None:
        s, charts = self._s, self._charts
        charts.write_values(s.y)
        size, losses = maximum(abs(s.value[i]), SMALLEST), []
        sign = where(s.unit[i] != 0, s.unit[i], s.y[i])
        for probe in (size, _NEARBY * size, _PROBE, SMALLEST):
            for j in s.code.each(s.size):
                charts.x[j].set(s.value[j])
            charts.x[i].set(copysign(probe, sign))
            charts.field()
            losses.append(-charts.f[i] / charts.x[i])
        now, nearby, rare, rarest = losses
        # A loss per head of x^-q ends the population after 1/(q·loss).
        q = log(nearby / now) * (1 / _LOG_OF_NEARBY)
        last_q = log(rarest / abs(rare)) * (1 / _LOG_OF_PROBES)
        left = 1 / (q * now)
        dies = suspect & (rarest > 2 * abs(rare)) & (left > 0) & (s.t + left <= s.t_end)
        dies &= (q > 0.9 * last_q) | (left < 1e-13 * s.t)
        s.extinction_time[i].set(s.t + left, dies & (s.extinction_time[i] != s.extinction_time[i]))
        s.y[i].set(0.0, dies)
        if i in charts.populations:
            s.unit[i].set(0.0, dies)
            s.floor[i].set(SMALLEST, dies)
        changed.set(1.0, dies)
