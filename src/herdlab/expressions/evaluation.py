"""The value of an expression at many points at once."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from herdlab.expressions.tree import Expression, Name, Number

OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "neg": np.negative,
    "sqrt": np.sqrt,
    "exp": np.exp,
    "log": np.log,
    "sin": np.sin,
    "cos": np.cos,
    "tanh": np.tanh,
    "abs": np.abs,
    "min": np.minimum,
    "max": np.maximum,
    "pi": lambda: np.pi,
}


def evaluate(expression: Expression, columns: Mapping[str, ArrayLike]) -> NDArray[np.float64]:
    """Broadcasts the columns that it names, so a constant has the shape ().

    Where the value does not exist it is NaN or infinite, without a warning.
    """
    with np.errstate(all="ignore"):
        return np.asarray(_value(expression, columns))


def _value(expression: Expression, columns: Mapping[str, ArrayLike]) -> Any:
    if isinstance(expression, Number):
        return np.float64(expression.value)
    if isinstance(expression, Name):
        return np.asarray(columns[expression.name], np.float64)
    return OPERATIONS[expression.operator](*(_value(a, columns) for a in expression.arguments))
