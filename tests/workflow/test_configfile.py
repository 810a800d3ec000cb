"""Study files through plain Snakemake, which parses a `--configfile` before herdlab can."""

import os
from pathlib import Path

import pytest
import yaml
from project import CHECKOUT, SNAKEMAKE, Project
from snakemake.api import ConfigSettings, OutputSettings, ResourceSettings, SnakemakeApi
from typed_studies import CLEAN, MISTAKES, NAMES, NUMBERS, SAME_AS_CLEAN, lattice, study

from herdlab.study.load import load
from herdlab.workflow.session import Session

FILE = Path("my étude {1}.yaml")
ACCEPTED = [
    *(study("parameters:", f"  h: {typed}") for typed, _ in NUMBERS),
    lattice("parameters: {steps: 2e4, L: 010, n: 3, e: 1}"),
    "studies:\n" + "".join(f"  {name}: {{model: false_attacks}}\n" for name in NAMES),
    *SAME_AS_CLEAN,
]


def passes_snakemake(content):
    """All that Snakemake asks of a config file: a mapping in UTF-8, by YAML 1.1."""
    try:
        return isinstance(yaml.safe_load(content.decode()), dict)
    except (UnicodeDecodeError, yaml.YAMLError):
        return False


@pytest.fixture
def planned(tmp_path, monkeypatch):
    """Reads the Snakefile and returns each study's digest. Only a file that cannot pass as a
    `--configfile` is given as `--config study_file`."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "environ", dict(os.environ))

    def digests(content):
        content = content if isinstance(content, bytes) else content.encode()
        FILE.write_bytes(content)
        given = {"configfiles": [FILE]}
        if not passes_snakemake(content):
            given = {"config": {"study_file": str(FILE)}}
        with SnakemakeApi(OutputSettings(dryrun=True)) as api:
            workflow = api.workflow(
                ResourceSettings(cores=1), ConfigSettings(**given), snakefile=CHECKOUT / "Snakefile"
            )._workflow
            session = workflow.globals["herdlab_run"]
        assert isinstance(session, Session)
        return {name: plan.digest for name, plan in session.plan.studies.items()}

    return digests


@pytest.mark.parametrize("content", ACCEPTED, ids=range(len(ACCEPTED)))
def test_a_file_means_the_same_and_only_its_studies_run(planned, content):
    assert planned(content) == {name: each.digest for name, each in load([FILE]).items()}


@pytest.mark.parametrize("case", MISTAKES, ids=lambda case: case[-1])
def test_a_mistake_gets_the_same_message(planned, capsys, case):
    text, *expected = case
    with pytest.raises(SystemExit) as ending:
        planned(text)
    said = capsys.readouterr().err
    assert ending.value.code == 2
    assert all(part in said for part in expected), said


@pytest.mark.slow
def test_names_that_yaml_1_1_takes_for_other_types_run(tmp_path):
    project = Project(tmp_path)
    keys = "{model: walk, model_file: walk_model.py, figures: [], parameters: {steps: 010}}"
    text = "studies:\r\n" + "".join(f"  {name}: {keys}\r\n" for name in ("no", "2024", "x"))
    project.file.write_text(text, "utf-8-sig")
    project.run(project.snakemake("--", "results/no/data.nc", "results/2024/data.nc"))
    assert '"steps": 10' in project.data("no").study
    assert project.data("2024").study_name == "2024"
    assert project.calls() == ["0 from 0"]


def test_the_command_exits_with_2_for_a_mistake(tmp_path):
    project = Project(tmp_path)
    project.file.write_text(CLEAN.replace("h: 1", "h: 0,4"), "utf-16")
    said = project.run([*SNAKEMAKE, "--cores", "1", "--config", "study_file=study.yaml"], status=2)
    assert said.splitlines()[-1].startswith("herdlab: study.yaml, line 6: studies.a.parameters.h")
    assert "Traceback" not in said
