"""Checks the key `sample` of a study."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from herdlab.definition import Parameter
from herdlab.study import limits
from herdlab.study.errors import Key, StudyError
from herdlab.study.numbers import whole
from herdlab.study.schema import Interval, Sample, validated
from herdlab.study.values import value_of


def size_of(section: Sample, key: Key) -> int:
    if section.size is None:
        raise StudyError("is missing; add it, such as 1024", (*key, "size"))
    return whole(section.size, (*key, "size"), 2, limits.POINTS)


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
