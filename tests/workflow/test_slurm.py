"""The shipped profiles against a real scheduler."""

import os
from signal import SIG_DFL, SIGINT, signal

import pytest
from daemons import ask
from one_node_slurm import one_node_slurm
from project import CHECKOUT, HERDLAB, PATIENCE, Project, has_ended, wait_until

from herdlab.storage import netcdf

pytestmark = pytest.mark.slurm

PROFILES = CHECKOUT / "config" / "profiles"
# This SLURM has no accounts, and nobody else to disturb by asking often.
SMALL_CLUSTER = [
    "--slurm-no-account",
    *("--slurm-init-seconds-before-status-checks", "2", "--seconds-between-status-checks", "1"),
]
ON_SLURM = [*HERDLAB, "run", "study.yaml", "--profile", "slurm", "--", *SMALL_CLUSTER]
LATTICE = """
studies:
  a:
    model: group_hunting.lattice
    parameters: {steps: 200}
    sweep: {alpha: {start: 0.5, stop: 0.9, num: 9}, beta: [0.3, 0.4], L: [16, 24]}
    replicates: 2
    seed: 7
    figures: []
"""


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


def test_a_lattice_study_equals_a_local_run_bit_for_bit(project):
    project.file.write_text(LATTICE)
    project.run(project.herdlab("--out", "local", "--", "a/data.nc"))
    # Neither the login node nor the jobs have a home.
    project.variables |= {"HOME": os.devnull, "XDG_CACHE_HOME": ""}
    project.run([*ON_SLURM, "--slurm-status-command", "squeue"])
    assert bits(project.layout.data("a")) == bits(project.folder / "local/a/data.nc")
    assert project.layout.report.exists()
    states = [state for state, _, _ in jobs_of(project)]
    assert len(states) == 3
    assert set(states) == {"COMPLETED"}


def test_rounds_of_refinement_run_as_jobs(project):
    keys = {"sweep": {"drift": [0, 8]}, "parameters": {"cost": 200}}
    project.write(a=keys | {"refine": {"variable": "end", "threshold": 33, "levels": 1}})
    project.run([*ON_SLURM, "--", "a/data.nc"])
    project.assert_right()
    # Two rounds, the job that follows each, and the merge.
    assert [state for state, _, _ in jobs_of(project)] == ["COMPLETED"] * 5


def test_a_cancelled_job_is_noticed_through_sacct_and_goes_on_from_its_checkpoint(project):
    options = ("--profile", str(PROFILES / "slurm"), *SMALL_CLUSTER)
    options += ("--slurm-status-command", "sacct", "--", "results/a/data.nc")
    said = project.survive(project.snakemake(*options), lambda: ask("scancel", "-p", "main"))
    assert "CANCELLED by 0" in ask("sacct", "-XPn", "--format=State")
    assert "SLURM status is: 'CANCELLED'" in said
    assert jobs_of(project)[:2] == [["CANCELLED", "6:00", "601M"], ["COMPLETED", "11:00", "1201M"]]


def test_after_a_time_out_a_job_keeps_its_memory_and_the_cap_on_time(project):
    command = [*ON_SLURM, "--config", "max_runtime=1", "--", "a/data.nc"]
    project.survive(command, lambda: None)
    assert jobs_of(project)[:2] == [["TIMEOUT", "1:00", "601M"], ["COMPLETED", "1:00", "601M"]]


def test_an_interrupt_is_answered_first_and_then_cancels_the_jobs(project):
    project.write(a=dict(project.HELD))
    project.gate.touch()
    with project.started(ON_SLURM, preexec_fn=lambda: signal(SIGINT, SIG_DFL)) as run:
        job = project.wait_at_gate(run)
        os.killpg(run.pid, SIGINT)
        assert any("cancelling the jobs" in line for line in run.stdout)
        assert run.poll() is None
        assert run.wait(PATIENCE) == 1
    wait_until(lambda: has_ended(job))
    assert jobs_of(project)[0][0] in ("CANCELLED", "COMPLETING")


def test_the_generic_profile_notices_a_killed_job_with_other_commands(project):
    submit = "sbatch --parsable -o /dev/null --mem {resources.mem_mb} -t {resources.runtime}"
    status = '"$HERDLAB_PYTHON" -m herdlab.clusters.generic squeue -h -o %i'
    options = ("--cluster-generic-submit-cmd", submit, "--cluster-generic-status-cmd", status)
    options += ("--seconds-between-status-checks", "1")
    command = [*HERDLAB, "run", "study.yaml", "--profile", "generic", "--", "a/data.nc", *options]
    project.survive(command, lambda: ask("scancel", "--full", "--signal=KILL", "-p", "main"))
