"""The coordinates in which variables are stepped, and the rates in them.

A population is stepped as it is, which is cheap, until it falls to 1e-12 of its peak. Then it
is stepped as a logarithm, in which a decay is a straight line that no float is too small for.
"""

from collections.abc import Sequence

from herdlab.numerics.integrator.equations import Field, Kind
from herdlab.numerics.integrator.state import State
from herdlab.numerics.simd.elementary import exp, log, log1p, shares
from herdlab.numerics.simd.memory import Row, Rows
from herdlab.numerics.simd.values import Value, copysign, maximum, minimum, where

_RARE, _TINY = 1e-12, 1e-100
# Below this share of its peak, the error of a free variable is an absolute one.
_NEAR_0 = 1e-6
# The rates see no smaller population, so that the product of two is still a float.
SMALLEST = 1e-150
# Stands for the logit of a start on an edge. Far beyond ±746, where the share underflows.
_ON_AN_EDGE = 1e100
# No tolerance can ask for less error than rounding leaves, relative to a variable's peak.
_ROUNDING = 1e-14
# Fields of up to so many lines of code are written out wherever they are needed often.
_INLINED = 150
_FIXED_FLOORS = {Kind.SHARE: 1.0, Kind.UNIT: 1.0, Kind.INTEGRAL: 1e100}


class Charts:
    """`field()` takes the variables in `x` to their rates in `f`. `rates()` takes the coordinates
    in `at` to theirs in `rate`.
    """

    def __init__(self, s: State, field: Field) -> None:
        self._s, self._field, code = s, field, s.code
        self.populations = [i for i, kind in enumerate(s.kinds) if kind is Kind.POPULATION]
        self.free = [i for i, kind in enumerate(s.kinds) if kind is Kind.FREE]
        self.floored = {i: flag for i, flag in field.floored.items() if i in self.free}
        self.x, self.f, self.at, self.rate = (code.rows(s.size) for _ in range(4))
        self.is_small = False
        self.field = code.procedure(self._write_field)
        self.rates = code.procedure(self._write_rates)
        self._values = code.procedure(self._write_values)

    def is_floored(self, i: int) -> Value:
        return (self.floored[i] > 0) & (self._s.y[i] >= 0)

    def _traced(self, x: Sequence[Value]) -> list[Value]:
        x = list(x)
        for i in self.floored:
            x[i] = where(self.is_floored(i), maximum(x[i], 0.0), x[i])
        return list(self._field.rates(x))

    def _write_field(self) -> None:
        for row, rate in zip(self.f, self._traced([row.now() for row in self.x]), strict=True):
            row.set(rate)
        self.is_small |= len(self._s.code) <= _INLINED

    def _held(self, i: int, x: Value, rate: Value) -> Value:
        """What has reached 0 stays there, unless something else feeds it."""
        s = self._s
        if i in self.populations:
            return where(s.y[i] == 0, 0.0, rate)
        if i in self.floored:
            return where((self.floored[i] > 0) & (s.y[i] == 0) & (x <= 0), maximum(rate, 0.0), rate)
        return rate

    def plain_rates(self, at: Rows, into: Rows) -> None:
        """As `rates` to the last bit, but inline, for when no lane has a logarithm."""
        x = [row.now() for row in at]
        for i, rate in enumerate(self._traced(x)):
            into[i].set(self._held(i, x[i], rate))

    def called_rates(self, at: Rows, into: Rows) -> None:
        for i in self._s.code.each(len(at)):
            self.at[i].set(at[i])
        self.rates()
        for i in self._s.code.each(len(at)):
            into[i].set(self.rate[i])

    def _write_rates(self) -> None:
        s = self._s
        for i in range(s.size):
            # A nudge for the Jacobian must not revive a population.
            self.x[i].set(
                where(s.y[i] == 0, 0.0, self.at[i]) if i in self.populations else self.at[i]
            )
        for i in self.populations:
            with s.code.when(logged := s.unit[i] != 0):
                size = maximum(abs(s.unit[i]) * exp(self.at[i]), SMALLEST)
                self.x[i].set(copysign(size, s.unit[i]), logged)
        (self._write_field if self.is_small else self.field)()
        for i in range(s.size):
            self.rate[i].set(self._held(i, self.x[i], self.f[i]))
        for i in self.populations:
            with s.code.when(logged := s.unit[i] != 0):
                self.rate[i].set(self.f[i] / self.x[i], logged)

    def any_logged(self) -> Value:
        first, *others = (abs(self._s.unit[i]) for i in self.populations)
        return self._s.code.any(sum(others, first) != 0)

    def write_values(self, coordinates: Rows) -> None:
        """Fill `value` with the variables themselves."""
        for i in self._s.code.each(self._s.size):
            self._s.value[i].set(coordinates[i])
        if self.populations or Kind.SHARE in self._s.kinds:
            self._values()

    def _write_values(self) -> None:
        s = self._s
        for value, unit, kind in zip(s.value, s.unit, s.kinds, strict=True):
            if kind is Kind.SHARE:
                value.set(shares(value)[0])
            if kind is Kind.POPULATION:
                with s.code.when(unit != 0):
                    value.set(unit * exp(value), unit != 0)

    def enter(self, fresh: Value) -> None:
        s = self._s
        for i, kind in enumerate(s.kinds):
            if kind is Kind.SHARE:
                logit = log(s.y[i]) - log1p(-s.y[i])
                s.y[i].set(minimum(maximum(logit, -_ON_AN_EDGE), _ON_AN_EDGE), fresh)
            if kind is Kind.POPULATION:
                s.floor[i].set(where(s.unit[i] != 0, 1.0, SMALLEST), fresh)
            elif kind in _FIXED_FLOORS:
                s.floor[i].set(_FIXED_FLOORS[kind])

    def follow(self, moved: Value, changed: Row) -> None:
        """Fit the charts to `y`, and set `changed` in the lanes whose slopes are now stale."""
        s = self._s
        for i in self.free:
            s.peak[i].set(maximum(s.peak[i], abs(s.y[i])), moved)
            s.floor[i].set(s.peak[i] * maximum(_ROUNDING / s.tolerance, _NEAR_0))
        for i in self.populations:
            plain, size = moved & (s.unit[i] == 0), abs(s.y[i])
            s.peak[i].set(maximum(s.peak[i], size), plain)
            rare = maximum(_RARE * s.peak[i], _TINY)
            falls = plain & (size < rare) & (size > 0)
            may_rise = moved & (s.unit[i] != 0) & (s.y[i] > 0)
            with s.code.when(falls | may_rise):
                value = s.unit[i] * exp(s.y[i])
                rises = may_rise & (abs(value) > 4 * rare)
                s.unit[i].set(where(falls, s.y[i], 0.0), falls | rises)
                s.y[i].set(where(falls, 0.0, value), falls | rises)
                s.floor[i].set(where(falls, 1.0, SMALLEST), falls | rises)
                changed.set(1.0, falls | rises)
