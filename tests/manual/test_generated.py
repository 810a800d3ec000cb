"""What is made from the models' definitions: the reference, the schema and the templates."""

import json
import runpy

import pytest
from jsonschema import Draft7Validator
from manual_pages import CHECKOUT
from ruamel.yaml import YAML

from herdlab.cli import main
from herdlab.models import registry
from herdlab.study.load import load

DOCS = CHECKOUT / "docs"
SCHEMA = json.loads((DOCS / "study.schema.json").read_text("utf-8"))
STUDY_FILES = [
    f for f in sorted(CHECKOUT.glob("config/**/*.yaml")) if "profiles" not in f.parts[-3:]
]


def editor_complaints(text):
    content = YAML(typ="safe", pure=True).load(text)
    return [error.message for error in Draft7Validator(SCHEMA).iter_errors(content)]


@pytest.mark.parametrize(
    ("file", "maker"), [("reference.md", "reference_page"), ("study.schema.json", "editor_schema")]
)
def test_the_generated_page_is_current(file, maker):
    text = runpy.run_path(DOCS / "generate" / f"{maker}.py")[maker]()
    is_current = (DOCS / file).read_text("utf-8") == text
    assert is_current, "run `make docs`"


def test_the_schema_is_a_schema():
    Draft7Validator.check_schema(SCHEMA)


@pytest.mark.parametrize("file", STUDY_FILES, ids=lambda file: file.name)
def test_the_schema_accepts_a_shipped_study(file):
    assert not editor_complaints(file.read_text("utf-8"))


@pytest.mark.parametrize(
    "mistake",
    [
        "replicate: 2",
        "parameters: {alhpa: 1}",
        "parameters: {alpha: 2}",
        "parameters: {L: 3.5}",
        "sweep: {rule: [fermy]}",
        "sweep: {beta: {start: 0, num: 3}}",
        "cases: [{K: 1}]",
        "outputs: [trajectory]",
        "figures: [curve]",
        "quick: {parameters: {L: 1}}",
    ],
)
def test_the_schema_finds_a_mistake(mistake):
    assert editor_complaints(f"studies: {{a: {{model: group_hunting.lattice, {mistake}}}}}")


@pytest.mark.parametrize("model", registry.built_in())
def test_the_template_is_a_valid_study_with_or_without_its_outputs(model, tmp_path, capsys):
    assert main(["models", model]) == 0
    printed = capsys.readouterr().out
    file = tmp_path / "study.yaml"
    for text in (printed, printed.replace("\n      # ", "\n      ")):
        file.write_text(text, "utf-8")
        (study,) = load([file]).values()
        assert study.model_name == model and study.figures
        assert not editor_complaints(text)
    assert list(study.outputs) == [output.name for output in study.model.outputs]


def test_the_citation_follows_the_package():
    citation = YAML(typ="safe", pure=True).load((CHECKOUT / "CITATION.cff").read_text("utf-8"))
    assert f'version = "{citation["version"]}"' in (CHECKOUT / "pyproject.toml").read_text("utf-8")
    years = sorted(int(file.stem[-4:]) for file in CHECKOUT.glob("config/*.yaml"))
    assert sorted(paper["year"] for paper in citation["references"]) == years
