"""Parameters as expressions, against fractions and against studies that type the numbers."""

import json
from fractions import Fraction

import numpy as np
import pytest
import xarray as xr
from echo_model import STUDY
from hypothesis import given, settings
from hypothesis import strategies as st

from herdlab import StudyError, run_study, table
from herdlab.expressions import evaluate, meant, parse
from herdlab.storage.provenance import parameter
from herdlab.study.batches import batches_of
from herdlab.study.points import Points
from herdlab.study.resolve import resolve


def points_of(keys, tmp_path):
    return Points(resolve("a", keys, ("a",), tmp_path))


@settings(max_examples=200, deadline=None, derandomize=True, database=None)
@given(a=st.integers(-9999, 9999), b=st.integers(1, 9999), power=st.integers(-30, 3))
def test_short_decimals_stay_short(a, b, power):
    a, b = (Fraction(each) * Fraction(10) ** power for each in (a, b))
    columns = {"a": float(a), "b": float(b)}
    for text, expected in {
        "a - b": a - b,
        "a*b": a * b,
        "a*b/b": a,
        "3*a + b/8": 3 * a + b / 8,
    }.items():
        assert meant(parse(text), columns) == float(expected), text


def test_other_values_move_by_their_rounding_at_most():
    columns = {"x": np.random.default_rng(0).uniform(0.1, 3, 10_000)}
    tree = parse("exp(x)*sqrt(x)/(2 + sin(x)) + x^1.5 + tanh(x)")
    np.testing.assert_allclose(meant(tree, columns), evaluate(tree, columns), rtol=4e-15)
    assert (meant(parse("x"), columns) == columns["x"]).all()


def test_derived_payoffs_are_the_typed_points_and_fill_the_lanes(tmp_path):
    lattice = {"model": "bimatrix.lattice", "parameters": {"L": 8}}
    payoffs = {"L": 8, "A11": "1 - r", "A12": "-r", "B11": "A11", "B12": "A12"}
    sweep = {"r": {"start": 0, "stop": 0.63, "num": 64}}
    derived = points_of(lattice | {"parameters": payoffs, "sweep": sweep}, tmp_path)
    cases = [
        {"A11": f"{100 - i}/100", "B11": f"{100 - i}/100", "A12": f"-{i}/100", "B12": f"-{i}/100"}
        for i in range(64)
    ]
    typed = points_of(lattice | {"cases": cases}, tmp_path)
    everything = typed.everything()
    np.testing.assert_array_equal(derived.keys(everything), typed.keys(everything))
    assert len(batches_of(derived, everything)) == 1


def test_what_varies_is_a_coordinate_and_the_rest_is_recorded():
    fixed = {"R": "N*e", "count": "100*N", "r": "1 - s", "s": "0.07", "x1": "pi/2"}
    data = run_study(STUDY | {"parameters": fixed, "sweep": {"N": [0.07, 0.29], "e": [1, 2, 3]}})
    assert data.R.dims == ("N", "e") and data["count"].values.tolist() == [7, 29]
    assert data.R.values.tolist() == [[0.07, 0.14, 0.21], [0.29, 0.58, 0.87]]
    np.testing.assert_array_equal(data.pair.sel(side="sum"), 0.93 + 2 * data.R)
    assert "r" not in data.coords and parameter(data, "r") == 0.93 == table(data).r[5]
    assert (data.f == 1).all()
    xr.testing.assert_identical(run_study(json.loads(data.study) | STUDY), data)


def test_each_case_has_its_own_expressions():
    cases = [{"r": "R/4", "R": 2}, {"R": "k*r", "r": 0.25}, {"r": "s", "s": 0.1}, {"R": "k*r"}]
    keys = {"parameters": {"R": "-k", "x1": "R + 1"}, "cases": cases, "sweep": {"k": [1, 8]}}
    data = run_study(STUDY | keys)
    assert data.R.values.tolist() == [[2, 2], [0.25, 2], [-1, -8], [0.5, 4]]
    assert (data.r.T == [0.5, 0.25, 0.1, 0.5]).all() and (data.x1 == data.R + 1).all()
    np.testing.assert_array_equal(data.pair.sel(side="sum"), data.r + 2 * data.R)
    xr.testing.assert_identical(run_study(json.loads(data.study) | STUDY), data)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"parameters": {"r": "R", "R": "2*r"}}, "is defined by itself (r uses R uses r)"),
        ({"parameters": {"r": "r/2"}}, "a.parameters.r: is defined by itself"),
        ({"cases": [{"r": 1}, {"r": "r"}]}, "a.cases[1].r: is defined by itself"),
        ({"parameters": {"r": "1 - s"}}, "a.parameters.r: uses the unknown name 's'"),
        ({"parameters": {"r": "1/cuont"}}, "did you mean 'count'"),
        ({"sweep": {"s": [1, 2]}}, "a.sweep.s: unknown parameter 's'"),
        ({"parameters": {"s": "2*t", "t": 1}}, "unknown parameter 's'"),
        ({"parameters": {"r": "s"}, "cases": [{"s": 1, "r": 0}]}, "every case gives r itself"),
        ({"parameters": {"r": "mode"}}, "a choice and not a number"),
        ({"parameters": {"R": "pi", "pi": 3}}, "its own meaning"),
        ({"parameters": {"R": "9^9^9"}}, "must be a finite number"),
        ({"parameters": {"R": "2 r"}}, "write * for a product"),
        ({"parameters": {"R": "fails_above"}}, "where fails_above is unset"),
        ({"parameters": {"R": "f"}, "sweep": {"f": [1]}}, "the name 'f' is taken"),
        ({"sweep": {"R": ["2*r"]}}, "belongs under 'parameters'"),
        ({"sweep": {"R": "10-50"}}, "must be a finite number"),
        (
            {"parameters": {"r": "2*t", "t": "s"}, "sweep": {"s": [0.1, 0.6]}},
            "a.parameters.r: must be at most 1, but 2*t is 1.2 where s = 0.6, t = 0.6",
        ),
        (
            {"parameters": {"count": "s/2"}, "sweep": {"s": [2, 3, 4]}},
            "whole number, but s/2 is 1.5",
        ),
        ({"parameters": {"R": "1/s"}, "cases": [{"s": 1}, {"s": 0}]}, "where s = 0 (case 1)"),
        ({"cases": [{"R": 1}, {"R": "log(-r)"}]}, "a.cases[1].R: must be a finite number"),
    ],
    ids=str,
)
def test_a_mistake_names_the_key_and_the_point(keys, message, tmp_path):
    with pytest.raises(StudyError) as caught:
        points_of(STUDY | keys, tmp_path)
    assert message in str(caught.value)


def test_a_broken_constraint_names_the_free_parameter(tmp_path):
    fixed = {"e": 4, "alpha": 1, "p": "s/10"}
    keys = {"model": "group_hunting.lattice", "parameters": fixed, "sweep": {"s": [1, 9]}}
    with pytest.raises(StudyError, match=r"the model needs .* s = "):
        points_of(keys, tmp_path)
