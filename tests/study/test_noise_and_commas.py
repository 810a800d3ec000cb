"""Numbers that Python computed, and lists that may have decimal commas."""

from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from echo_model import STUDY
from hypothesis import given, settings
from hypothesis import strategies as st
from typed_studies import study

from herdlab import StudyError, run_study
from herdlab.study.load import load
from herdlab.study.resolve import resolve
from herdlab.study.schema import plain


def resolved(**keys):
    return resolve("a", plain(STUDY | keys), (), Path())


def test_an_arange_ends_at_zero():
    keys = {"model": "group_hunting.mean_field", "sweep": {"beta": np.arange(1, -0.01, -0.05)}}
    assert resolve("a", plain(keys), (), Path()).sweep["beta"] == [
        i / 20 for i in range(20, -1, -1)
    ]


def test_an_arange_through_zero_gives_the_results_of_the_typed_range():
    axes = (np.arange(-1, 1.05, 0.1), {"start": -1, "stop": 1, "step": 0.1})
    computed, typed = (
        run_study({"model": "bimatrix.mean_field", "sweep": {"A11": a}}) for a in axes
    )
    assert computed.identical(typed)
    assert computed.x.sel(A11=0) == pytest.approx(0.146447, abs=1e-6)


@settings(max_examples=100, deadline=None, derandomize=True, database=None)
@given(
    first=st.integers(-3000, 3000),
    step=st.sampled_from([-25, -5, -1, 1, 2, 3, 7]),
    count=st.integers(3, 3000),
    power=st.integers(-9, 2),
)
def test_any_arange_gives_its_decimals(first, step, count, power):
    unit = Fraction(10) ** power
    start, stride = float(first * unit), float(step * unit)
    axis = np.arange(start, start + (count - 0.5) * stride, stride)
    assert resolved(sweep={"R": axis}).sweep["R"] == [
        float((first + i * step) * unit) for i in range(count)
    ]


def test_cases_and_frames_are_judged_as_an_axis_is():
    values, meant = np.arange(-1, 1.05, 0.1), [i / 10 for i in range(-10, 11)]
    assert resolved(cases=[{"R": value} for value in values]).cases["R"] == meant
    assert resolved(cases=pd.DataFrame({"R": values})).cases["R"] == meant
    assert resolved(sweep={"R": np.float32(meant)}).sweep["R"] == meant
    assert resolved(sweep={"R": np.arange(-1, 1.1, 1 / 3)}).sweep["R"][3] == 0


@pytest.mark.parametrize(
    "axis",
    [
        [0.0, 1e-18, 0.5, 1.0],
        [float(np.exp(-40)), 0.5, 1.0],
        [2.0**-power for power in range(0, 70, 3)],
        [1.0, 1.00000000000001, *map(float, range(2, 200))],
        ["-2.220446049250313e-16", "0.5", "0.30000000000000004"],
    ],
    ids=["typed", "computed", "halving", "close", "recorded"],
)
def test_small_values_and_differences_that_were_meant_stay(axis):
    assert resolved(sweep={"R": axis}).sweep["R"] == list(map(float, axis))


def swept(tmp_path, name, axis):
    (tmp_path / "s.yaml").write_text(study(f"sweep: {{{name}: {axis}}}"))
    return load([tmp_path / "s.yaml"])["a"].sweep[name]


@pytest.mark.parametrize(
    "axis",
    [
        "[0,25, 1,75]",
        "[0,5, 1]",
        "[0, 0,5, 1]",
        "[0,05]",
        "[0,25; 1,75]",
        "[0,2,0,5]",
        "[1,5e3, 2]",
    ],
)
def test_a_decimal_comma_is_named(axis, tmp_path):
    with pytest.raises(StudyError, match=r"line 4: .*sweep\.h.*(decimal comma|with a point)"):
        swept(tmp_path, "h", axis)


def test_commas_elsewhere_are_named(tmp_path):
    with pytest.raises(StudyError, match=r"at most 1, not 25; .* decimal comma"):
        swept(tmp_path, "i", "[0,25]")
    with pytest.raises(StudyError, match="comma for thousands"):
        swept(tmp_path, "T", "[1,000, 2,500]")
    (tmp_path / "s.yaml").write_text(study("parameters: {h: max(r, 1)}"))
    with pytest.raises(StudyError, match=r"parameters\.h: a comma splits this text; quote it"):
        load([tmp_path / "s.yaml"])


@pytest.mark.parametrize(
    ("name", "axis", "values", "warns"),
    [
        ("h", "[0,1,2]", [0, 1, 2], False),
        ("h", "[16,32,64]", [16, 32, 64], False),
        ("h", "[0,25]", [0, 25], False),
        ("h", "[0.5,2, 1]", [0.5, 2, 1], False),
        ("h", "[1,2,3,\n      4,5]", [1, 2, 3, 4, 5], False),
        ("T", "[64,32, 16,128]", [64, 32, 16, 128], False),
        ("h", "[10,20, 30]", [10, 20, 30], True),
        ("h", "[0,25,1,75]", [0, 25, 1, 75], True),
    ],
)
def test_a_list_without_spaces_keeps_its_meaning(name, axis, values, warns, tmp_path, capsys):
    assert swept(tmp_path, name, axis) == values
    assert ("decimal comma" in capsys.readouterr().err) == warns
