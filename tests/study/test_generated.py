"""Any study is either refused clearly, or gives finite results in range."""

import json

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from herdlab import StudyError
from herdlab.in_process import run_resolved
from herdlab.models import registry
from herdlab.study.batches import batches_of
from herdlab.study.load import load
from herdlab.study.points import Points
from herdlab.study.resolve import resolve
from herdlab.study.schema import StudySection
from herdlab.typed import REQUIRED

MODELS = {name: entry.model for name, entry in registry.built_in().items()}
REPEATABLE = settings(
    deadline=None, derandomize=True, database=None, suppress_health_check=list(HealthCheck)
)
SHARE, AMOUNT = (0, 1), (0, np.inf)
# The results that every valid point has, and their ranges.
ALWAYS = {
    "group_hunting": {"x": SHARE, "y": SHARE},
    "matrix_game": {"share": SHARE},
    "herd_defence": {"N": AMOUNT, "M": AMOUNT, "P": AMOUNT},
}
# These are NaN where there is no such rest point, equilibrium or event.
WHERE_DEFINED = {
    **dict.fromkeys(["p_star", "s_star", "capture_probability"], SHARE),
    **dict.fromkeys(["predator_fitness", "prey_fitness"], SHARE),
    **dict.fromkeys(["attack_rate", "distance", "absorption_time"], AMOUNT),
    **dict.fromkeys(["extinction_time_N", "extinction_time_M"], AMOUNT),
}
# Keeps a lattice run short unless the study says otherwise.
SMALL = {"L": 8, "steps": 20}


def values_of(parameter):
    if parameter.choices:
        return st.sampled_from(parameter.choices)
    bounds = (parameter.at_least, parameter.above, parameter.at_most, 0, 1, -1)
    edges = st.sampled_from([bound for bound in bounds if bound is not None])
    if isinstance(parameter.default, int):
        return st.integers(0, 40) | edges
    low = next((b for b in (parameter.at_least, parameter.above) if b is not None), -1e300)
    high = 1e300 if parameter.at_most is None else parameter.at_most
    near = st.floats(0.1, 3).map(
        lambda factor: factor * float(np.nan_to_num(parameter.default or 0) or 0.3)
    )
    return near | edges | st.floats(low, high)


@st.composite
def studies(draw, model):
    chosen = draw(st.lists(st.sampled_from(model.parameters), max_size=5, unique=True))
    sweep = {
        p.name: draw(st.lists(values_of(p), min_size=1, max_size=3, unique=True))
        for p in chosen[:1]
    }
    small = {p.name: SMALL[p.name] for p in model.parameters if p.name in SMALL.keys() - sweep}
    own = {
        key: model.example[key]
        for key in (model.typed.keys if model.typed else ())
        if key in model.example
    }
    small |= {p.name: 1 for p in model.parameters if p.default is REQUIRED and p.name not in sweep}
    return own | {
        "model": model.name,
        "parameters": small | {p.name: draw(values_of(p)) for p in chosen[1:]},
        "sweep": sweep,
        "seed": draw(st.integers(0, 2**63 - 1)),
    }


# Each new mix of lattice options compiles a kernel.
@pytest.mark.parametrize(
    "name", [pytest.param(n, marks=pytest.mark.slow) if "lattice" in n else n for n in MODELS]
)
@settings(REPEATABLE, max_examples=60)
@given(source=st.data())
def test_results_are_finite_and_in_range(name, source, tmp_path):
    keys = source.draw(studies(MODELS[name]))
    try:
        study = resolve("a", keys, ("a",), tmp_path)
    except StudyError as error:
        assert str(error).startswith(("a.parameters.", "a.sweep.", "a: a job would need"))
        return
    points = Points(study)
    if batches_of(points, points.everything()).seconds.sum() > 0.5:
        return
    data = run_resolved(study)
    always = ALWAYS.get(name.partition(".")[0], {})
    for label, variable in data.data_vars.items():
        values = variable.values
        assert not np.isinf(values).any(), label
        assert label not in always or not np.isnan(values).any(), label
        low, high = (always | WHERE_DEFINED).get(label, (-np.inf, np.inf))
        assert not ((values < low) | (values > high)).any(), label
        if "flag_values" in variable.attrs:
            assert np.isin(values, [*variable.flag_values, *[-1] * (label == "winner")]).all(), (
                label
            )


_WORDS = st.sampled_from(
    [
        *StudySection.model_fields,
        *("start", "stop", "num", "step", "scale", "log", "label", "kind", "x", "with", "<<"),
        *("method", "size", "ranges", "sensitivity", "1 - s", "s", "h/T", "1/(s - 1)", "digest"),
        *("file", "state", "select", "h", "T", "L", "curves", "samples", "snapshots", "times"),
    ]
)
_SCALARS = st.none() | st.booleans() | st.integers(-2, 9) | st.floats() | _WORDS | st.text()
_VALUES = st.recursive(
    _SCALARS,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(_WORDS, inner, max_size=3),
    max_leaves=6,
)


def loads_or_names_the_file(path, content):
    path.write_bytes(content)
    try:
        return all(study.point_count > 0 for study in load([path], quick=True).values())
    except StudyError as error:
        return str(error).startswith(str(path)) and "\n" not in str(error)


@settings(REPEATABLE, max_examples=400)
@given(
    model=st.sampled_from(list(MODELS)),
    keys=st.dictionaries(st.sampled_from(list(StudySection.model_fields)), _VALUES, max_size=2),
)
def test_any_keys_are_accepted_or_refused_clearly(model, keys, tmp_path):
    content = json.dumps({"studies": {"a": {"model": model} | keys}}).encode()
    assert loads_or_names_the_file(tmp_path / "study.yaml", content)


_FILE = b"""studies:
  a: &a
    model: false_attacks
    sweep: {h: {start: 1, stop: 2, num: 3}, r: [0.1, "1/3"]}
    cases:
      - {T: 9, label: x}
  b: {<<: *a, title: 'two'}
"""


@settings(REPEATABLE, max_examples=400)
@given(
    place=st.integers(0, len(_FILE)),
    cut=st.integers(0, 6),
    typed=st.binary(max_size=3) | st.text("\t\n :-,?[]{}&*!|>'\"%#\\0", max_size=4).map(str.encode),
)
def test_any_slip_of_the_hand_is_accepted_or_refused_clearly(place, cut, typed, tmp_path):
    content = _FILE[:place] + typed + _FILE[place + cut :]
    assert loads_or_names_the_file(tmp_path / "study.yaml", content)
