"""The replicator equations of one or two species, for the logarithms of the shares.

    d log x_i / dt = (A y)_i - x · A y

y is x itself, or the other species. Logarithms keep an orbit near the boundary from being rounded
onto it.
"""

import operator
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from herdlab.numerics.integrator.equations import Equations, Field, Kind
from herdlab.numerics.integrator.runs import Floats, integrate
from herdlab.numerics.simd.code import Code
from herdlab.numerics.simd.elementary import exp
from herdlab.numerics.simd.values import Value, maximum

_TOLERANCE = 1e-11
# A strategy that is absent at the start stays so.
_ABSENT = -1e100


def _dot(left: Sequence[Value], right: Sequence[Value]) -> Value:
    return reduce(operator.add, map(operator.mul, left, right))


@dataclass(frozen=True)
class _Replicator(Equations):
    """After the logarithms come the share of the run that is done, and the weighted time means."""

    sizes: tuple[int, ...]

    @property
    def kinds(self) -> tuple[Kind, ...]:
        return (Kind.UNIT,) * (sum(self.sizes) + 1) + (Kind.INTEGRAL,) * sum(self.sizes)

    @property
    def parameter_count(self) -> int:
        return 1 + len(self.sizes) * self.sizes[0] * self.sizes[-1]

    def field(self, code: Code, parameters: Sequence[Value]) -> Field:
        pace, entries = parameters[0], iter(parameters[1:])
        matrices = [
            [[next(entries) for _ in range(met)] for _ in range(own)]
            for own, met in zip(self.sizes, self.sizes[::-1], strict=True)
        ]

        def rates(variables: Sequence[Value]) -> list[Value]:
            values, shares = iter(variables), []
            for size in self.sizes:
                logarithms = [next(values) for _ in range(size)]
                largest = reduce(maximum, logarithms)
                weights = [exp(logarithm - largest) for logarithm in logarithms]
                scale = 1 / reduce(operator.add, weights)
                shares.append([weight * scale for weight in weights])
            growth = []
            for matrix, own, met in zip(matrices, shares, shares[::-1], strict=True):
                earned = [_dot(row, met) for row in matrix]
                mean = _dot(own, earned)
                growth += [payoff - mean for payoff in earned]
            # A weight that fades smoothly at both ends makes the mean of a cycle converge fast.
            done = next(values)
            bump = done * (1 - done) * (done * (1 - done))
            weight = bump * bump * pace
            return [*growth, pace, *(weight * share for own in shares for share in own)]

        return Field(rates)


class Orbits:
    """Of many points. Shares list the strategies of one species, and then those of the other."""

    def __init__(self, matrices: list[Floats], starts: Floats) -> None:
        self._equations = _Replicator(tuple(matrix.shape[1] for matrix in matrices))
        self._entries = [column for m in matrices for column in m.reshape(len(m), -1).T]
        with np.errstate(divide="ignore"):
            self._logarithms = np.log(starts).clip(_ABSENT)

    def _run(self, duration: Floats, times: Floats | None = None) -> tuple[Floats, Floats]:
        size = self._logarithms.shape[1]
        starts = np.pad(self._logarithms, ((0, 0), (0, size + 1)))
        parameters = [1 / duration, *self._entries]
        runs = integrate(self._equations, parameters, starts, duration, _TOLERANCE, times=times)
        return runs.final, runs.samples[..., :size]

    def _normalised(self, weights: Floats) -> Floats:
        parts = np.split(weights, self._equations.sizes[:-1], axis=-1)
        return np.concatenate([part / part.sum(-1, keepdims=True) for part in parts], axis=-1)

    def at(self, times: Floats) -> Floats:
        """By point, time and strategy. NaN where a run did not get."""
        return self._normalised(np.exp(self._run(times[:, -1], times)[1]))

    def go_on(self, duration: Floats) -> Floats:
        """Returns the time means over that stretch; NaN where the run failed."""
        final, size = self._run(duration)[0], self._logarithms.shape[1]
        self._logarithms = final[:, :size]
        return self._normalised(final[:, size + 1 :].clip(0))
