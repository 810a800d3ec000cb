"""The functional responses f(u), written as the risk to one prey, F(u) = f(u)/u."""

import math
from typing import NamedTuple

from herdlab.compiled import inlined, inner
from herdlab.models.herd_choice.definition import RESPONSES

POWER, HOLLING_2, HOLLING_3, HOLLING_4 = (
    RESPONSES.index(name) for name in ("power", "holling2", "holling3", "holling4")
)


class Response(NamedTuple):
    """`offset` is shift^exponent, which would else be half the cost of a power response."""

    kind: float
    scale: float
    shift: float
    exponent: float
    offset: float


@inner
def is_linear(f: Response) -> bool:
    return f.kind == POWER and f.exponent == 1.0


@inlined
def risk(u: float, f: Response) -> float:
    """F(u), and at u = 0 its limit f'(0)."""
    if f.kind == HOLLING_2:
        return f.scale / (f.shift + u)
    if f.kind == HOLLING_3:
        return f.scale * u / (f.shift + u * u)
    if f.kind == HOLLING_4:
        return f.scale / (f.shift + u * u)
    if f.exponent == 1.0:
        return f.scale
    if f.shift == 0.0:
        return f.scale * u ** (f.exponent - 1.0)
    ratio = u / f.shift
    if ratio < 1e-20:
        return f.scale * f.exponent * f.offset / f.shift
    if ratio * f.exponent < 0.05 or f.exponent < 0.1:
        # The two powers nearly cancel.
        return f.scale * f.offset * math.expm1(f.exponent * math.log1p(ratio)) / u
    return f.scale * ((u + f.shift) ** f.exponent - f.offset) / u


@inner
def crowding(u: float, risk_at_u: float, f: Response) -> float:
    """u F'(u) = f'(u) - F(u): positive where company makes a prey less safe."""
    if f.kind == HOLLING_2:
        return -risk_at_u * u / (f.shift + u)
    if f.kind == HOLLING_3:
        return risk_at_u * (f.shift - u * u) / (f.shift + u * u)
    if f.kind == HOLLING_4:
        return -2.0 * risk_at_u * u * u / (f.shift + u * u)
    if f.exponent == 1.0 or u == 0.0:
        return 0.0
    if u < 1e-5 * f.shift:
        # The series in u / shift, since the difference below would be mostly rounding.
        ratio = u / f.shift
        return risk_at_u * (f.exponent - 1.0) * ratio * (0.5 + (f.exponent - 5.0) * ratio / 12.0)
    return f.exponent * (u * risk_at_u + f.scale * f.offset) / (u + f.shift) - risk_at_u


@inner
def risk_trend(x: float, f: Response) -> float:
    """The sign of F' at densities up to x; NaN if it changes."""
    if f.kind == POWER:
        return 0.0 if f.exponent == 1.0 else math.copysign(1.0, f.exponent - 1.0)
    if f.kind == HOLLING_3:
        return 1.0 if x * x <= f.shift else math.nan
    return -1.0


@inner
def catch_rises(x: float, f: Response) -> bool:
    """Whether f increases at all densities up to x."""
    return f.kind != HOLLING_4 or x * x <= f.shift
