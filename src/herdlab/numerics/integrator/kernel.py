"""The loop that steps every lane, and gives a lane the next point when its run ends."""

import math

from herdlab.numerics.integrator.boundary import Boundary
from herdlab.numerics.integrator.charts import Charts
from herdlab.numerics.integrator.equations import Equations, Field
from herdlab.numerics.integrator.explicit import explicit_step
from herdlab.numerics.integrator.implicit import implicit_step
from herdlab.numerics.integrator.observers import Extremes, Observer, Samples, reached
from herdlab.numerics.integrator.state import (
    BLOW_UP,
    DONE,
    EMPTY,
    FRESH,
    IDLE,
    RUNNING,
    STEP_LIMIT,
    State,
)
from herdlab.numerics.simd.code import Array, Code, Row
from herdlab.numerics.simd.elementary import rough_inverse_root
from herdlab.numerics.simd.machine_code import ENTRY
from herdlab.numerics.simd.values import INTEGER, Value, maximum, minimum, where

MAX_STEPS = 1_000_000
# The kernel returns after so many steps, so that Ctrl-C and the progress bar get their turn.
_STEPS_A_CALL = 50_000
# An implicit step costs about as much as this many explicit ones.
_IMPLICIT_COST = 4
_FIRST_TRIAL, _LONGEST_WAIT = 8, 100
# No trial is worth its cost this few steps before the end.
_LAST_STEPS = 20
# Fields of up to so many lines are written out in each stage.
_INLINED = 150
import os
_SAFETY = float(os.environ.get("SAFE", 0.8))
_HUGE = 1e300
_ARGUMENTS = ", ptr noalias %table, i64 %pitch, i64 %count"


class Loop:
    """Traces the kernel. Its arguments are the table of points, with a column a point, the pitch
    of its rows, the number of points, and those of `Samples`.
    """

    def __init__(self, code: Code, equations: Equations, extremes: bool) -> None:
        self._code, self._s = code, (s := State(code, equations))
        fields: list[Field] = []
        self._prepare = code.procedure(
            lambda: fields.append(equations.field(code, list(s.parameters)))
        )
        self._charts = charts = Charts(s, fields[0])
        self._boundary = Boundary(s, charts)
        self._observer: Observer = (Extremes if extremes else Samples)(s, charts)
        self._changed, self._shrink, self._moving = code.rows(3)
        self._settle = code.procedure(self._write_settle)
        self._implicit = code.procedure(
            lambda: implicit_step(s, charts.at, charts.rate, charts.rates)
        )
        with code.function(ENTRY, _ARGUMENTS + Samples.ARGUMENTS):
            for _ in code.loop(0, _STEPS_A_CALL, unless=s.finished.lane(0)):
                with code.when(ended := (s.status >= DONE) | (s.status == EMPTY)):
                    self._exchange(ended)
                    with code.when(fresh := s.status == FRESH):
                        self._start(fresh)
                    s.finished.set(where(code.any(s.status != IDLE), 0.0, 1.0))
                with code.when(s.status == RUNNING):
                    self._attempt()

    def _exchange(self, ended: Value) -> None:
        s, code, table = self._s, self._code, Array(self._code, "%table")
        pitch, count = (Value(code, name, INTEGER, False) for name in ("%pitch", "%count"))
        self._charts.write_values(s.y)
        results = s.results if isinstance(self._observer, Extremes) else s.plain_results
        for lane in code.lanes(ended):
            with code.when(s.status.lane(lane).get() != EMPTY):
                point = s.point.lane(lane).get().converted()
                for row in results:
                    table[pitch * row + point].set(Row(code, row).lane(lane).get())
            s.status.lane(lane).set(IDLE)
            following = s.next_point.lane(0).get()
            with code.when((point := following.converted()) < count):
                for row in s.inputs:
                    Row(code, row).lane(lane).set(table[pitch * row + point].get())
                s.status.lane(lane).set(FRESH)
                s.point.lane(lane).set(following)
                s.next_point.lane(0).set(following + 1)
        for i in self._charts.populations:
            s.unit[i].set(0.0, s.status == IDLE)  # Else it would slow the others.

    def _start(self, fresh: Value) -> None:
        s = self._s
        self._prepare()
        self._charts.enter(fresh)
        for row in (s.t, s.attempts, s.stiff, s.trial, s.last_ideal):
            row.set(0.0, fresh)
        s.next_trial.set(_FIRST_TRIAL, fresh)
        s.look.set(math.inf, fresh)
        self._changed.set(where(fresh, 1.0, 0.0))
        self._charts.follow(fresh, self._changed)
        self._settle()
        # The time in which the fastest variable changes by a twentieth of its scale.
        fastest = self._code.constant(1 / _HUGE)
        for i in range(s.size):
            scale = abs(s.y[i]) + (0.01 * s.peak[i] if i in self._charts.free else s.floor[i])
            fastest = maximum(abs(s.slope[i]) / scale, fastest)
        s.h.set(0.05 / fastest, fresh)
        self._observer.start(fresh)
        s.status.set(where(s.t_end > 0, RUNNING, DONE), fresh)

    def _write_settle(self) -> None:
        """Find the slopes anew where a chart has changed."""
        s, charts = self._s, self._charts
        for i in self._code.each(s.size):
            charts.at[i].set(s.y[i])
        charts.rates()
        for i in self._code.each(s.size):
            s.slope[i].set(charts.rate[i], self._changed != 0)

    def _step(self, running: Value) -> Value:
        """Step the lanes of one method, and return them. The others wait.

        Lanes wait for an implicit step until their waiting has cost as much as it will.
        """
        s, code, charts = self._s, self._code, self._charts
        implicit = running & (s.stiff != s.trial)
        waited = s.waited.lane(0).get().converted() + code.count(implicit)
        due = code.any(implicit) & (waited >= _IMPLICIT_COST * code.count(running & ~implicit))
        s.waited.lane(0).set(where(due, 0, waited).converted())
        self._moving.set(
            where(running, where(implicit, where(due, 1.0, 0.0), where(due, 0.0, 1.0)), 0.0)
        )
        with code.when(due):
            self._implicit()
        called = ~due
        if charts.field_size <= _INLINED:
            plain = called & ~charts.any_logged() if charts.populations else called
            with code.when(plain):
                code.procedure(lambda: explicit_step(s, charts.plain_rates))()
            called &= ~plain
        if charts.populations or charts.field_size > _INLINED:
            with code.when(called):
                code.procedure(lambda: explicit_step(s, charts.called_rates))()
        return self._moving != 0

    def _attempt(self) -> None:
        s, code = self._s, self._code
        planned = where(s.trial > s.stiff, _IMPLICIT_COST * s.h, s.h)
        s.length.set(where(s.look < math.inf, s.look, minimum(planned, s.t_end - s.t)))
        stepped = self._step(s.status == RUNNING)
        looking = stepped & (s.look < math.inf)
        accepted = self._judge(stepped & ~looking)
        self._moving.set(where(accepted, 1.0, 0.0))
        pausing = accepted & self._observer.interested()
        with code.when(pausing | looking):
            self._observe(pausing, looking)
        moved = self._observer.may_move(self._moving != 0)
        s.t.set(reached(s, s.length), moved)
        for i in code.each(s.size):
            s.y[i].set(s.end[i], moved)
            s.slope[i].set(s.end_slope[i], moved)
        self._plan_trial(moved)
        s.status.set(DONE, moved & (s.t >= s.t_end))
        self._changed.set(0.0)
        self._boundary.extinguish(moved, self._changed)
        self._charts.follow(moved, self._changed)
        with code.when(self._changed != 0):
            self._settle()

    def _judge(self, stepping: Value) -> Value:
        """Choose the next step and method, and return the lanes whose step stands."""
        s = self._s
        first, *others = (abs(row) for row in s.end)
        s.error.set(where(sum(others, first) < _HUGE, s.error, math.inf))
        self._boundary.judge(stepping, self._shrink)
        accepted = stepping & (s.error <= 1) & (self._shrink == 1)
        # The error is squared, and of order 8.
        factor = minimum(_SAFETY * rough_inverse_root(s.error, halvings=4), 6.0)
        factor = where(s.error < 1e10, factor, 0.2)
        ideal = s.length * factor
        # Steps that have been shrinking will go on to.
        trend = where(accepted & (s.last_ideal > ideal), maximum(ideal / s.last_ideal, 0.5), 1.0)
        h = where(self._shrink < 1, minimum(ideal, s.length * self._shrink), ideal * trend)
        s.h.set(h, accepted | (stepping & (s.trial == 0)))
        s.last_ideal.set(ideal, accepted)
        s.hint.set(s.stiffness, accepted)
        s.stiff.set(1 - s.stiff, accepted & (s.trial != 0))
        s.trial.set(0.0, stepping)
        s.attempts.set(s.attempts + 1, stepping)
        s.status.set(STEP_LIMIT, stepping & (s.attempts >= MAX_STEPS))
        # Steps too short to move the time still count, unless they only creep up to an overflow.
        shortest = where(s.error < math.inf, 1e-30, 1e-15) * s.t + 1 / _HUGE
        s.status.set(BLOW_UP, stepping & ~accepted & ~(s.h > shortest))
        return accepted

    def _observe(self, pausing: Value, looking: Value) -> None:
        s, code = self._s, self._code
        pairs = ((s.kept, s.end), (s.kept_slope, s.end_slope))
        with code.when(looking):
            self._observer.record(looking)
        s.kept_length.set(s.length, pausing)
        for i in code.each(s.size):
            for kept, end in pairs:
                kept[i].set(end[i], pausing)
        s.look.set(self._observer.next_look(where(looking, s.look, 0.0)), pausing | looking)
        seen = looking & (s.look == math.inf)
        s.length.set(s.kept_length, seen)
        for i in code.each(s.size):
            for kept, end in pairs:
                end[i].set(kept[i], seen)
        self._moving.set(where(s.look == math.inf, 1.0, 0.0), pausing | looking)

    def _plan_trial(self, moved: Value) -> None:
        """Try the other method now and then, the implicit one only where the steps look stiff."""
        s = self._s
        promising = (s.hint != 0) & (s.t_end - s.t > _LAST_STEPS * s.h)
        due = moved & (s.attempts >= s.next_trial) & ((s.stiff != 0) | promising)
        s.trial.set(1.0, due)
        s.next_trial.set(s.attempts + minimum(0.5 * s.attempts, _LONGEST_WAIT), due)
