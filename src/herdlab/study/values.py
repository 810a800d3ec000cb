"""The values of a parameter or an option: one, an expression, or an axis."""

import math
import re
from collections import Counter
from typing import Any

from herdlab.definition import Parameter, Value
from herdlab.expressions import ExpressionError, names, parse, written
from herdlab.study import commas
from herdlab.study.bounds import checked, is_whole
from herdlab.study.errors import Key, StudyError, shown, unknown
from herdlab.study.noise import denoised, denoised_list
from herdlab.study.numbers import constant, exact, is_number, trimmed
from herdlab.study.spans import check_length, spaced, span_of
from herdlab.typed import Ranges

_PLAIN = re.compile(r"-?\d{1,15}(?:\.\d{1,20}(?:e-\d\d)?)?", re.ASCII)


def value_of(parameter: Parameter, given: Any, key: Key) -> Value:
    if parameter.choices:
        choice = trimmed(given) if isinstance(given, str) else given
        if choice not in parameter.choices:
            raise StudyError(unknown("choice", given, parameter.choices), key)
        return str(choice)
    if given is None and parameter.default is None:
        return None
    if isinstance(given, float) and math.isfinite(given):
        return checked(parameter, denoised(given), key)
    if isinstance(given, str) and _PLAIN.fullmatch(given):
        return checked(parameter, float(given), key)  # The same number, ten times sooner.
    number = exact(given, key)
    return checked(parameter, int(number) if number.denominator == 1 else float(number), key)


def setting_of(parameter: Parameter, given: Any, key: Key) -> Value:
    """As `value_of`, but an expression with names is kept, as text."""
    plain = not isinstance(given, str) or _PLAIN.fullmatch(given) or is_number(given)
    if parameter.choices or plain:
        return value_of(parameter, given, key)
    try:
        tree = parse(given)
    except ExpressionError as error:
        problem = f"must be a finite number or an expression, but {shown(given)} {error}"
        raise StudyError(problem, key) from None
    if names(tree):
        return written(tree)
    number = constant(tree, given, key)
    return checked(parameter, int(number) if number.denominator == 1 else float(number), key)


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
        return span_of(given, key).count
    return len(given) if isinstance(given, list) else 1


def axis_of(parameter: Parameter, given: Any, key: Key) -> tuple[Value, ...]:
    if isinstance(given, dict):
        values = spaced(parameter, span_of(given, key), key)
    elif given is None or given == []:
        raise StudyError("has no values; list some, as in [0.1, 0.2], or remove the axis", key)
    elif isinstance(given, list):
        values = _listed(parameter, given, key)
    else:
        values = (value_of(parameter, given, key),)
    if len(set(values)) < len(values):
        repeated = Counter(values).most_common(1)[0][0]
        problem = f"has the value {shown(repeated)} more than once; keep one{commas.hint(given)}"
        raise StudyError(problem, key)
    return values


def _listed(parameter: Parameter, given: list[Any], key: Key) -> tuple[Value, ...]:
    check_length(len(given), key)
    if not parameter.choices:
        commas.check_commas(given, key, is_whole(parameter))
    try:
        items = enumerate(denoised_list(parameter, given))
        return tuple(value_of(parameter, item, (*key, i)) for i, item in items)
    except StudyError as error:
        raise StudyError(error._problem + commas.hint(given), error._key) from None
