"""A mistake in a user's own model is named, like one in the study."""

import pytest

from herdlab import StudyError, run_study
from herdlab.storage.compute import ModelError

MODEL = """\
from herdlab import Model, Parameter, Variable
SQUARE = Model(
    name="square",
    summary="A square",
    parameters=(Parameter("a", 2.0, "side"),),
    variables=(Variable("area", "area"),),
    simulate=lambda batch: {"area": batch["a"] ** 2},
)
"""


@pytest.fixture
def run(tmp_path):
    def changed(old="", new=""):
        (tmp_path / "own.py").write_text(MODEL.replace(old, new))
        study = {"model": "square", "model_file": tmp_path / "own.py", "sweep": {"a": [1, 3]}}
        return run_study(study)

    return changed


def test_a_model_of_a_few_lines_runs_and_its_text_is_recorded(run):
    data = run()
    assert data.area.values.tolist() == [1, 9]
    assert data.model_source == MODEL


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("Parameter, ", "", r"NameError.*own\.py, line 5"),
        ('"A square",', '"A square"', "SyntaxError.*line 4"),
        ('"square"', '"squares"', "did you mean 'squares'"),
        ("SQUARE = ", "", "defines no model"),
        ('"side"),)', '"side"))', "'parameters' must be a tuple"),
        ('"area", "area"', '"a", "area"', "cannot use the name 'a'"),
        ('"area", "area"', '"area", "area", dims="time"', "must be a tuple"),
        ('"area", "area"', '"area", "area", dims=("a",)', "rename that dimension"),
        ("2.0", '"big"', "list it in its choices"),
        ('"area", "area"', '"area", "area", categories=("very big",)', "one word"),
        ("summary", "estimate=lambda *given: 1 / 0, summary", r"ZeroDivisionError.*py, line 4"),
    ],
)
def test_a_faulty_definition_is_refused(run, old, new, expected):
    with pytest.raises(StudyError, match=expected):
        run(old, new)


@pytest.mark.parametrize(
    ("new", "expected"),
    [("{}", "did not return it"), ("None", "must return a dict"), ('{"area": 4}', r"shape \(\)")],
)
def test_a_faulty_result_is_explained(run, new, expected):
    with pytest.raises(ModelError, match=expected):
        run('{"area": batch["a"] ** 2}', new)
