"""Removes what arithmetic in Python leaves in the last digits: 0.1 * 3 is meant as 0.3.

Only floats are treated so. Text is always taken exactly.
"""

import math
from typing import Any

import numpy as np

from herdlab.definition import Parameter
from herdlab.expressions.decimals import EPSILON, Floats, shortened, significant

DIGITS = 12
_ULPS = 4


def denoised(number: float) -> float:
    rounded = float(f"{number:.{DIGITS}g}")
    return rounded if abs(rounded - number) <= _ULPS * math.ulp(number) else number


def denoised_list(parameter: Parameter, items: list[Any]) -> list[Any]:
    places = [i for i, item in enumerate(items) if isinstance(item, float) and math.isfinite(item)]
    if not places:
        return items
    values = denoised_column(parameter, np.array([items[i] for i in places]))
    items = list(items)
    for place, value in zip(places, values.tolist(), strict=True):
        items[place] = value
    return items


def denoised_column(parameter: Parameter, values: Floats) -> Floats:
    """Finite values that were computed together, so their noise is that of the largest.

    The error of the step of `np.arange` adds up, and stands out where the values pass zero.
    """
    with np.errstate(all="ignore"):
        rounded = significant(values, DIGITS)
        near = np.abs(rounded - values) <= _ULPS * np.spacing(np.abs(values))
        distinct = np.unique(np.where(near, rounded, values))
        sizes = np.abs(values)
        noise = (len(distinct) + _ULPS) * EPSILON * sizes.max()
        tiny = sizes <= noise
        # What is left of a difference has few bits, unlike a small value that was meant.
        residue = (np.frexp(values)[0] * 2**24 % 1 == 0)[tiny].all()
        apart = sizes[~tiny].min(initial=np.inf) > 1000 * noise
        zero = tiny & (residue and apart and parameter.above != 0 and len(distinct) > 2)
        each = np.where(zero, 0.0, np.where(near, rounded, values))
        short = shortened(each, noise)
        # One value may lie near a short decimal by chance, but not all of them.
        if np.all((np.abs(short - each) <= noise) & ((short != 0) | (each == 0))):
            return short + 0.0 if len(np.unique(short)) == len(np.unique(each)) else each
    return each
