"""Models whose equations or payoffs are typed in the study. Private."""

import json
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

from herdlab import expressions
from herdlab.definition import Model, Parameter

Values = Mapping[str, Any]
# The default of a number that the study must give, such as a constant in an equation.
REQUIRED = math.nan


class Mistake(ValueError):
    """In a typed value. `key` leads to it from the study, as in ("payoffs", 0, 1)."""

    def __init__(self, problem: str, *key: str | int) -> None:
        super().__init__(problem)
        self.key = key


@dataclass(frozen=True)
class Typed:
    """The study keys of a model's own, and how their values become a model.

    Attributes
    ----------
    keys
        What each key means, in a sentence.
    read
        Checks the keys that a study gives, and returns them in one form for each meaning, fit for
        JSON. Scalars arrive as text from a file and as numbers from Python. It must accept what it
        returns, also with floats turned to text, since that is what `data.nc` records.
    build
        Makes the model from what `read` returned. Both raise `Mistake`.
    tables
        Keys that may name a file. `read` then gets its rows, each a list of texts.
    """

    keys: Mapping[str, str] = field(compare=False)
    read: Callable[[Values], dict[str, Any]]
    build: Callable[[Values], Model]
    tables: tuple[str, ...] = ()

    def model(self, values: Values) -> Model:
        return _built(self, json.dumps(values))

    def registered(self, example: Values) -> Model:
        """The model of a small study, which stands for all of them in lists and references."""
        own = {key: value for key, value in example.items() if key in self.keys}
        return replace(self.model(self.read(own)), example=example)


@lru_cache(maxsize=64)
def _built(typed: Typed, values: str) -> Model:
    return replace(typed.build(json.loads(values)), typed=typed)


@dataclass(frozen=True)
class Ranges(Parameter):
    """An option that maps `count` of its `choices` to {start, stop}. Its default is None."""

    count: int = field(default=2, kw_only=True)


@dataclass(frozen=True)
class Constant(Parameter):
    """A name that the typed value at `key` uses. `advice` is for a study that gives it no value."""

    key: tuple[str | int, ...] = field(default=(), kw_only=True)
    advice: str = field(default="", kw_only=True)


def expression(given: Any, *key: str | int) -> expressions.Expression:
    if given is None or isinstance(given, dict | list | bool):
        raise Mistake("must be a number or an expression, such as 1 - r", *key)
    if isinstance(given, float) and not math.isfinite(given):
        raise Mistake(f"must be finite, not {given}", *key)
    try:
        return expressions.parse(str(given))
    except expressions.ExpressionError as error:
        raise Mistake(str(error), *key) from None


def number(given: Any, *key: str | int) -> float:
    """From a number, or an expression without names such as 2*pi."""
    tree = expression(given, *key)
    if names := expressions.names(tree):
        raise Mistake(f"must be a number, so it cannot use the name '{names[0]}'", *key)
    if not math.isfinite(value := float(expressions.evaluate(tree, {}))):
        raise Mistake(f"must be finite, not {value}", *key)
    return value + 0.0
