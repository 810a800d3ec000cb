"""The values of a range: {start, stop} with `num` or `step`."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from herdlab.definition import Parameter, Value
from herdlab.study import limits
from herdlab.study.bounds import checked, is_whole
from herdlab.study.errors import Key, StudyError
from herdlab.study.noise import DIGITS
from herdlab.study.numbers import exact, whole
from herdlab.study.schema import Range, validated


def check_length(count: int, key: Key) -> None:
    if count > limits.AXIS_VALUES:
        problem = f"has more than the limit of {limits.AXIS_VALUES:,} values; use a coarser axis"
        raise StudyError(problem, key)


@dataclass(frozen=True)
class Span:
    """On a log scale, `stride` is the logarithm of the ratio."""

    start: Fraction
    stop: Fraction
    stride: Fraction
    count: int
    logarithmic: bool


def span_of(given: dict[str, Any], key: Key) -> Span:
    span = validated(Range, given, key)
    if (span.num is None) == (span.step is None):
        raise StudyError("needs either 'num' or 'step', and not both", key)
    start, stop = exact(span.start, (*key, "start")), exact(span.stop, (*key, "stop"))
    logarithmic = span.scale == "log"
    if logarithmic and min(float(start), float(stop)) <= 0:
        raise StudyError("a log scale needs start and stop above 0", key)
    extent = Fraction(math.log(stop) - math.log(start)) if logarithmic else stop - start
    if span.step is None:
        count = whole(span.num, (*key, "num"), 1, limits.AXIS_VALUES)
        if count == 1 and start != stop:
            raise StudyError("must be at least 2 to include both ends", (*key, "num"))
        return Span(start, stop, extent / max(count - 1, 1), count, logarithmic)
    stride = exact(span.step, (*key, "step"))
    problem = "never leads from start to stop; change its sign or size"
    if logarithmic:
        stride = Fraction(math.log(stride) if float(stride) > 0 else 0)
        problem = "is a ratio on a log scale; give one that leads from start to stop, such as 2"
    if stride == 0 or extent / stride < 0:
        raise StudyError(problem, (*key, "step"))
    count = math.floor(extent / stride + Fraction(1, 10**9)) + 1
    check_length(count, key)
    return Span(start, stop, stride, count, logarithmic)


def spaced(parameter: Parameter, span: Span, key: Key) -> tuple[Value, ...]:
    if parameter.choices:
        raise StudyError(f"takes a list of choices from {', '.join(parameter.choices)}", key)
    numbers = _logarithmic(span) if span.logarithmic else _linear(span)
    if is_whole(parameter):
        rounded = map(round, numbers) if span.logarithmic else numbers
        return tuple(checked(parameter, number, key) for number in rounded)
    for end in (numbers[0], numbers[-1]):
        checked(parameter, end, key)
    return tuple(number + 0.0 for number in numbers)


def _linear(span: Span) -> list[float]:
    # Dividing whole numbers rounds once, so 0.1 + 2 * 0.1 gives 0.3.
    scale = math.lcm(span.start.denominator, span.stride.denominator)
    first, stride = int(span.start * scale), int(span.stride * scale)
    numbers = [(first + i * stride) / scale for i in range(span.count - 1)]
    # A step that was rounded when it was typed must not carry the last value past the stop.
    last = span.start + (span.count - 1) * span.stride
    return [*numbers, float(min(last, span.stop) if stride > 0 else max(last, span.stop))]


def _logarithmic(span: Span) -> list[float]:
    start, stop, stride = float(span.start), float(span.stop), float(span.stride)
    first, highest = math.log(start), math.log(max(start, stop))
    powers = (math.exp(min(first + i * stride, highest)) for i in range(1, span.count))
    numbers = [start, *(float(f"{power:.{DIGITS}g}") for power in powers)]
    if math.isclose(numbers[-1], stop, rel_tol=1e-11):
        numbers[-1] = stop
    return numbers
