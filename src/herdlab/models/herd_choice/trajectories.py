"""Solves the replicator equations in logit coordinates.

In p and s themselves, rounding would fix a strategy on the way to a heteroclinic cycle.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from herdlab.definition import Monitor
from herdlab.models.herd_choice.game import Game, aim_advantage, herd_advantage
from herdlab.models.herd_choice.responses import HOLLING_2, HOLLING_3, POWER
from herdlab.numerics.integrator.equations import Equations, Field, Kind
from herdlab.numerics.integrator.runs import Floats, Runs, integrate
from herdlab.numerics.simd.code import Code
from herdlab.numerics.simd.elementary import expm1, log1p, power, shares
from herdlab.numerics.simd.values import Value, where

_TOLERANCE = 1e-10
# The game's formulas are declared for floats, and trace lanes as well.
_shares: Callable[[Value], tuple[Any, Any]] = shares


def _risk(code: Code, response: Sequence[Value]) -> Callable[[Any], Any]:
    """`responses.risk` for lanes, which skip each power that none of them needs."""
    kind, scale, shift, exponent = response
    # f'(0) of a shifted power.
    slope, risk = code.kept(scale * exponent * power(shift, exponent - 1)), code.row()

    def at(u: Value) -> Value:
        holling = where(kind == HOLLING_3, scale * u, scale)
        holling /= shift + where(kind == HOLLING_2, u, u * u)
        risk.set(where(kind == POWER, scale, holling))
        curved = (kind == POWER) & (exponent != 1)
        with code.when(unshifted := curved & (shift == 0)):
            risk.set(scale * power(u, exponent - 1), unshifted)
        with code.when(shifted := curved & (shift != 0)):
            ratio = u / shift
            secant = expm1(exponent * log1p(ratio)) / (exponent * ratio)
            risk.set(slope * where(ratio < 1e-20, 1.0, secant), shifted)
        return risk.now()

    return at


@dataclass(frozen=True)
class _Replicator(Equations):
    kinds = (Kind.SHARE, Kind.SHARE)
    parameter_count = 12

    def field(self, code: Code, parameters: Sequence[Value]) -> Field:
        game = Game(*parameters[:4], None, None)  # type: ignore[arg-type,call-arg]
        herd, solitary = _risk(code, parameters[4:8]), _risk(code, parameters[8:])

        def rates(logits: Sequence[Any]) -> tuple[Any, Any]:
            (p, alone), (s, elsewhere) = map(_shares, logits)
            F_H, F_S = herd(p * game.x), solitary(alone * game.x)
            return (
                herd_advantage(s, elsewhere, F_H, F_S, game),
                game.alpha * aim_advantage(p, alone, F_H, F_S, game),
            )

        return Field(rates)


def trajectories(table: Floats, starts: Floats, times: Floats, monitor: Monitor) -> Runs:
    """`table` is that of `game_table`, and `starts` has the shape (size, 2)."""
    return integrate(
        _Replicator(),
        list(table),
        starts,
        times[-1],
        _TOLERANCE,
        times=times,
        report=monitor.report,
    )
