"""The reader against Python's own grammar and arithmetic."""

import ast
import math
import re
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from herdlab.expressions import (
    Call,
    ExpressionError,
    Name,
    Number,
    evaluate,
    names,
    parse,
    tex,
    written,
)

QUICK = settings(max_examples=150, deadline=None, derandomize=True, database=None)
ATOMS = st.sampled_from(["x", "e", "I", "beta", "A11", "pi", "2", "0.25", ".5", "1e-7", "1_000"])


def _longer(texts):
    return st.one_of(
        st.tuples(texts, st.sampled_from(["+", " - ", "*", "/", "^", "**"]), texts).map("".join),
        st.builds("{}({})".format, st.sampled_from(["", "sqrt", "exp", "tanh", "abs"]), texts),
        st.builds("{}({}, {})".format, st.sampled_from(["min", "max"]), texts, texts),
        texts.map("-{}".format),
    )


TEXTS = st.recursive(ATOMS, _longer, max_leaves=12)
_SIGNS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^"}


def _from_python(node):
    match node:
        case ast.BinOp(left, op, right):
            return Call(_SIGNS[type(op)], (_from_python(left), _from_python(right)))
        case ast.UnaryOp(ast.USub(), operand):
            return Call("neg", (_from_python(operand),))
        case ast.Call(function, arguments):
            return Call(function.id, tuple(map(_from_python, arguments)))
        case ast.Name(name):
            return Call("pi", ()) if name == "pi" else Name(name)
    return Number(Fraction(repr(node.value)))


@QUICK
@given(TEXTS)
def test_the_tree_is_pythons_and_survives_writing(text):
    tree = parse(text)
    assert tree == _from_python(ast.parse(text.replace("^", "**"), mode="eval").body)
    assert parse(written(tree)) == tree


@QUICK
@given(st.text("xe019._+-*/^(), minsqrt²√[\n\0é", max_size=14) | st.text(max_size=8))
def test_any_text_is_read_or_refused_in_one_line(text):
    try:
        tree = parse(text)
    except ExpressionError as error:
        assert str(error).isprintable()
    else:
        assert parse(written(tree)) == tree


def test_values_are_those_of_the_math_module():
    tree = parse("sqrt(x) + exp(-x)*log(x) - sin(pi*x)/cos(x) + tanh(x)^2 + abs(1 - max(x, 1, y))")
    expected = [
        math.sqrt(x)
        + math.exp(-x) * math.log(x)
        - math.sin(math.pi * x) / math.cos(x)
        + math.tanh(x) ** 2
        + abs(1 - max(x, 1, 2))
        for x in (0.3, 4)
    ]
    assert names(tree) == ("x", "y")
    np.testing.assert_allclose(evaluate(tree, {"x": [0.3, 4], "y": 2}), expected, rtol=1e-14)


@pytest.mark.parametrize("text", ["9^9^9", "1/0", "sqrt(-1)", "(-8)^(1/3)", "log(0)"])
def test_what_has_no_value_is_not_finite(text):
    assert not np.isfinite(evaluate(parse(text), {}))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2x", "write * for a product"),
        ("x(1 - x)", "write x*(...)"),
        ("ln(x)", "write log"),
        ("np.exp(x)", "bare name"),
        ("0,5*x", "decimals with a point"),
        ("x²", "x^2"),
        ("max(a", "quote text with a comma"),
        ("min(a)", "min(x, y)"),
        ("x)", "closes no bracket"),
        ("x +", "ends after '+'"),
        ("x if y else 1", "'if' at character 3"),
        ("1e999999999", "beyond the range"),
        ("(" * 101 + "x" + ")" * 101, "limit of 100"),
        ("x+" * 101 + "x", "limit of 100"),
        ("x" * 2001, "2,000 characters"),
    ],
    ids=lambda value: value[:16],
)
def test_a_mistake_gets_its_fix(text, message):
    with pytest.raises(ExpressionError, match=re.escape(message)):
        parse(text)


def test_tex_keeps_the_meaning_and_matplotlib_reads_it():
    from matplotlib.mathtext import MathTextParser

    assert tex(parse("beta*x*(1 - x/K) - (A11 + 1e-9)")) == (
        r"\beta\,x\,\left(1 - \frac{x}{K}\right) - \left(A_{11} + 10^{-9}\right)"
    )
    text = "-(a/b)^2*2*-k_on + sqrt(abs(prey_size))*min(pi, exp(x))*max(tanh(x), log(2.5e9))"
    assert MathTextParser("path").parse(f"${tex(parse(text))}$").width > 0
