"""The replicator equations of two species, in logit coordinates.

    dx/dt = x (1 - x) [a0 (1 - y) + a1 y]        dy/dt = y (1 - y) [b0 (1 - x) + b1 x]

a0 and a1 are the predators' advantages of strategy 1 against prey that play 0 and 1; b0 and b1
are the prey's. Logits keep an orbit near the boundary from being rounded onto it.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from herdlab.numerics.integrator.equations import Equations, Field, Kind
from herdlab.numerics.integrator.runs import Floats, integrate
from herdlab.numerics.simd.code import Code
from herdlab.numerics.simd.elementary import shares
from herdlab.numerics.simd.values import Value

_TOLERANCE = 1e-11


@dataclass(frozen=True)
class _Replicator(Equations):
    kinds = (Kind.SHARE, Kind.SHARE)
    parameter_count = 4

    def field(self, code: Code, parameters: Sequence[Value]) -> Field:
        a0, a1, b0, b1 = parameters

        def rates(logits: Sequence[Value]) -> tuple[Value, Value]:
            (x, not_x), (y, not_y) = map(shares, logits)
            return a0 * not_y + a1 * y, b0 * not_x + b1 * x

        return Field(rates)


def orbits(advantages: Floats, starts: Floats, times: Floats) -> Floats:
    """(x, y) by point and time; NaN where a run did not get. `advantages`: (point, 4)."""
    return integrate(
        _Replicator(), list(advantages.T), starts, times[-1], _TOLERANCE, times=times
    ).samples
