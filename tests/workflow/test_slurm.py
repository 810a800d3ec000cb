"""The shipped profiles against a real scheduler."""

import shutil

import pytest
from one_node_slurm import ask, one_node_slurm
from project import CHECKOUT, HERDLAB, PATIENCE, Project, has_ended, wait_until

from herdlab.storage import netcdf

pytestmark = pytest.mark.slurm

PROFILES = CHECKOUT / "config" / "profiles"
# This SLURM has no accounting database, and nobody else to disturb by asking often.
SMALL_CLUSTER = [
    *("--slurm-status-command", "squeue", "--slurm-no-account"),
    *("--slurm-init-seconds-before-status-checks", "2", "--seconds-between-status-checks", "1"),
]
LATTICE = """
studies:
  a:
    model: group_hunting.lattice
    parameters: {steps: 200}
    sweep: {alpha: {start: 0.5, stop: 0.9, num: 9}, beta: [0.3, 0.4], L: [16, 24]}
    replicates: 2
    seed: 7
"""
# The walk waits in the second batch until its job is ended.
HELD = {"sweep": {"drift": [1, 2, 8, 9]}}


@pytest.fixture(scope="module")
def slurm():
    with one_node_slurm():
        yield


@pytest.fixture
def project(tmp_path, slurm):
    return Project(tmp_path / "a folder é")


def jobs_of(project):
    """The state, minutes and memory of each job that ran in the project's folder."""
    lines = ask("squeue", "--states=all", "--sort=i", "-ho%T|%l|%m|%Z").splitlines()
    return [line.split("|")[:3] for line in lines if str(project.folder) in line]


def bits(path):
    with netcdf.opened(path) as file:
        return vars(file), {name: item[:].tobytes() for name, item in file.variables.items()}


def end_the_held_job(project, command):
    """Signal it as its time limit would, and let the run finish."""
    project.write(a=HELD)
    project.gate.touch()
    with project.started(command) as run:
        job = project.wait_at_gate(run)
        ask("scancel", "--full", "--signal=TERM", "--partition=main")
        wait_until(lambda: has_ended(job))
        project.gate.unlink()
        said = run.communicate(timeout=5 * PATIENCE)[0]
    assert run.returncode == 0, said
    assert project.calls() == ["1 from 0", "2 from 0", "8 from 5", "9 from 5"]
    project.assert_right()
    first, retry = jobs_of(project)[:2]
    assert first[0] != "COMPLETED"
    assert (first[1:], retry) == (["6:00", "601M"], ["COMPLETED", "11:00", "1201M"])


def test_a_lattice_study_equals_a_local_run_bit_for_bit(project):
    project.file.write_text(LATTICE)
    project.run(project.herdlab("--out", "local", "--", "a/data.nc"))
    project.run([*HERDLAB, "run", "study.yaml", "--profile", "slurm", "--", *SMALL_CLUSTER])
    assert bits(project.layout.data("a")) == bits(project.folder / "local/a/data.nc")
    assert project.layout.report.exists()
    states = [state for state, _, _ in jobs_of(project)]
    assert len(states) >= 4
    assert set(states) == {"COMPLETED"}


def test_plain_snakemake_retries_with_more_and_goes_on_from_the_checkpoint(project):
    options = ("--profile", str(PROFILES / "slurm"), *SMALL_CLUSTER, "--", "results/a/data.nc")
    end_the_held_job(project, project.snakemake(*options))


def test_the_generic_profile_does_so_with_another_submit_command(project):
    shutil.copytree(PROFILES / "generic", project.folder / "mine")
    submit = "sbatch --parsable -o /dev/null --mem {resources.mem_mb} -t {resources.runtime}"
    options = ("--cluster-generic-submit-cmd", submit, "--seconds-between-status-checks", "1")
    command = [*HERDLAB, "run", "study.yaml", "--profile", "mine", "--", "a/data.nc", *options]
    end_the_held_job(project, command)
