"""A parameter at every point of a study, held once for each place where it may differ."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Parameter, Value
from herdlab.expressions import symbol
from herdlab.study.bounds import is_whole


class Column(NamedTuple):
    """`values` has an axis for each of `dims`, which follow the study's order.

    A fixed parameter has none, a swept one its own, a listed one `case` and a sampled one
    `sample`. A derived one has those of all that it follows from.
    """

    dims: tuple[str, ...]
    values: NDArray[Any]


def encoded(parameter: Parameter, values: Sequence[Any] | NDArray[Any]) -> NDArray[Any]:
    """As a batch holds them: choices by their index, and NaN for what is unset."""
    if parameter.choices:
        return np.array([parameter.choices.index(value) for value in values], dtype=np.int64)
    return np.asarray(values, dtype=np.int64 if is_whole(parameter) else np.float64)


def decoded(parameter: Parameter, number: Any) -> Value:
    """As a study would give it."""
    if parameter.choices:
        return parameter.choices[number]
    return None if np.isnan(number) else number.item()


def is_formula(parameter: Parameter, value: Value) -> bool:
    return isinstance(value, str) and not parameter.choices


def free(name: str) -> Parameter:
    """A name that only expressions use."""
    return Parameter(name, None, "", symbol=symbol(name))
