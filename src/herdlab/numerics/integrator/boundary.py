"""What happens at 0: which variables may cross it, and which reach it in finite time."""

import math

from herdlab.numerics.integrator.charts import SMALLEST, Charts
from herdlab.numerics.integrator.state import State
from herdlab.numerics.simd.code import Row
from herdlab.numerics.simd.elementary import log
from herdlab.numerics.simd.values import Value, copysign, maximum, minimum, where

# A population that falls further in one step has lost its relative accuracy.
_STEEPEST_FALL = 0.05
# The estimate of an error is itself only good to this factor.
SLACK = 10.0
# An extinction is extrapolated once it is this share of the elapsed time away.
_IMMINENT = 1e-10
_PROBE, _LOG_OF_PROBES = 1e-100, 50 * 2.302585092994046


class Boundary:
    def __init__(self, s: State, charts: Charts) -> None:
        self._s, self._charts = s, charts

    def judge(self, stepping: Value, shrink: Row) -> None:
        """Set `shrink` below 1 for a step that takes a variable to where it cannot go."""
        s, charts, code = self._s, self._charts, self._s.code
        shrink.set(1.0)
        for i in charts.populations:
            plunges = s.end[i] * s.y[i] < _STEEPEST_FALL * (s.y[i] * s.y[i])
            shrink.set(0.5, plunges & (s.unit[i] == 0))
        crossing = {
            i: stepping & (s.error <= 1) & (s.y[i] >= 0) & (s.end[i] < 0) for i in charts.free
        }
        for i, crosses in crossing.items():
            with code.when(crosses):
                for j in range(s.size):
                    charts.at[j].set(
                        where(crossing[j], 0.0, s.end[j]) if j in crossing else s.end[j]
                    )
                charts.rates()
                # The true solution crosses only where the flow at 0 leads on.
                barred = charts.rate[i] >= 0
                barred = crosses & (
                    barred | charts.is_floored(i) if i in charts.floored else barred
                )
                slight = -s.end[i] <= SLACK * s.allowance(i)
                aimed = maximum(minimum(s.y[i] / (s.y[i] - s.end[i]), 0.999), 0.01)
                shrink.set(minimum(shrink, aimed), barred & ~slight)
                s.end[i].set(0.0, barred & slight)
                s.end_slope[i].set(maximum(charts.rate[i], 0.0), barred & slight)
                if i in charts.floored:
                    # Left just above 0, for `extinguish` to judge.
                    s.end[i].set(SMALLEST, barred & slight & charts.is_floored(i) & (s.y[i] > 0))

    def extinguish(self, moved: Value, changed: Row) -> None:
        """End each population whose loss per head grows without bound as it vanishes."""
        s, charts = self._s, self._charts
        for i in (*charts.populations, *charts.floored):
            if i in charts.floored:
                slight = (s.y[i] > 0) & (s.y[i] <= SLACK * s.tolerance * s.floor[i])
                suspect = moved & slight & charts.is_floored(i) & (s.slope[i] <= 0)
            else:
                suspect = moved & (s.unit[i] != 0) & (s.slope[i] < 0)
                may_be_smallest = (s.y[i] < -_LOG_OF_PROBES) | (abs(s.unit[i]) < _PROBE)
                suspect &= (s.slope[i] * s.t < -1 / _IMMINENT) | may_be_smallest
            with s.code.when(suspect):
                self._probe(i, suspect, changed)

    def _probe(self, i: int, suspect: Value, changed: Row) -> None:
        s, charts = self._s, self._charts
        charts.write_values(s.y)
        size, losses = abs(s.value[i]), []
        for probe in (_PROBE, SMALLEST):
            for j in range(s.size):
                charts.x[j].set(copysign(probe, s.value[i]) if j == i else s.value[j])
            charts.field()
            losses.append(-charts.f[i] / charts.x[i])
        if i in charts.floored:
            loss = abs(s.slope[i]) / size
        else:
            loss = -s.slope[i]
            suspect &= (loss * s.t > 1 / _IMMINENT) | (size <= SMALLEST)
        dies = suspect & (losses[1] > 2 * abs(losses[0]))
        # A loss per head of x^-q ends the population after 1/(q·loss).
        q = log(losses[1] / abs(losses[0])) * (1 / _LOG_OF_PROBES)
        left = 1 / (q * loss)
        time = minimum(s.t + where(left < math.inf, left, 0.0), s.t_end)
        s.extinction_time[i].set(time, dies & (s.extinction_time[i] != s.extinction_time[i]))
        for rows in (s.y, s.unit):
            rows[i].set(0.0, dies)
        if i in charts.populations:
            s.floor[i].set(SMALLEST, dies)
        changed.set(1.0, dies)
