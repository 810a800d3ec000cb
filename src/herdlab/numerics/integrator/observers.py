"""What is recorded inside the steps of a run.

An observer looks into an accepted step by a shorter one from the same start. That has the full
order of either method, and changes neither the steps nor the result.
"""

import math
from typing import Protocol

from herdlab.numerics.integrator.boundary import SLACK
from herdlab.numerics.integrator.charts import Charts
from herdlab.numerics.integrator.equations import Kind
from herdlab.numerics.integrator.state import CROSSED, State
from herdlab.numerics.simd.memory import Array
from herdlab.numerics.simd.values import INTEGER, Value, copysign, maximum, minimum, sqrt, where


class Observer(Protocol):
    def start(self, fresh: Value) -> None: ...

    def interested(self) -> Value:
        """Whether there is something to see between `y` and `end`."""

    def next_look(self, after: Value) -> Value:
        """How far into the kept step to look next; infinite if nowhere."""

    def record(self, looking: Value) -> None:
        """`end` is what was looked at."""

    def may_move(self, moving: Value) -> Value:
        """The lanes that go on to `end`."""


def reached(s: State, length: Value) -> Value:
    return where(length >= s.t_end - s.t, s.t_end, s.t + length)


class Samples:
    """The variables at given times before `t_end`. Each point's times end in an infinite one."""

    ARGUMENTS = ", ptr noalias %times, i64 %stride, ptr noalias %samples, i64 %sample_count"

    def __init__(self, s: State, charts: Charts) -> None:
        self._s, self._charts = s, charts
        self._taken, self._time = s.code.rows(2)
        self._stride, self._count = (
            Value(s.code, name, INTEGER, False) for name in ("%stride", "%sample_count")
        )

    def _read_time(self, lane: Value) -> None:
        point, taken = (row.lane(lane).get().converted() for row in (self._s.point, self._taken))
        self._time.lane(lane).set(Array(self._s.code, "%times")[point * self._stride + taken].get())

    def start(self, fresh: Value) -> None:
        self._taken.set(0.0, fresh)
        for lane in self._s.code.lanes(fresh):
            self._read_time(lane)

    def interested(self) -> Value:
        return self._time < reached(self._s, self._s.length)

    def next_look(self, after: Value) -> Value:
        s = self._s
        return where(self._time < reached(s, s.kept_length), self._time - s.t, math.inf)

    def record(self, looking: Value) -> None:
        s, samples = self._s, Array(self._s.code, "%samples")
        self._charts.write_values(s.end)
        for i in self._charts.free:
            slight = (s.end[i] < 0) & (-s.end[i] <= SLACK * s.allowance(i))
            s.value[i].set(0.0, slight & (s.y[i] >= 0) & (s.kept[i] >= 0))
        for lane in s.code.lanes(looking):
            point, taken = s.point.lane(lane).get(), self._taken.lane(lane).get()
            first = (point.converted() * self._count + taken.converted()) * s.size
            for i in s.code.each(s.size):
                samples[first + i].set(s.value[i].lane(lane).get())
            self._taken.lane(lane).set(taken + 1)
            self._read_time(lane)

    def may_move(self, moving: Value) -> Value:
        return moving


class Extremes:
    """Each variable's `lowest`, `highest` and `turns`.

    The run stops before a step, other than its first, in which the variable with the index
    `section_variable` rises through `section_level`. `value` then holds the start of that step.
    """

    def __init__(self, s: State, charts: Charts) -> None:
        self._s, self._charts = s, charts
        self._watched = [i for i, kind in enumerate(s.kinds) if kind is not Kind.INTEGRAL]
        self._below = s.code.row()

    def _turning(self, i: int, end_slope: Value) -> Value:
        start = self._s.slope[i]
        return ((start > 0) & (end_slope <= 0)) | ((start < 0) & (end_slope >= 0))

    def _include(self, lanes: Value) -> None:
        s = self._s
        for i in self._watched:
            s.lowest[i].set(minimum(s.lowest[i], s.value[i]), lanes)
            s.highest[i].set(maximum(s.highest[i], s.value[i]), lanes)

    def start(self, fresh: Value) -> None:
        s = self._s
        self._charts.write_values(s.y)
        self._below.set(0.0, fresh)
        for i in self._watched:
            s.lowest[i].set(s.value[i], fresh)
            s.highest[i].set(s.value[i], fresh)
            s.turns[i].set(0.0, fresh)

    def interested(self) -> Value:
        first, *others = (self._turning(i, self._s.end_slope[i]) for i in self._watched)
        for other in others:
            first |= other
        return first

    def _turn(self, i: int) -> tuple[Value, Value]:
        """Where in the kept step a variable turns, if it does, and its curvature there."""
        s = self._s
        # The cubic through both ends has the slope start + b·u + a·u², for u from 0 to 1.
        start, end = s.slope[i].now(), s.kept_slope[i].now()
        mean = (s.kept[i] - s.y[i]) / s.kept_length
        a, b = 3 * (start + end) - 6 * mean, 6 * mean - 4 * start - 2 * end
        bend = copysign(sqrt(maximum(b * b - 4 * a * start, 0.0)), -start)
        u = -2 * start / (bend + b)
        turns = self._turning(i, end) & (u < 1)
        return where(turns, s.kept_length * u, math.inf), bend / s.kept_length

    def next_look(self, after: Value) -> Value:
        earliest = self._s.code.constant(math.inf)
        for offset, _ in map(self._turn, self._watched):
            earliest = where((offset > after) & (offset < earliest), offset, earliest)
        return earliest

    def record(self, looking: Value) -> None:
        s = self._s
        for i in self._watched:
            # The cubic misses the turn a little, and a parabola covers the rest of the way.
            offset, curvature = self._turn(i)
            early = -s.end_slope[i] / curvature
            near = looking & (offset == s.look) & (abs(early) < 0.05 * s.kept_length)
            s.end[i].set(s.end[i] + 0.5 * early * s.end_slope[i], near)
        self._charts.write_values(s.end)
        self._include(looking)

    def may_move(self, moving: Value) -> Value:
        s, height = self._s, self._s.code.constant(math.nan)
        self._charts.write_values(s.end)
        for i in self._watched:
            height = where(s.section_variable == i, s.value[i] - s.section_level, height)
        crosses = moving & (self._below != 0) & (height >= 0)
        s.status.set(CROSSED, crosses)
        s.crossing_step.set(s.length, crosses)
        moving &= ~crosses
        self._below.set(where(height < 0, 1.0, 0.0), moving)
        self._include(moving)
        for i in self._watched:
            s.turns[i].set(s.turns[i] + 1, moving & self._turning(i, s.end_slope[i]))
        return moving
