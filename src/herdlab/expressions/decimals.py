"""Arithmetic that gives the decimal a user would type: 1 - 0.07 is 0.93, not 0.9299999999999999."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from herdlab.expressions.evaluation import OPERATIONS, evaluate
from herdlab.expressions.tree import Call, Expression

Floats = NDArray[np.float64]

EPSILON = float(np.finfo(float).eps)
# These powers of ten are exact, so one division or product rounds a decimal correctly.
_TENS = np.array([float(10**power) for power in range(23)])
_SPARE_DIGITS = 3


def meant(expression: Expression, columns: Mapping[str, ArrayLike]) -> Floats:
    """As `evaluate`, but a step that rounding alone keeps from a short decimal gives that."""
    if not isinstance(expression, Call) or expression.operator == "pi":
        return evaluate(expression, columns)
    operator = expression.operator
    arguments = [meant(argument, columns) for argument in expression.arguments]
    with np.errstate(all="ignore"):
        value = np.asarray(OPERATIONS[operator](*arguments))
        if operator in ("neg", "abs", "min", "max"):
            return value
        noise = EPSILON * _magnitude(operator, arguments, np.abs(value))
        short = shortened(value, noise)
        return np.where((np.abs(short - value) <= noise) & (value != np.rint(value)), short, value)


def _magnitude(operator: str, arguments: list[Floats], size: Floats) -> Any:
    """What the last bits of the arguments and of the result amount to, in units of EPSILON."""
    if operator in ("+", "-", "sin", "cos"):
        return (size + sum(map(np.abs, arguments))) / 2
    if operator in ("^", "exp"):
        return size * (1 + np.abs(arguments[-1]))
    return size + 1 if operator == "log" else 2 * size


def shortened(values: Floats, noise: ArrayLike) -> Floats:
    """Rounded to a decimal place so far above `noise` that few values lie near it by chance."""
    return _rounded(values, -np.ceil(np.log10(noise)) - _SPARE_DIGITS)


def significant(values: Floats, digits: int) -> Floats:
    with np.errstate(all="ignore"):
        return _rounded(values, digits - 1 - np.floor(np.log10(np.abs(values))))


def _rounded(values: Floats, places: Any) -> Floats:
    values, places = np.broadcast_arrays(values, np.where(np.isfinite(places), places, 0))
    scale = _TENS.take(np.abs(places).astype(np.intp), mode="clip")
    up = places >= 0
    whole = np.rint(np.where(up, values * scale, values / scale))
    result = np.where(up, whole / scale, whole * scale)
    if (far := (np.abs(places) >= len(_TENS)) & np.isfinite(values)).any():
        pairs = zip(values[far].tolist(), places[far].astype(int).tolist(), strict=True)
        result[far] = [
            round(value, place) if abs(value) < 1e307 else value for value, place in pairs
        ]
    return result
