"""The files that people really type."""

import json

import pytest
from project import CHECKOUT
from typed_studies import (
    BEYOND_LIMITS,
    CLEAN,
    MISTAKES,
    NAMES,
    NUMBERS,
    SAME_AS_CLEAN,
    lattice,
    study,
)

from herdlab import StudyError
from herdlab.cli import main
from herdlab.study.load import load


@pytest.fixture
def read(tmp_path):
    def studies(content):
        path = tmp_path / "study.yaml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return load([path])

    return studies


@pytest.fixture
def refusal(tmp_path, capsys):
    def message(text):
        path = tmp_path / "study.yaml"
        path.write_text(text)
        assert main(["run", str(path), "--out", str(tmp_path / "out")]) == 2
        assert not (tmp_path / "out").exists()
        said = capsys.readouterr().err
        assert said.startswith(f"herdlab: {path}")
        assert said.count("\n") == 1
        return said

    return message


@pytest.mark.parametrize(("typed", "meant"), NUMBERS)
def test_numbers(read, typed, meant):
    assert read(study("parameters:", f"  h: {typed}"))["a"].parameters["h"] == meant


def test_whole_numbers(read):
    values = read(lattice("parameters: {steps: 2e4, L: 010}"))["a"].parameters
    assert json.dumps([values["steps"], values["L"]]) == "[20000, 10]"


@pytest.mark.parametrize(
    ("axis", "values"),
    [
        ("{start: 0.1, stop: 0.4, step: 0.1}", [0.1, 0.2, 0.3, 0.4]),
        ("{start: 0.1, stop: 0.45, step: 0.1}", [0.1, 0.2, 0.3, 0.4]),
        ("{start: 0.3, stop: 0, num: 4}", [0.3, 0.2, 0.1, 0]),
        ("{start: 0, stop: 1, step: 1/3}", [0, 1 / 3, 2 / 3, 1]),
        ("{start: 0, stop: 1, step: 0.50000000001}", [0, 0.50000000001, 1]),
        ("{start: 1e-3, stop: 1, num: 4, scale: log}", [0.001, 0.01, 0.1, 1]),
        ("{start: 8, stop: 1, step: 0.5, scale: log}", [8, 4, 2, 1]),
        ("{start: 2, stop: 2, num: 1}", [2]),
        ("0.3", [0.3]),
    ],
)
def test_axes_hold_exactly_the_values_meant(read, axis, values):
    assert read(study(f"sweep: {{h: {axis}}}"))["a"].sweep["h"] == values


@pytest.mark.parametrize("content", SAME_AS_CLEAN, ids=range(len(SAME_AS_CLEAN)))
def test_the_same_study_saved_another_way(read, content):
    assert read(content) == read(CLEAN)


@pytest.mark.parametrize("name", NAMES)
def test_a_study_s_name_stays_text(read, name):
    assert list(read(CLEAN.replace("  a:", f"  {name}:"))) == [name]


def test_a_code_page_is_guessed_aloud_and_only_where_it_matters(read, capsys):
    read(CLEAN.replace("café", "кафе").encode("cp1251"))
    assert capsys.readouterr().err == ""
    mixed = (CLEAN + "    title: Ü ").encode() + "2×2 – é\n".encode("cp1252")
    assert read(mixed)["a"].title == "Ü 2×2 – é"
    assert "line 9: is not UTF-8, so it is read as 'Ü 2×2 – é'" in capsys.readouterr().err


def test_escapes_as_json_writes_them(read):
    assert read(study(r'title: "\ud83d\udc0b \ud83d"'))["a"].title == "\U0001f40b \ufffd"


def test_one_letter_keys_stay_text(read):
    values = read(lattice("parameters: {n: 3, e: 1}"))["a"].parameters
    assert (values["n"], values["e"]) == (3, 1)
    figure = read(study("sweep: {h: [1, 2], r: [1, 2]}", "figures: [{y: h}]"))["a"].figures[0]
    assert figure["y"] == "h"
    figures = read(study("figures: [{variables: N}]", model="herd_defence.one_prey"))["a"].figures
    assert figures[0]["variables"] == ["N"]


def test_quick_replaces_only_what_it_names(tmp_path):
    path = tmp_path / "study.yaml"
    path.write_text(CLEAN + "    quick: {parameters: {false_rate: 0}, sweep: {h: [3, 4]}}\n")
    quick = load([path], quick=True)["a"]
    assert quick.sweep == {"h": [3, 4]}
    assert (quick.parameters["T"], quick.parameters["false_rate"]) == (100, 0)


@pytest.mark.parametrize("case", MISTAKES + BEYOND_LIMITS, ids=lambda case: case[-1])
def test_a_mistake_gets_one_line_with_its_cause(refusal, case):
    text, *expected = case
    said = refusal(text)
    assert all(part in said for part in expected), said


@pytest.mark.parametrize("name", ["absent.yaml", "."])
def test_a_path_that_is_no_file(tmp_path, name):
    with pytest.raises(StudyError, match="cannot be read"):
        load([tmp_path / name])


@pytest.mark.parametrize("path", sorted(CHECKOUT.glob("config/*.yaml")), ids=lambda path: path.stem)
def test_the_papers_files_survive_windows(read, path):
    saved = path.read_text("utf-8").replace("\n", "\r\n").encode("utf-16")
    assert read(saved) == load([path])
