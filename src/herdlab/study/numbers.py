"""Turns what a user typed into exactly the number that they meant."""

import math
import operator
import re
from fractions import Fraction
from typing import Any

from herdlab.expressions import Call, Expression, ExpressionError, Number, meant, names, parse
from herdlab.study.commas import DECIMAL_COMMA
from herdlab.study.errors import Key, StudyError, shown

_DECIMAL = r"[+-]?(?:\d[\d_]{0,400}\.?\d{0,400}|\.\d{1,400})(?:[eE][+-]?\d{1,3})?"
_NUMBER = re.compile(rf"({_DECIMAL})(?:\s*/\s*({_DECIMAL}))?", re.ASCII)
# Such as 10-50 for a range, or [0.1 -0.2] without its comma.
_RUN_TOGETHER = re.compile(r"[-+\d.eE\s]+")
_RATIONAL = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_TYPOGRAPHY = str.maketrans("−–", "--", "“”‘’")


def trimmed(text: str) -> str:
    return text.translate(_TYPOGRAPHY).strip()


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(trimmed(text)))


def exact(given: Any, key: Key) -> Fraction:
    """A number, from forms such as 3, "1e-3", "1/3" and "2*pi"."""
    text = "" if isinstance(given, dict | list) else trimmed(str(given))
    if match := _NUMBER.fullmatch(text):
        over, under = (Number(Fraction(part.replace("_", ""))) for part in match.groups("1"))
        return constant(Call("/", (over, under)), given, key)
    fix = "write one such as 0.4, 1e-3 or 1/3"
    try:
        tree = parse(text)
    except ExpressionError:
        pass
    else:
        if not (names(tree) or _RUN_TOGETHER.fullmatch(text)):
            return constant(tree, given, key)
        if names(tree) and isinstance(tree, Call):
            fix = "an expression with names belongs under 'parameters' or in a case"
    if re.search(r"\d,\s*\d", text):
        fix = DECIMAL_COMMA
    if isinstance(given, dict | list):
        fix = "several values belong under 'sweep', in one list or range"
    raise StudyError(f"must be a finite number, not {shown(given)}; {fix}", key)


def constant(tree: Expression, given: Any, key: Key) -> Fraction:
    """The value of an expression without names, in fractions as far as they go."""
    try:
        number = _rational(tree)
        if number is None:
            number = Fraction(repr(float(meant(tree, {}))))
        if math.isfinite(number):
            return number
    except (ArithmeticError, ValueError):
        pass
    raise StudyError(f"must be a finite number, not {shown(given)}", key)


def _rational(tree: Expression) -> Fraction | None:
    if isinstance(tree, Number):
        return tree.value
    assert isinstance(tree, Call)
    parts = [part for part in map(_rational, tree.arguments) if part is not None]
    if len(parts) < len(tree.arguments):
        return None
    if tree.operator == "neg":
        return -parts[0]
    if tree.operator == "^" and parts[1].denominator == 1:
        bits = max(part.bit_length() for part in parts[0].as_integer_ratio())
        return parts[0] ** int(parts[1]) if bits * abs(parts[1]) <= 4096 else None
    return _RATIONAL[tree.operator](*parts) if tree.operator in _RATIONAL else None


def whole(given: Any, key: Key, at_least: int, at_most: int) -> int:
    number = exact(given, key)
    if number.denominator != 1 or not at_least <= number <= at_most:
        problem = f"must be a whole number from {at_least:,} to {at_most:,}, not {shown(given)}"
        raise StudyError(problem, key)
    return int(number)
