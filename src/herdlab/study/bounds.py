"""Whether a number suits a parameter."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Parameter
from herdlab.study import limits
from herdlab.study.errors import Key, StudyError


def is_whole(parameter: Parameter) -> bool:
    return isinstance(parameter.default, int)


def unmet(parameter: Parameter, number: float) -> str:
    """What the number must be and is not; empty if it suits."""
    if not math.isfinite(number):
        return "a finite number"
    if is_whole(parameter) and number != int(number):
        return "a whole number"
    if parameter.at_least is not None and number < parameter.at_least:
        return f"at least {parameter.at_least:.12g}"
    if parameter.above is not None and number <= parameter.above:
        return f"above {parameter.above:.12g}"
    if parameter.at_most is not None and number > parameter.at_most:
        return f"at most {parameter.at_most:.12g}"
    if is_whole(parameter) and abs(number) > limits.WHOLE_NUMBER:
        return f"within {limits.WHOLE_NUMBER:,} of zero"
    return ""


def checked(parameter: Parameter, number: float, key: Key) -> float | int:
    if requirement := unmet(parameter, number):
        raise StudyError(f"must be {requirement}, not {float(number):.12g}", key)
    return int(number) if is_whole(parameter) else float(number) + 0.0


def unsuitable(parameter: Parameter, values: NDArray[Any]) -> int | None:
    """The flat index of a value that does not suit, if there is one."""
    flat = values.ravel()
    # Both extremes are NaN if any value is.
    suspects = [flat.argmin(), flat.argmax()]
    if is_whole(parameter):
        suspects.append((flat != np.rint(flat)).argmax())
    return next((int(index) for index in suspects if unmet(parameter, flat[index])), None)
