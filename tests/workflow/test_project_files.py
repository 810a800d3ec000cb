"""The rules and the lists of dependencies."""

import json
import re
import subprocess
import sys
import tomllib

import pytest
from one_node_slurm import ForeignSlurmError, configuration
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from project import CHECKOUT, Project
from ruamel.yaml import YAML

PROJECT = tomllib.loads((CHECKOUT / "pyproject.toml").read_text())["project"]
EXTRAS = PROJECT["optional-dependencies"]
# What a cluster job does with the Snakefile.
READ_AS_A_JOB = """
import json, sys
from pathlib import Path
from snakemake.api import ExecMode, OutputSettings, ResourceSettings, SnakemakeApi, WorkflowSettings

before = set(sys.modules)
with SnakemakeApi(OutputSettings(dryrun=True)) as api:
    settings = WorkflowSettings(exec_mode=ExecMode.REMOTE)
    workflow = api.workflow(
        ResourceSettings(cores=1), workflow_settings=settings, snakefile=Path(sys.argv[1])
    )._workflow
    rules = {r.name: [len(r.log), list(r.resources.keys())] for r in workflow.rules if r.shellcmd}
print(json.dumps([rules, list(sys.modules.keys() - before)]))
"""


def test_the_conda_environment_lists_what_a_user_needs():
    *listed, from_pypi = YAML(typ="safe").load(CHECKOUT / "environment.yml")["dependencies"]
    listed += from_pypi["pip"]
    needed = [*PROJECT["dependencies"], *EXTRAS["cluster"]]
    assert sorted(listed) == sorted(["pip", f"python{PROJECT['requires-python']}", *needed])


def test_constraints_pin_every_dependency_and_name_no_index():
    lines = (CHECKOUT / "constraints.txt").read_text().splitlines()
    assert not any("://" in line for line in lines)
    pins = [re.fullmatch(r"([\w.-]+)==([\w.]+)", line) for line in lines if line[0] != "#"]
    assert all(pins)
    versions = {canonicalize_name(pin[1]): pin[2] for pin in pins}
    for text in [*PROJECT["dependencies"], *(item for extra in EXTRAS.values() for item in extra)]:
        requirement = Requirement(text)
        assert versions[canonicalize_name(requirement.name)] in requirement.specifier


def test_rules_declare_their_needs_and_a_job_reads_them_without_heavy_imports(tmp_path):
    project = Project(tmp_path)
    project.write(a={})
    project.run_jobs()
    command = [sys.executable, "-c", READ_AS_A_JOB, CHECKOUT / "Snakefile"]
    rules, modules = json.loads(subprocess.check_output(command, cwd=tmp_path))
    assert {"simulate", "merge", "draw", "publish"} <= rules.keys()
    for name, (logs, resources) in rules.items():
        assert logs == 1, name
        assert {"_cores", "mem_mb", "runtime"} <= set(resources), name
    # Snakemake's plugins import NumPy first, so also look for herdlab's modules that need it.
    heavy = {"numba", "xarray", "netCDF4", "matplotlib", "ruamel.yaml", "herdlab.definition"}
    assert not heavy & set(modules)


def test_simulating_and_merging_import_no_parser_and_no_plots():
    code = "import sys, herdlab.workflow.simulate, herdlab.workflow.merge; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"pydantic", "ruamel.yaml", "xarray", "matplotlib", "snakemake"} & set(modules)


def test_the_slurm_tests_leave_a_foreign_configuration_alone(tmp_path):
    path = tmp_path / "slurm.conf"
    with configuration(path, "ClusterName=ours\n"):
        assert path.read_text().endswith("ClusterName=ours\n")
    assert not path.exists()
    path.write_text("ClusterName=theirs\n")
    with pytest.raises(ForeignSlurmError), configuration(path, "ClusterName=ours\n"):
        pass
    assert path.read_text() == "ClusterName=theirs\n"
