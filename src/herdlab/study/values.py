"""Turns what a user typed into exactly the value that they meant."""

import math
import re
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from herdlab.definition import Parameter, Value
from herdlab.study import limits
from herdlab.study.errors import Key, StudyError, shown, unknown
from herdlab.study.reader import DECIMAL_COMMA
from herdlab.study.schema import Range, validated
from herdlab.typed import Ranges

_DECIMAL = r"[+-]?(?:\d[\d_]{0,400}\.?\d{0,400}|\.\d{1,400})(?:[eE][+-]?\d{1,3})?"
_NUMBER = re.compile(rf"({_DECIMAL})(?:\s*/\s*({_DECIMAL}))?", re.ASCII)
_PLAIN = re.compile(r"-?\d{1,15}\.\d{1,20}(?:e-\d\d)?", re.ASCII)
_TYPOGRAPHY = str.maketrans("−–", "--", "“”‘’")
# Arithmetic in Python leaves noise in the last digits: 0.1 * 3 is meant as 0.3.
_NOISE_DIGITS = 12


def exact(given: Any, key: Key) -> Fraction:
    """A number, from forms such as 3, "1e-3" and "1/3"."""
    text = str(given).translate(_TYPOGRAPHY).strip() if not isinstance(given, dict | list) else ""
    if not (match := _NUMBER.fullmatch(text)):
        fix = (
            DECIMAL_COMMA if re.search(r"\d,\s*\d", text) else "write one such as 0.4, 1e-3 or 1/3"
        )
        if isinstance(given, dict | list):
            fix = "several values belong under 'sweep', in one list or range"
        raise StudyError(f"must be a finite number, not {shown(given)}; {fix}", key)
    try:
        number = Fraction(match[1].replace("_", "")) / Fraction((match[2] or "1").replace("_", ""))
        float(number)
    except (ZeroDivisionError, OverflowError):
        raise StudyError(f"must be a finite number, not {shown(given)}", key) from None
    return number


def whole(given: Any, key: Key, at_least: int, at_most: int) -> int:
    number = exact(given, key)
    if number.denominator != 1 or not at_least <= number <= at_most:
        problem = f"must be a whole number from {at_least:,} to {at_most:,}, not {shown(given)}"
        raise StudyError(problem, key)
    return int(number)


def value_of(parameter: Parameter, given: Any, key: Key) -> Value:
    if parameter.choices:
        choice = given.translate(_TYPOGRAPHY).strip() if isinstance(given, str) else given
        if choice not in parameter.choices:
            raise StudyError(unknown("choice", given, parameter.choices), key)
        return str(choice)
    if given is None and parameter.default is None:
        return None
    if isinstance(given, float) and math.isfinite(given):
        return _checked(parameter, _denoised(given), key)
    if isinstance(given, str) and _PLAIN.fullmatch(given):
        return _checked(parameter, float(given), key)  # The same number, ten times sooner.
    number = exact(given, key)
    return _checked(parameter, int(number) if number.denominator == 1 else float(number), key)


def option_of(parameter: Parameter, given: Any, key: Key) -> Any:
    if isinstance(parameter, Ranges):
        return _ranges(parameter, given, key)
    if isinstance(parameter.default, tuple):
        return [] if given == [] else list(axis_of(parameter, given, key))
    return value_of(parameter, given, key)


def _ranges(option: Ranges, given: Any, key: Key) -> dict[str, dict[str, float]]:
    if not isinstance(given, dict) or len(given) != option.count:
        example = f"{{{option.choices[0]}: {{start: 0, stop: 1}}, ...}}" if option.choices else "{}"
        raise StudyError(f"needs a range for {option.count} parameters, as in {example}", key)
    ranges = {}
    for name, ends in given.items():
        at = (*key, str(name))
        if name not in option.choices:
            raise StudyError(unknown("parameter", name, option.choices), at)
        if not isinstance(ends, dict) or set(ends) != {"start", "stop"}:
            raise StudyError("must be {start: ..., stop: ...}, with no other key", at)
        ranges[name] = {end: float(exact(ends[end], (*at, end))) for end in ("start", "stop")}
        if ranges[name]["start"] >= ranges[name]["stop"]:
            raise StudyError("needs a start below its stop", at)
    return ranges


def axis_length(given: Any, key: Key) -> int:
    if isinstance(given, dict):
        return _span(given, key).count
    return len(given) if isinstance(given, list) else 1


def axis_of(parameter: Parameter, given: Any, key: Key) -> tuple[Value, ...]:
    if isinstance(given, dict):
        values: tuple[Value, ...] = _spaced(parameter, _span(given, key), key)
    elif given is None or given == []:
        raise StudyError("has no values; list some, as in [0.1, 0.2], or remove the axis", key)
    elif isinstance(given, list):
        _check_length(len(given), key)
        values = tuple(value_of(parameter, item, (*key, i)) for i, item in enumerate(given))
    else:
        values = (value_of(parameter, given, key),)
    if len(set(values)) < len(values):
        repeated = Counter(values).most_common(1)[0][0]
        raise StudyError(f"has the value {shown(repeated)} more than once; keep one", key)
    return values


def _denoised(number: float) -> float:
    rounded = float(f"{number:.{_NOISE_DIGITS}g}")
    return rounded if abs(rounded - number) <= 4 * math.ulp(number) else number


def _checked(parameter: Parameter, number: float, key: Key) -> float | int:
    problem = ""
    integral = isinstance(parameter.default, int)
    if integral and number != int(number):
        problem = "a whole number"
    elif parameter.at_least is not None and number < parameter.at_least:
        problem = f"at least {parameter.at_least:.12g}"
    elif parameter.above is not None and number <= parameter.above:
        problem = f"above {parameter.above:.12g}"
    elif parameter.at_most is not None and number > parameter.at_most:
        problem = f"at most {parameter.at_most:.12g}"
    elif integral and abs(number) > limits.WHOLE_NUMBER:
        problem = f"within {limits.WHOLE_NUMBER:,} of zero"
    if problem:
        raise StudyError(f"must be {problem}, not {float(number):.12g}", key)
    return int(number) if integral else float(number) + 0.0


def _check_length(count: int, key: Key) -> None:
    if count > limits.AXIS_VALUES:
        problem = f"has more than the limit of {limits.AXIS_VALUES:,} values; use a coarser axis"
        raise StudyError(problem, key)


@dataclass(frozen=True)
class _Span:
    """On a log scale, `stride` is the logarithm of the ratio."""

    start: Fraction
    stop: Fraction
    stride: Fraction
    count: int
    logarithmic: bool


def _span(given: dict[str, Any], key: Key) -> _Span:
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
        return _Span(start, stop, extent / max(count - 1, 1), count, logarithmic)
    stride = exact(span.step, (*key, "step"))
    problem = "never leads from start to stop; change its sign or size"
    if logarithmic:
        stride = Fraction(math.log(stride) if float(stride) > 0 else 0)
        problem = "is a ratio on a log scale; give one that leads from start to stop, such as 2"
    if stride == 0 or extent / stride < 0:
        raise StudyError(problem, (*key, "step"))
    count = math.floor(extent / stride + Fraction(1, 10**9)) + 1
    _check_length(count, key)
    return _Span(start, stop, stride, count, logarithmic)


def _spaced(parameter: Parameter, span: _Span, key: Key) -> tuple[Value, ...]:
    if parameter.choices:
        raise StudyError(f"takes a list of choices from {', '.join(parameter.choices)}", key)
    numbers = _logarithmic(span) if span.logarithmic else _linear(span)
    if isinstance(parameter.default, int):
        rounded = map(round, numbers) if span.logarithmic else numbers
        return tuple(_checked(parameter, number, key) for number in rounded)
    for end in (numbers[0], numbers[-1]):
        _checked(parameter, end, key)
    return tuple(number + 0.0 for number in numbers)


def _linear(span: _Span) -> list[float]:
    # Dividing whole numbers rounds once, so 0.1 + 2 * 0.1 gives 0.3.
    scale = math.lcm(span.start.denominator, span.stride.denominator)
    first, stride = int(span.start * scale), int(span.stride * scale)
    numbers = [(first + i * stride) / scale for i in range(span.count - 1)]
    # A step that was rounded when it was typed must not carry the last value past the stop.
    last = span.start + (span.count - 1) * span.stride
    return [*numbers, float(min(last, span.stop) if stride > 0 else max(last, span.stop))]


def _logarithmic(span: _Span) -> list[float]:
    start, stop, stride = float(span.start), float(span.stop), float(span.stride)
    first, highest = math.log(start), math.log(max(start, stop))
    powers = (math.exp(min(first + i * stride, highest)) for i in range(1, span.count))
    numbers = [start, *(float(f"{power:.{_NOISE_DIGITS}g}") for power in powers)]
    if math.isclose(numbers[-1], stop, rel_tol=1e-11):
        numbers[-1] = stop
    return numbers
