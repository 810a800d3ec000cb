"""From text to a tree, by recursive descent.

sum     = product {("+" | "-") product}
product = signed {("*" | "/") signed}
signed  = ("+" | "-") signed | atom [("^" | "**") signed]
atom    = number | name | function "(" sum {"," sum} ")" | "(" sum ")"
"""

import math
import re
from fractions import Fraction
from functools import lru_cache, reduce

from herdlab.expressions.tree import FUNCTIONS, Call, Expression, ExpressionError, Name, Number

LONGEST = 2000
DEEPEST = 100

_TYPOGRAPHY = str.maketrans("−–×·⋅∗÷", "--****/", "“”‘’")
_DIGITS = r"[0-9]+(?:_[0-9]+)*"
_NUMBER = re.compile(rf"(?:{_DIGITS}\.?[0-9]*|\.[0-9]+)(?:[eE]([+-]?[0-9]+))?")
_TOKEN = re.compile(rf"{_NUMBER.pattern}|\w+|\*\*|\S")
_OTHER_SPELLINGS = {"ln": "log", "pow": "^", "power": "^", "minimum": "min", "maximum": "max"}
_ADVICE = {
    ",": "write decimals with a point, as in 0.4",
    "=": "give only the right-hand side",
    "√": "write sqrt(x)",
    "|": "write abs(x)",
    **dict.fromkeys("[]{}", "use round brackets"),
    ".": "write a function by its bare name, as in exp(x), and a number with one point",
}
_GRAMMAR = f"use numbers, names, + - * / ^, round brackets, pi and {', '.join(FUNCTIONS)}"


@lru_cache(maxsize=1024)
def parse(text: str) -> Expression:
    if len(text) > LONGEST:
        raise ExpressionError(f"is longer than the limit of {LONGEST:,} characters; shorten it")
    reader = _Reader(text.translate(_TYPOGRAPHY))
    if not reader.next:
        raise ExpressionError("is empty; write a number or an expression, such as 1 - r")
    expression = reader.sum(0)
    if reader.next:
        raise reader.unexpected(after_value=True)
    _check_depth(expression, 0)
    return expression


def _too_deep() -> ExpressionError:
    return ExpressionError(f"nests deeper than the limit of {DEEPEST} operations; simplify it")


def _check_depth(expression: Expression, depth: int) -> None:
    """A long sum is a deep tree too, and all that reads a tree recurses."""
    if depth > DEEPEST:
        raise _too_deep()
    for argument in expression.arguments if isinstance(expression, Call) else ():
        _check_depth(argument, depth + 1)


class _Reader:
    def __init__(self, text: str) -> None:
        self._tokens = list(_TOKEN.finditer(text))
        self._at = 0

    @property
    def next(self) -> str:
        return self._tokens[self._at][0] if self._at < len(self._tokens) else ""

    def _take(self) -> str:
        token = self.next
        self._at += 1
        return token

    def unexpected(self, after_value: bool) -> ExpressionError:
        token, previous = self.next, self._tokens[self._at - 1][0]
        if not token:
            return ExpressionError(f"ends after '{previous}'; add a number or a name")
        if token.isidentifier() or _NUMBER.fullmatch(token) or token == "(":
            fix = "write * for a product"
        elif token == ")" and after_value:
            fix = "it closes no bracket"
        elif token in "+-**/^)":
            fix = "a number or a name must come before it"
        elif any(character in "²³" for character in token):
            fix = "write a power as x^2"
        else:
            fix = _ADVICE.get(token, _GRAMMAR)
        place = self._tokens[self._at].start() + 1
        return ExpressionError(f"cannot have {token[:40]!r} at character {place}; {fix}")

    def sum(self, depth: int) -> Expression:
        left = self._product(depth)
        while self.next in ("+", "-"):
            left = Call(self._take(), (left, self._product(depth)))
        return left

    def _product(self, depth: int) -> Expression:
        left = self._signed(depth)
        while self.next in ("*", "/"):
            left = Call(self._take(), (left, self._signed(depth)))
        return left

    def _signed(self, depth: int) -> Expression:
        if depth > DEEPEST:
            raise _too_deep()
        if self.next in ("+", "-"):
            sign, operand = self._take(), self._signed(depth + 1)
            return Call("neg", (operand,)) if sign == "-" else operand
        base = self._atom(depth)
        if self.next not in ("^", "**"):
            return base
        self._take()
        return Call("^", (base, self._signed(depth + 1)))

    def _atom(self, depth: int) -> Expression:
        token = self.next
        if number := _NUMBER.fullmatch(token):
            self._take()
            return _number(number)
        if token == "(":
            return self._bracketed(depth, several=False)[0]
        if not token.isidentifier():
            raise self.unexpected(after_value=False)
        self._take()
        if token in FUNCTIONS:
            return self._function(token, depth)
        if self.next == "(":
            spelling = _OTHER_SPELLINGS.get(token.lower(), token.lower())
            fix = f"write {token}*(...) for a product, or choose from {', '.join(FUNCTIONS)}"
            fix = f"write {spelling}" if spelling in (*FUNCTIONS, "^") else fix
            raise ExpressionError(f"has the unknown function '{token[:40]}'; {fix}")
        return Call("pi", ()) if token == "pi" else Name(token)

    def _function(self, name: str, depth: int) -> Expression:
        several = name in ("min", "max")
        arguments = self._bracketed(depth, several=True) if self.next == "(" else []
        if not arguments or (len(arguments) > 1) != several:
            example = f"{name}(x, y)" if several else f"{name}(x), with a point in decimals"
            raise ExpressionError(f"misuses the function {name}; write it as {example}")
        if not several:
            return Call(name, (arguments[0],))
        return reduce(lambda left, right: Call(name, (left, right)), arguments)

    def _bracketed(self, depth: int, several: bool) -> list[Expression]:
        opening = self._tokens[self._at].start() + 1
        self._take()
        parts = [self.sum(depth + 1)]
        while several and self.next == ",":
            self._take()
            parts.append(self.sum(depth + 1))
        if not self.next:
            fix = "add ')'" + ", and inside YAML's [ ] or { } quote text with a comma" * several
            raise ExpressionError(f"never closes the bracket at character {opening}; {fix}")
        if self.next != ")":
            raise self.unexpected(after_value=True)
        self._take()
        return parts


def _number(match: re.Match[str]) -> Number:
    # A float tells at once what a fraction with a vast exponent would take hours to.
    text = match[0].replace("_", "")
    if len((match[1] or "").lstrip("+-")) > 3 or not math.isfinite(float(text)):
        raise ExpressionError(f"has the number {text[:40]}, which is beyond the range of a float")
    return Number(Fraction(text))
