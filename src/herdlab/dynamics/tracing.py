"""A system's formulas as code for the integrator. Its names become rows, never identifiers."""

import math
import operator
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce

from herdlab.dynamics.algebra import ONE, Graph
from herdlab.dynamics.structure import is_population, near_one, root_exponents
from herdlab.dynamics.system import System
from herdlab.numerics.integrator.equations import Equations, Field, Kind
from herdlab.numerics.simd import elementary
from herdlab.numerics.simd.code import Code
from herdlab.numerics.simd.values import Value, maximum, minimum, sqrt, where

_OPERATIONS: dict[str, Callable[..., Value]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": elementary.power,
    "neg": operator.neg,
    "abs": operator.abs,
    "sqrt": sqrt,
    "exp": elementary.exp,
    "expm1": elementary.expm1,
    "-expm1": lambda x: -elementary.expm1(x),
    "log": elementary.log,
    "log1p": elementary.log1p,
    "sin": elementary.sin,
    "cos": elementary.cos,
    "tanh": elementary.tanh,
    # NaN in either argument must show.
    "min": lambda a, b: where(b == b, minimum(a, b), b),
    "max": lambda a, b: where(b == b, maximum(a, b), b),
    "sign": lambda x: where(x > 0, 1.0, where(x < 0, -1.0, x)),
}


def _with_fewer_divisions(graph: Graph, formulas: Sequence[int], constants: set[int]) -> list[int]:
    """A division takes as long as ten products.

    Quotients with one denominator share its reciprocal. 1 - x/K becomes (K - x)·(1/K) for a
    constant K, which is still exactly 0 at K.
    """
    needed = graph.needed(formulas)
    new: dict[int, int] = {}
    steps = [graph.steps[index] for index in needed]
    uses = Counter(step.arguments[1] for step in steps if step.operator == "/")
    for index, (kind, arguments, _) in zip(needed, steps, strict=True):
        parts = [new[argument] for argument in arguments]
        new[index] = graph.apply(kind, *parts) if arguments else index
        if kind != "name" and constants.issuperset(arguments):
            constants.add(index)
        elif kind == "/" and uses[arguments[1]] > 1 and arguments[1] not in constants:
            new[index] = graph.apply("*", parts[0], graph.apply("/", ONE, parts[1]))
        elif kind == "-" and ONE in arguments:
            quotient = graph.steps[arguments[arguments[0] == ONE]]
            if quotient.operator == "/" and quotient.arguments[1] in constants:
                x, K = (new[argument] for argument in quotient.arguments)
                gap = graph.apply("-", K, x) if arguments[0] == ONE else graph.apply("-", x, K)
                new[index] = graph.apply("*", gap, graph.apply("/", ONE, K))
    return [new[formula] for formula in formulas]


class Formulas:
    """Traces formulas of a graph. What depends on the `constants` alone is computed once a run."""

    def __init__(
        self, code: Code, graph: Graph, formulas: Sequence[int], constants: Mapping[int, Value]
    ) -> None:
        formulas = _with_fewer_divisions(graph, formulas, set(constants))
        self._graph, self._formulas, self._varying = graph, formulas, []
        self.constants = dict(constants)
        for index in graph.needed(formulas):
            kind, arguments, leaf = graph.steps[index]
            if index in constants:
                continue
            if kind in ("number", "pi"):
                self.constants[index] = code.constant(math.pi if kind == "pi" else float(leaf))
            elif kind != "name" and all(argument in self.constants for argument in arguments):
                self.constants[index] = code.kept(self._value(index, self.constants))
            elif kind != "name":
                self._varying.append(index)

    def __call__(self, variables: Mapping[int, Value]) -> list[Value]:
        values = {**self.constants, **variables}
        for index in self._varying:
            values[index] = self._value(index, values)
        return [values[formula] for formula in self._formulas]

    def _value(self, index: int, values: Mapping[int, Value]) -> Value:
        kind, arguments, _ = self._graph.steps[index]
        if small := near_one(self._graph, index):
            return _OPERATIONS[small[0]](values[small[1]])
        if kind == "^" and (exponent := self._graph.steps[arguments[1]]).operator == "number":
            return elementary.fixed_power(values[arguments[0]], float(exponent.leaf))
        return _OPERATIONS[kind](*(values[argument] for argument in arguments))


@dataclass(frozen=True)
class Written(Equations):
    """A system as the integrator takes it."""

    system: System

    def read(self) -> tuple[Graph, list[int], list[int]]:
        """A new graph, and the variables and their rates in it."""
        graph = Graph()
        variables = [graph.name(name) for name in self.system.variables]
        return graph, variables, [graph.read(rate) for rate in self.system.rates]

    def named(self, graph: Graph, parameters: Sequence[Value]) -> dict[int, Value]:
        return dict(zip(map(graph.name, self.system.parameters), parameters, strict=True))

    @cached_property
    def populations(self) -> tuple[bool, ...]:
        graph, variables, rates = self.read()
        return tuple(is_population(graph, *pair) for pair in zip(rates, variables, strict=True))

    @property
    def kinds(self) -> tuple[Kind, ...]:
        return tuple(Kind.POPULATION if each else Kind.FREE for each in self.populations)

    @property
    def parameter_count(self) -> int:
        return len(self.system.parameters)

    def field(self, code: Code, parameters: Sequence[Value]) -> Field:
        graph, variables, rates = self.read()
        exponents = [root_exponents(graph, rates, variable) for variable in variables]
        formulas = Formulas(code, graph, rates, self.named(graph, parameters))

        def is_fractional(exponent: int) -> Value:
            if graph.steps[exponent].operator == "number":
                return code.constant(graph.steps[exponent].leaf.denominator != 1)
            value = formulas.constants.get(exponent, code.constant(0.5))
            return where(elementary.rounded(value) == value, 0.0, 1.0)

        floored = {
            i: code.kept(reduce(operator.add, map(is_fractional, powers)))
            for i, powers in enumerate(exponents)
            if powers
        }
        return Field(lambda x: formulas(dict(zip(variables, x, strict=True))), floored)


written = lru_cache(maxsize=64)(Written)
