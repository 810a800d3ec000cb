"""herdlab's rules in a user's Snakefile, as the manual shows them."""

import re
import sys

import pytest
from project import CHECKOUT, Project

pytestmark = pytest.mark.slow

COMMAND = [sys.executable, "-m", "snakemake", "--cores", "2"]


@pytest.fixture
def project(tmp_path):
    project = Project(tmp_path)
    page = (CHECKOUT / "docs" / "snakemake.md").read_text("utf-8")
    (tmp_path / "Snakefile").write_text(re.search(r"```snakemake\n(.*?)```", page, re.S)[1])
    return project


def test_a_rule_that_reads_the_data_runs_when_they_change_and_only_then(project):
    def drifts():
        rows = (project.folder / "points.csv").read_text().splitlines()[1:]
        return [float(row.split(",")[0]) for row in rows]

    project.write(my_diagram={"sweep": {"drift": [1, 2]}})
    said = project.run([*COMMAND, "--config", "mine=1"])
    assert "not present" not in said
    assert drifts() == [1, 2]
    assert project.layout.report.exists()
    assert "Nothing to be done" in project.run(COMMAND)
    project.write(my_diagram={"sweep": {"drift": [1, 2, 3]}})
    project.run([*COMMAND, "points.csv"])
    assert drifts() == [1, 2, 3]
    assert project.calls() == ["1 from 0", "2 from 0", "3 from 0"]


def test_a_handler_that_displaces_herdlab_s_is_told_what_to_add(project):
    with (project.folder / "Snakefile").open("a") as file:
        file.write("\n\nonstart:\n    print('mine')\n")
    project.write(my_diagram={})
    assert "call herdlab_run.start()" in project.run([*COMMAND, "--logger", "herdlab"], status=1)
