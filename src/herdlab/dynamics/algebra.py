"""Formulas as numbered steps that share their common parts, with exact derivatives."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple, cast

from herdlab.expressions import Expression, Name, Number

ZERO, ONE = 0, 1
_AT_ZERO = {"neg": ZERO, "sqrt": ZERO, "sin": ZERO, "tanh": ZERO, "abs": ZERO, "sign": ZERO}
_AT_ZERO |= {"exp": ONE, "cos": ONE}
_EXACT: dict[str, Callable[..., Fraction]] = {
    "+": Fraction.__add__,
    "-": Fraction.__sub__,
    "*": Fraction.__mul__,
    "/": Fraction.__truediv__,
    "neg": Fraction.__neg__,
}


class Step(NamedTuple):
    """An operator of an expression or "sign", on earlier steps; or a "name" or "number"."""

    operator: str
    arguments: tuple[int, ...] = ()
    leaf: Any = None


class Graph:
    """A formula is the index of its last step. Equal formulas have equal indices."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self._indices: dict[Step, int] = {}
        self.number(0), self.number(1)

    def _index(self, step: Step) -> int:
        if step not in self._indices:
            self._indices[step] = len(self.steps)
            self.steps.append(step)
        return self._indices[step]

    def number(self, value: Fraction | int) -> int:
        return self._index(Step("number", leaf=Fraction(value)))

    def name(self, name: Any) -> int:
        return self._index(Step("name", leaf=name))

    def read(self, expression: Expression) -> int:
        if isinstance(expression, Number):
            return self.number(expression.value)
        if isinstance(expression, Name):
            return self.name(expression.name)
        return self.apply(expression.operator, *map(self.read, expression.arguments))

    def apply(self, operator: str, *arguments: int) -> int:
        """0 times or over anything is 0, and so is 0 to a power that is not a number."""
        steps = [self.steps[argument] for argument in arguments]
        numbers = all(step.operator == "number" for step in steps)
        if operator in _EXACT and numbers and (operator != "/" or arguments[1] != ZERO):
            value = _EXACT[operator](*(step.leaf for step in steps))
            if abs(value) < 10**300:
                return self.number(value)
        match operator, *arguments:
            case ("+", 0, a) | ("+" | "-", a, 0) | ("*", 1, a) | ("*" | "/" | "^", a, 1):
                return cast(int, a)
            case ("*" | "/", 0, _) | ("*", _, 0) | ("log", 1):
                return ZERO
            case ("^", _, 0) | ("^", 1, _):
                return ONE
            case "^", 0, _ if not numbers or steps[1].leaf > 0:
                return ZERO
            case "-", a, b if a == b:
                return ZERO
            case "-", 0, a:
                return self.apply("neg", arguments[1])
            case _, 0 if operator in _AT_ZERO:
                return _AT_ZERO[operator]
        ordered = tuple(sorted(arguments)) if operator in ("+", "*") else arguments
        return self._index(Step(operator, ordered))

    def needed(self, formulas: Iterable[int]) -> list[int]:
        """The steps that the formulas take, each after its arguments."""
        found, waiting = set(), list(formulas)
        while waiting:
            if (index := waiting.pop()) not in found:
                found.add(index)
                waiting += self.steps[index].arguments
        return sorted(found)

    def substituted(self, formula: int, replacements: Mapping[int, int]) -> int:
        new = dict(replacements)
        for index in self.needed([formula]):
            operator, arguments, _ = self.steps[index]
            if index not in new:
                parts = [new[argument] for argument in arguments]
                new[index] = self.apply(operator, *parts) if arguments else index
        return new[formula]

    def derivatives(self, formulas: list[int], direction: Mapping[int, int]) -> list[int]:
        """Along a direction, which gives the rate of change of some names."""
        change = dict(direction)
        for index in self.needed(formulas):
            if index not in change:
                inner = [change[argument] for argument in self.steps[index].arguments]
                change[index] = self._chain_rule(index, *inner) if any(inner) else ZERO
        return [change[formula] for formula in formulas]

    def _chain_rule(self, value: int, da: int, db: int = ZERO) -> int:
        f, two = self.apply, self.number(2)
        operator, arguments, _ = self.steps[value]
        a, b = arguments[0], arguments[-1]
        match operator:
            case "+" | "-":
                return f(operator, da, db)
            case "*":
                return f("+", f("*", da, b), f("*", a, db))
            case "/":
                return f("/", f("-", da, f("*", value, db)), b)
            case "^":
                by_base = f("*", f("*", b, f("^", a, f("-", b, ONE))), da)
                return f("+", by_base, f("*", f("*", value, f("log", a)), db))
            case "min" | "max":
                gap = f("*", f("sign", f("-", a, b)), f("-", da, db))
                return f("/", f("+" if operator == "max" else "-", f("+", da, db), gap), two)
            case "neg":
                return f("neg", da)
            case "sqrt":
                return f("/", da, f("*", two, value))
            case "log":
                return f("/", da, a)
            case "exp":
                return f("*", da, value)
            case "sin":
                return f("*", da, f("cos", a))
            case "cos":
                return f("neg", f("*", da, f("sin", a)))
            case "tanh":
                return f("*", da, f("-", ONE, f("^", value, two)))
            case "abs":
                return f("*", da, f("sign", a))
        return ZERO

    def vanishes_with(self, formula: int, name: int) -> bool:
        return self.substituted(formula, {name: ZERO}) == ZERO

    def divided(self, formula: int, name: int) -> int:
        """The formula over a name, which is cancelled wherever it is a factor."""
        f = self.apply
        operator, arguments, _ = self.steps[formula]
        vanishing = [self.vanishes_with(argument, name) for argument in arguments]
        if formula == name:
            return ONE
        if operator in ("+", "-", "neg") and all(vanishing):
            return f(operator, *(self.divided(argument, name) for argument in arguments))
        if operator in ("*", "/", "^") and vanishing[0]:
            a, b = arguments
            if operator == "^":
                return f("*", self.divided(a, name), f("^", a, f("-", b, ONE)))
            return f(operator, self.divided(a, name), b)
        if operator == "*" and vanishing[1]:
            return f("*", arguments[0], self.divided(arguments[1], name))
        if operator == "sqrt" and vanishing[0]:
            return f("/", self.divided(arguments[0], name), formula)
        return f("/", formula, name)
