"""Derivatives of random formulas, and the machine code for them, against SymPy."""

import operator
from contextlib import suppress
from fractions import Fraction
from functools import cache

import numpy as np
import pytest
import sympy

from herdlab.dynamics.algebra import ONE, Graph
from herdlab.dynamics.field import Program
from herdlab.dynamics.tracing import Formulas
from herdlab.expressions import Call, Name, Number, names
from herdlab.numerics.simd import machine_code

SYMBOLS = {name: sympy.Symbol(name, real=True) for name in ("x", "y", "K")}
AT = {"x": 0.731, "y": 1.283, "K": 2.117}
BINARY = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    # Each kink is replaced by the side on which the point lies.
    "min": lambda a, b: min(a, b, key=value_of),
    "max": lambda a, b: max(a, b, key=value_of),
}
UNARY = {name: getattr(sympy, name) for name in ("sqrt", "exp", "log", "sin", "cos", "tanh")}
UNARY |= {"neg": operator.neg, "abs": lambda a: a if value_of(a) > 0 else -a}


def value_of(formula):
    return float(formula.xreplace({SYMBOLS[n]: sympy.Float(v, 30) for n, v in AT.items()}))


def to_sympy(tree):
    if isinstance(tree, Call):
        return (BINARY | UNARY)[tree.operator](*map(to_sympy, tree.arguments))
    return SYMBOLS[tree.name] if isinstance(tree, Name) else sympy.Rational(tree.value)


def random_tree(random, depth):
    """One with a real value of moderate size in every part."""
    if depth == 0:
        leaves = [*map(Name, "xxyyK"), *(Number(Fraction(n, 2)) for n in (1, 2, 2, 4, 5))]
        return leaves[random.integers(len(leaves))]
    while True:
        name = str(random.choice([*BINARY, *"--//", *UNARY]))
        parts = (random_tree(random, depth - 1), random_tree(random, int(random.integers(depth))))
        tree = Call(name, parts[:: random.choice([1, -1])] if name in BINARY else parts[:1])
        with suppress(TypeError):  # A complex value.
            if 1e-2 < abs(value_of(to_sympy(tree))) < 30:
                return tree


@cache
def trees():
    random = np.random.default_rng(0)
    return [tree for tree in (random_tree(random, 3) for _ in range(60)) if "x" in names(tree)]


@pytest.mark.parametrize("along", ["x", "xy", "xKx"])
def test_derivatives_up_to_the_third(along):
    graph = Graph()
    formulas = [graph.read(tree) for tree in trees()]
    for name in along:
        formulas = graph.derivatives(formulas, {graph.name(name): ONE})
    ours = Program(graph, formulas)({name: np.float64(value) for name, value in AT.items()})
    expected = [value_of(to_sympy(tree).diff(*map(SYMBOLS.get, along))) for tree in trees()]
    assert np.count_nonzero(expected) > 3
    assert ours == pytest.approx(expected, rel=1e-9, abs=1e-11)


def test_machine_code_gives_the_values_and_slopes(monkeypatch):
    monkeypatch.setattr(machine_code, "cache_folder", lambda identity: None)
    graph = Graph()
    formulas = [graph.read(tree) for tree in trees()]
    formulas += graph.derivatives(formulas, {graph.name("x"): ONE})

    def trace(code):
        results = code.rows(len(formulas))
        with code.function(machine_code.ENTRY):
            x, y, K = ({graph.name(n): code.kept(code.constant(v))} for n, v in AT.items())
            for row, value in zip(results, Formulas(code, graph, formulas, K)(x | y), strict=True):
                row.set(value)

    memory = (kernel := machine_code.Kernel("formulas", 4, trace)).memory()
    kernel(memory)
    exact = [to_sympy(tree) for tree in trees()]
    expected = [*map(value_of, exact), *(value_of(each.diff(SYMBOLS["x"])) for each in exact)]
    assert memory[: len(formulas), 0] == pytest.approx(expected, rel=1e-12, abs=1e-13)
