"""Points spread over ranges: Sobol's sequence, a Latin hypercube, or Saltelli's design."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Parameter
from herdlab.expressions.decimals import significant
from herdlab.study.bounds import is_whole
from herdlab.study.columns import Column, encoded
from herdlab.study.noise import DIGITS

# The method, the size, and {start, stop, scale} for each name, as a recipe holds them.
Design = Mapping[str, Any]


def count_of(method: str, size: int, factors: int) -> int:
    return size * (factors + 2) if method == "sensitivity" else size


def sampled_columns(
    design: Design, inputs: Mapping[str, Parameter], seed: int
) -> dict[str, Column]:
    """Saltelli's design has a run of points for each of `size` pairs (A, B): A, B, and then A
    with each factor in turn taken from B. So a larger size only adds points at the end."""
    from scipy.stats import qmc

    method, size, ranges = design["method"], design["size"], design["ranges"]
    factors, paired = len(ranges), method == "sensitivity"
    rng = np.random.default_rng(seed)
    if method == "latin_hypercube":
        unit = qmc.LatinHypercube(factors, rng=rng).random(size)
    else:
        sequence = qmc.Sobol(factors * (1 + paired), rng=rng)
        unit = sequence.random_base2((size - 1).bit_length())[:size]
    columns = {}
    for place, (name, interval) in enumerate(ranges.items()):
        values = _scaled(inputs[name], interval, unit[:, place])
        if paired:
            values = np.repeat(values[:, None], factors + 2, axis=1)
            other = _scaled(inputs[name], interval, unit[:, factors + place])
            values[:, 1] = values[:, 2 + place] = other
        columns[name] = Column(("sample",), values.ravel())
    return columns


def _scaled(parameter: Parameter, interval: Mapping[str, Any], unit: NDArray[Any]) -> NDArray[Any]:
    start, stop = interval["start"], interval["stop"]
    # A whole number stands for the stretch up to the next, so both ends get their share.
    end = stop + is_whole(parameter)
    if interval.get("scale") == "log":
        values = np.exp(np.log(start) + unit * (np.log(end) - np.log(start)))
    else:
        values = start + unit * (end - start)
    if is_whole(parameter):
        values = np.floor(values)
    elif stop - start > 1e-6 * max(abs(start), abs(stop)):
        # A point then survives a spreadsheet, and is found in the store when it comes back.
        values = significant(values, DIGITS)
    return encoded(parameter, values.clip(start, stop) + 0.0)
