"""From a tree back to text: as a study would give it, and as TeX."""

import re
from collections.abc import Callable, Mapping
from decimal import Context, Decimal
from fractions import Fraction

from herdlab.expressions.reader import LONGEST
from herdlab.expressions.tree import Call, Expression, Name, Number

_SUM, _PRODUCT, _SIGNED, _POWER, _ATOM = range(5)
_BINDING = {"+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT, "neg": _SIGNED, "^": _POWER}
_GREEK = re.compile(
    "alpha|beta|[gG]amma|[dD]elta|epsilon|zeta|eta|[tT]heta|iota|kappa|[lL]ambda|mu|nu|[xX]i|Pi"
    "|rho|[sS]igma|tau|[pP]hi|chi|[pP]si|[oO]mega"
)
_SUBSCRIPTED = re.compile(r"([^\W\d_]+)(?:_(\w+)|(\d+))")


def _binding(expression: Expression) -> int:
    return _BINDING.get(expression.operator, _ATOM) if isinstance(expression, Call) else _ATOM


def _decimal(value: Fraction) -> str:
    """Exact for every number that the reader makes."""
    context = Context(prec=LONGEST)
    number = context.divide(Decimal(value.numerator), Decimal(value.denominator)).normalize(context)
    plain = -5 < number.adjusted() < 7 or abs(number.adjusted()) > 999
    return f"{number:f}" if plain else f"{number:e}".replace("e+", "e")


def written(expression: Expression) -> str:
    """One spelling for each tree, which `parse` reads back to that tree."""
    if isinstance(expression, Number):
        return _decimal(expression.value)
    if isinstance(expression, Name):
        return expression.name
    operator, arguments = expression.operator, expression.arguments

    def part(index: int, at_least: int) -> str:
        text = written(arguments[index])
        return text if _binding(arguments[index]) >= at_least else f"({text})"

    if operator == "neg":
        return f"-{part(0, _SIGNED)}"
    if operator == "^":
        return f"{part(0, _ATOM)}^{part(1, _SIGNED)}"
    if operator in _BINDING:
        sign = f" {operator} " if _BINDING[operator] == _SUM else operator
        return f"{part(0, _BINDING[operator])}{sign}{part(1, _BINDING[operator] + 1)}"
    return f"{operator}({', '.join(map(written, arguments))})" if arguments else operator


def symbol(name: str) -> str:
    r"""A name as TeX: `beta` is \beta, `A11` is A_{11} and `k_on` is k_{\mathrm{on}}."""

    def word(text: str) -> str:
        if _GREEK.fullmatch(text):
            return f"\\{text}"
        escaped = text.replace("_", r"\_")
        return escaped if len(text) == 1 or text.isdigit() else rf"\mathrm{{{escaped}}}"

    match = _SUBSCRIPTED.fullmatch(name)
    if match and (len(match[1]) == 1 or _GREEK.fullmatch(match[1])):
        return f"{word(match[1])}_{{{word(match[2] or match[3])}}}"
    return word(name)


def tex(expression: Expression, symbols: Mapping[str, str] | None = None) -> str:
    """Mathematics without the dollar signs, within what matplotlib's mathtext reads."""
    return _tex(expression, lambda name: (symbols or {}).get(name) or symbol(name))


def _tex(expression: Expression, named: Callable[[str], str]) -> str:
    if isinstance(expression, Number):
        digits, _, power = _decimal(expression.value).partition("e")
        return rf"{digits} \times 10^{{{power}}}".removeprefix(r"1 \times ") if power else digits
    if isinstance(expression, Name):
        return named(expression.name)
    operator, arguments = expression.operator, expression.arguments
    parts = [_tex(argument, named) for argument in arguments]

    def part(index: int, bracketed: bool) -> str:
        return rf"\left({parts[index]}\right)" if bracketed else parts[index]

    def is_sum(index: int) -> bool:
        return _binding(arguments[index]) == _SUM

    negative = bool(parts) and parts[-1].startswith("-")
    match operator:
        case "+" | "-":
            return f"{parts[0]} {operator} {part(1, negative or (operator == '-' and is_sum(1)))}"
        case "*":
            right = part(1, negative or is_sum(1))
            sign = r" \cdot " if right[0].isdigit() or right.startswith(r"\frac") else r"\,"
            return f"{part(0, is_sum(0))}{sign}{right}"
        case "/":
            return rf"\frac{{{parts[0]}}}{{{parts[1]}}}"
        case "^":
            bare = isinstance(arguments[0], Name | Number) and "^" not in parts[0]
            return f"{part(0, not bare)}^{{{parts[1]}}}"
        case "neg":
            return f"-{part(0, negative or is_sum(0))}"
        case "sqrt":
            return rf"\sqrt{{{parts[0]}}}"
        case "abs":
            return rf"\left|{parts[0]}\right|"
        case "pi":
            return r"\pi"
    return rf"\{operator}\left({', '.join(parts)}\right)"
