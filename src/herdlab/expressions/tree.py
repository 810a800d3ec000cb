"""What an expression is made of."""

from dataclasses import dataclass
from fractions import Fraction

FUNCTIONS = ("sqrt", "exp", "log", "sin", "cos", "tanh", "abs", "min", "max")
RESERVED = (*FUNCTIONS, "pi")


class ExpressionError(ValueError):
    """Text outside the grammar. The message says where, and what to write."""


@dataclass(frozen=True)
class Number:
    value: Fraction


@dataclass(frozen=True)
class Name:
    name: str


@dataclass(frozen=True)
class Call:
    """`+ - * / ^ min max` take two arguments, `pi` none, and `neg` and the other functions one."""

    operator: str
    arguments: tuple["Expression", ...]


Expression = Number | Name | Call


def names(expression: Expression) -> tuple[str, ...]:
    """Each name once, in the order of reading."""
    if isinstance(expression, Call):
        return tuple(dict.fromkeys(name for part in expression.arguments for name in names(part)))
    return (expression.name,) if isinstance(expression, Name) else ()
