"""A system's rates and derivatives on NumPy arrays or ranges. Nothing is compiled."""

import operator
from collections.abc import Callable, Mapping
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.dynamics.algebra import ONE, Graph
from herdlab.dynamics.system import System
from herdlab.expressions import evaluation
from herdlab.numerics import intervals

Inputs = Mapping[Any, Any]

# On NumPy's scalars, operators are ten times faster than its functions.
_OPERATIONS: dict[str, Callable[..., Any]] = evaluation.OPERATIONS | {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "neg": operator.neg,
    "sign": np.sign,
}


class Program:
    """Evaluates formulas of a graph. They make the last axis of the result."""

    def __init__(self, graph: Graph, formulas: list[int]) -> None:
        needed = sorted(graph.needed(formulas), key=lambda i: graph.steps[i].leaf is None)
        steps, place = [graph.steps[i] for i in needed], {i: k for k, i in enumerate(needed)}
        self._leaves = [
            (np.float64(leaf), None) if kind == "number" else (None, leaf)
            for kind, _, leaf in steps
            if leaf is not None
        ]
        self._calls = [
            (kind, [place[i] for i in arguments]) for kind, arguments, leaf in steps if leaf is None
        ]
        self._results = [place[formula] for formula in formulas]

    def _run(self, operations: Mapping[str, Callable[..., Any]], values: list[Any]) -> list[Any]:
        for kind, at in self._calls:
            if len(at) == 2:
                values.append(operations[kind](values[at[0]], values[at[1]]))
            else:
                values.append(operations[kind](*[values[i] for i in at]))
        return [values[i] for i in self._results]

    def __call__(self, inputs: Inputs, shape: tuple[int, ...] = ()) -> NDArray[Any]:
        """The inputs are NumPy's numbers, or arrays that broadcast to `shape`."""
        leaves = [number if name is None else inputs[name] for number, name in self._leaves]
        return _stacked(self._run(_OPERATIONS, leaves), shape)

    def ranges(self, inputs: Inputs, shape: tuple[int, ...]) -> intervals.Range:
        leaves = [(n, n) if name is None else inputs[name] for n, name in self._leaves]
        low, high = zip(*self._run(intervals.OPERATIONS, leaves), strict=True)
        return _stacked(low, shape), _stacked(high, shape)


def _stacked(values: Any, shape: tuple[int, ...]) -> NDArray[Any]:
    if not shape:
        return np.array(values)
    stack = np.empty((*shape, len(values)))
    for i, value in enumerate(values):
        stack[..., i] = value
    return stack


class Field:
    """A population is a variable that stays at 0, and is not looked for below it.

    Its balance is its rate per head, and that of any other variable is its rate. So the equilibria
    with a population and those without it solve different equations, and are never confused.
    """

    def __init__(self, system: System, from_zero: tuple[bool, ...]) -> None:
        self.variables, self._graph = system.variables, (graph := Graph())
        self._names = [graph.name(name) for name in system.variables]
        self._rates = [graph.read(rate) for rate in system.rates]
        pairs = list(zip(self._rates, self._names, strict=True))
        self.populations = np.array([graph.vanishes_with(*pair) for pair in pairs]) & from_zero
        self._balances = [
            graph.divided(*pair) if population else pair[0]
            for pair, population in zip(pairs, self.populations, strict=True)
        ]
        self._programs: dict[Any, Program] = {}

    def _partials(self, formulas: list[int], names: list[int]) -> list[int]:
        columns = [self._graph.derivatives(formulas, {name: ONE}) for name in names]
        return [formula for row in zip(*columns, strict=True) for formula in row]

    @cached_property
    def rates(self) -> Program:
        return Program(self._graph, self._rates)

    @cached_property
    def balances(self) -> Program:
        return Program(self._graph, self._balances)

    @cached_property
    def slopes(self) -> Program:
        """Of the balances along the variables, row by row."""
        return Program(self._graph, self._partials(self._balances, self._names))

    @cached_property
    def invasions(self) -> Program:
        """The diagonal of the Jacobian: for an absent population, how fast a few would grow."""
        pairs = zip(self._rates, self._names, strict=True)
        return Program(self._graph, [self._partials([rate], [name])[0] for rate, name in pairs])

    def linearised(self, present: tuple[int, ...], free: tuple[str, ...]) -> Program:
        """The balances of some variables, then their slopes along those and some parameters."""
        if (present, free) not in self._programs:
            balances = [self._balances[i] for i in present]
            names = [*(self._names[i] for i in present), *map(self._graph.name, free)]
            formulas = balances + self._partials(balances, names)
            self._programs[present, free] = Program(self._graph, formulas)
        return self._programs[present, free]

    def form(self, present: tuple[int, ...], order: int) -> Program:
        """The rates' derivative along `order` directions. Input (k, i) is entry i of the kth."""
        if (present, order) not in self._programs:
            graph, formulas = self._graph, [self._rates[i] for i in present]
            for k in range(order):
                direction = {self._names[v]: graph.name((k, i)) for i, v in enumerate(present)}
                formulas = graph.derivatives(formulas, direction)
            self._programs[present, order] = Program(graph, formulas)
        return self._programs[present, order]


field_of = lru_cache(maxsize=32)(Field)
