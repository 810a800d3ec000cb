"""Points spread over ranges: Sobol's sequence, a Latin hypercube, or Saltelli's design."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Parameter
from herdlab.expressions.decimals import significant
from herdlab.study import limits
from herdlab.study.bounds import is_whole
from herdlab.study.columns import Column, encoded
from herdlab.study.errors import Key, StudyError
from herdlab.study.noise import DIGITS
from herdlab.study.numbers import whole
from herdlab.study.schema import Interval, Sample, validated
from herdlab.study.values import value_of

# The method, the size, and {start, stop, scale} for each name, as a recipe holds them.
Design = Mapping[str, Any]


def size_of(section: Sample, key: Key) -> int:
    if section.size is None:
        raise StudyError("is missing; add it, such as 1024", (*key, "size"))
    return whole(section.size, (*key, "size"), 2, limits.POINTS)


def count_of(method: str, size: int, factors: int) -> int:
    return size * (factors + 2) if method == "sensitivity" else size


def design_of(section: Sample, inputs: Mapping[str, Parameter], key: Key) -> dict[str, Any]:
    if not section.ranges:
        problem = "needs a parameter, as in {alpha: {start: 0.5, stop: 1}}"
        raise StudyError(problem, (*key, "ranges"))
    ranges = {
        name: _interval(parameter, section.ranges[name], (*key, "ranges", name))
        for name, parameter in inputs.items()
        if name in section.ranges
    }
    return {"method": section.method, "size": size_of(section, key), "ranges": ranges}


def _interval(parameter: Parameter, given: Any, key: Key) -> dict[str, Any]:
    if parameter.choices:
        raise StudyError("has named choices, which have no range; list them under 'sweep'", key)
    if not isinstance(given, dict):
        raise StudyError("must be a range, such as {start: 0.5, stop: 1}", key)
    for word in given.keys() & {"num", "step"}:
        raise StudyError("has no use in a sample, whose 'size' counts; remove it", (*key, word))
    interval = validated(Interval, given, key)
    start: Any = value_of(parameter, interval.start, (*key, "start"))
    stop: Any = value_of(parameter, interval.stop, (*key, "stop"))
    if not 0 < stop - start < np.inf:
        raise StudyError("needs a start below its stop; fix a value under 'parameters'", key)
    if interval.scale == "log" and start <= 0:
        raise StudyError("a log scale needs start and stop above 0", key)
    return {"start": start, "stop": stop} | ({"scale": "log"} if interval.scale == "log" else {})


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
