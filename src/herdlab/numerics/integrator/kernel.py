"""The loop that steps every lane, and gives a lane the next point when its run ends."""

import math

from herdlab.numerics.integrator import control
from herdlab.numerics.integrator.boundary import Boundary
from herdlab.numerics.integrator.charts import Charts
from herdlab.numerics.integrator.equations import Equations, Field
from herdlab.numerics.integrator.explicit import explicit_step
from herdlab.numerics.integrator.implicit import implicit_step
from herdlab.numerics.integrator.observers import Extremes, Observer, Samples, reached
from herdlab.numerics.integrator.state import (
    DONE,
    EMPTY,
    FRESH,
    IDLE,
    RUNNING,
    State,
)
from herdlab.numerics.simd.code import Code
from herdlab.numerics.simd.machine_code import ENTRY
from herdlab.numerics.simd.memory import Array, Row
from herdlab.numerics.simd.values import INTEGER, Value, where

# The kernel returns after so many steps, so that Ctrl-C and the progress bar get their turn.
_STEPS_A_CALL = 50_000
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
        self._changed, self._moving = code.rows(2)
        self._settle = code.procedure(self._write_settle)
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
        s.t.set(0.0, fresh)
        s.look.set(math.inf, fresh)
        self._changed.set(where(fresh, 1.0, 0.0))
        self._charts.follow(fresh, self._changed)
        self._settle()
        free = self._charts.free
        near_0 = (0.01 * s.peak[i] if i in free else s.floor[i] for i in range(s.size))
        control.begin(s, fresh, [abs(y) + size for y, size in zip(s.y, near_0, strict=True)])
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

    def _step(self, running: Value, looking: Value) -> Value:
        """Step the lanes of one method, and return them. The others wait.

        Lanes wait for an implicit step until their waiting has cost as much as it will.
        """
        s, code, charts = self._s, self._code, self._charts
        implicit = running & (s.stiff != where(looking, 0.0, s.trial))
        waited = s.waited.lane(0).get().converted() + code.count(implicit)
        patience = control.IMPLICIT_COST * code.count(running & ~implicit)
        due = code.any(implicit) & (waited >= patience)
        s.waited.lane(0).set(where(due, 0, waited).converted())
        with code.when(due):
            code.procedure(lambda: implicit_step(s, charts.at, charts.rate, charts.rates))()
        explicit = ~due
        if charts.is_small:
            plain = explicit & ~charts.any_logged() if charts.populations else explicit
            with code.when(plain):
                code.procedure(lambda: explicit_step(s, charts.plain_rates))()
            explicit &= ~plain
        if charts.populations or not charts.is_small:
            with code.when(explicit):
                code.procedure(lambda: explicit_step(s, charts.called_rates))()
        return where(due, implicit, running & ~implicit)

    def _attempt(self) -> None:
        s, code = self._s, self._code
        s.length.set(where(s.look < math.inf, s.look, control.planned(s)))
        stepped = self._step(s.status == RUNNING, s.look < math.inf)
        looking = stepped & (s.look < math.inf)
        accepted = control.judge(s, self._boundary, stepped & ~looking)
        self._moving.set(where(accepted, 1.0, 0.0))
        pausing = accepted & self._observer.interested()
        with code.when(pausing | looking):
            self._observe(pausing, looking)
        moved = self._observer.may_move(self._moving != 0)
        s.t.set(reached(s, s.length), moved)
        for i in code.each(s.size):
            s.y[i].set(s.end[i], moved)
            s.slope[i].set(s.end_slope[i], moved)
        s.status.set(DONE, moved & (s.t >= s.t_end))
        self._changed.set(0.0)
        self._boundary.extinguish(moved, self._changed)
        self._charts.follow(moved, self._changed)
        with code.when(self._changed != 0):
            self._settle()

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
