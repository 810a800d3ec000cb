"""A model that is built from keys of its study."""

import json

import numpy as np
import pytest

from herdlab import StudyError, expressions, run_study
from herdlab.definition import Model, Output, Parameter, Variable
from herdlab.models import registry
from herdlab.study.load import load
from herdlab.study.resolve import resolve
from herdlab.study.resolved import Study
from herdlab.study.template import template
from herdlab.typed import REQUIRED, Mistake, Ranges, Typed, expression


def _read(given):
    if "formulas" not in given:
        raise Mistake("is missing", "formulas")
    trees = {name: expression(text, "formulas", name) for name, text in given["formulas"].items()}
    rows = {"rows": given["rows"]} if "rows" in given else {}
    return {"formulas": {name: expressions.written(tree) for name, tree in trees.items()}} | rows


def _simulate(batch):
    formulas = batch.typed["formulas"].items()
    results = {n: expressions.evaluate(expressions.parse(f), batch.columns) for n, f in formulas}
    for name, ends in batch.outputs.get("box", {}).get("ranges", {}).items():
        results[f"width_{name}"] = np.full(batch.size, ends["stop"] - ends["start"])
    return results


def _build(values):
    trees = map(expressions.parse, values["formulas"].values())
    names = tuple(dict.fromkeys(name for tree in trees for name in expressions.names(tree)))
    box = Output(
        "box",
        "its widths",
        (),
        (Ranges("ranges", None, "a box", choices=names),),
        lambda options: tuple(Variable(f"width_{name}", "width") for name in options["ranges"]),
    )
    return Model(
        name="formula",
        summary="Formulas",
        parameters=tuple(Parameter(name, REQUIRED, name) for name in names),
        variables=tuple(Variable(name, name) for name in values["formulas"]),
        outputs=(box,),
        simulate=_simulate,
    )


KEYS = {"formulas": {"f": "a*b", "g": "a-b"}, "parameters": {"a": 2}, "sweep": {"b": [1, 3]}}
STUDY = {"model": "formula", **KEYS}
MODEL = Typed({"formulas": "What.", "rows": "A file."}, _read, _build, ("rows",)).registered(KEYS)


@pytest.fixture(autouse=True)
def _registered(monkeypatch):
    family = registry._family
    entry = {"formula": registry.Registered(MODEL, registry.Path(__file__), 1)}
    monkeypatch.setattr(registry, "FAMILIES", (*registry.FAMILIES, "formula"))
    monkeypatch.setattr(registry, "_family", lambda n: entry if n == "formula" else family(n))


def test_results_follow_the_typed_keys_and_the_recipe_gives_them_again():
    ranges = {"b": {"start": 1, "stop": 4}, "a": {"start": 0, "stop": "1/2"}}
    data = run_study(STUDY | {"outputs": {"box": {"ranges": ranges}}})
    assert (data.f.values.tolist(), data.g.values.tolist()) == ([2, 6], [1, -1])
    assert (data.width_a[0], data.width_b[0]) == (0.5, 3)
    assert run_study(json.loads(data.study, parse_float=str)).identical(data)


def test_the_family_follows_meaning_and_order_but_not_spelling(tmp_path):
    def family(**formulas):
        study = resolve("a", STUDY | {"formulas": formulas}, (), tmp_path)
        assert Study.from_json(study.to_json()).model is study.model
        return study.family

    first = family(f="a*b", g="a-b")
    assert first == family(f="(a) * b", g="a - b")
    assert first not in (family(f="a*b", g="b-a"), family(g="a-b", f="a*b"))


def test_a_file_arrives_as_rows(tmp_path):
    (tmp_path / "edges.txt").write_bytes(b"\xef\xbb\xbf# edges\r\n0 1\r\n1,\t2")
    study = resolve("a", STUDY | {"rows": "edges.txt"}, (), tmp_path)
    assert study.typed["rows"] == [[], ["0", "1"], ["1", "2"]]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("a*b", "2a", r"line 7: studies.my_formula.formulas.f: cannot have 'a'"),
        ("a*b", "a*c", r"parameters.c: has no value"),
        ("f: a*b", "a: a*b", r"line 6: .*formulas: formula cannot use the name 'a'"),
        ("formulas:", "formula:", "did you mean 'formulas'"),
        ("model: formula", "model: herd_choice", "no use for it; remove it, or use the model form"),
    ],
)
def test_a_mistake_names_its_place(old, new, message, tmp_path):
    (tmp_path / "s.yaml").write_text(template(MODEL).replace(old, new))
    with pytest.raises(StudyError, match=message):
        load([tmp_path / "s.yaml"])
