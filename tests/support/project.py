"""A user's folder with a study of the walk model, and the ways to run it."""

import itertools
import json
import os
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from signal import SIGKILL
from types import MappingProxyType

import psutil
import xarray as xr

from herdlab.in_process import run_study
from herdlab.study.load import load
from herdlab.workflow import orphans
from herdlab.workflow.job import Job
from herdlab.workflow.layout import Layout
from herdlab.workflow.merge import merge_study
from herdlab.workflow.plan import Workers
from herdlab.workflow.planner import plan_run
from herdlab.workflow.refine import refine_study
from herdlab.workflow.simulate import simulate_shard

CHECKOUT = Path(__file__).parents[2]
HERDLAB = [sys.executable, "-m", "herdlab"]
SNAKEMAKE = [sys.executable, "-m", "snakemake", "--snakefile", str(CHECKOUT / "Snakefile")]
WALK = {"model": "walk", "model_file": "walk_model.py", "figures": []}
# Only so that a broken run cannot hang the tests.
PATIENCE = 600


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def has_ended(process_id):
    try:
        return psutil.Process(process_id).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


class Project:
    # The walk waits in the second batch until its job is ended.
    HELD = MappingProxyType({"sweep": {"drift": [1, 2, 8, 9]}})

    def __init__(self, folder):
        self.folder = folder
        folder.mkdir(parents=True, exist_ok=True)
        self.file = folder / "study.yaml"
        self.model = Path(shutil.copy(CHECKOUT / "tests/support/walk_model.py", folder))
        self.layout = Layout(folder / "results")
        self.gate = folder / "gate"
        self._calls = folder / "calls"
        self.variables = {"WALK_CALLS": str(self._calls), "WALK_GATE": str(self.gate)}
        self.studies = {}

    def write(self, **studies):
        self.studies = {name: WALK | keys for name, keys in studies.items()}
        self.file.write_text(json.dumps({"studies": self.studies}))

    def calls(self):
        """The points computed since this was last asked."""
        lines = self._calls.read_text().splitlines() if self._calls.exists() else []
        self._calls.unlink(missing_ok=True)
        return sorted(lines)

    def data(self, name="a"):
        return xr.load_dataset(self.layout.data(name))

    def assert_right(self, name="a"):
        """The study's data equal those of a fresh run in memory."""
        expected = run_study(self.studies[name] | {"model_file": self.model})
        xr.testing.assert_identical(self.data(name), expected.assign_attrs(study_name=name))

    def plan(self, workers=2, cluster=False):
        return plan_run(load([self.file]), self.layout, Workers(workers, cluster))

    def run_jobs(self, workers=2):
        """Simulate and merge as the rules would, without the seconds that Snakemake takes."""
        run = self.plan(workers)
        before = dict(os.environ)
        os.environ.update(self.variables)
        try:
            orphans.dismiss_orphans(self.layout)
            run.freeze()
            for name, study in run.plan.studies.items():
                for shard in study.shards:
                    simulate_shard(Job(self.layout), name, shard)
                for number in itertools.count(1) if study.in_rounds else ():
                    refine_study(Job(self.layout), name, str(number))
                    if not (shards := run.plan.round(self.layout, name, number)):
                        break
                    for shard in shards:
                        simulate_shard(Job(self.layout), name, shard)
                if f"{name}/data.nc" in run.outdated:
                    merge_study(Job(self.layout), name)
        finally:
            for name in os.environ.keys() - before.keys():
                del os.environ[name]
        return run

    def herdlab(self, *more):
        return [*HERDLAB, "run", self.file.name, "--cores", "2", *more]

    def snakemake(self, *more):
        return [*SNAKEMAKE, "--cores", "2", "--configfile", self.file.name, *more]

    @contextmanager
    def started(self, command, **options):
        """A process in a group of its own, none of which outlives the block."""
        with subprocess.Popen(
            command,
            cwd=self.folder,
            env=os.environ | self.variables,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
            **options,
        ) as process:
            try:
                yield process
            finally:
                with suppress(ProcessLookupError):
                    os.killpg(process.pid, SIGKILL)

    def run(self, command, status=0, **options):
        """Returns all that the command printed."""
        with self.started(command, **options) as process:
            said = process.communicate(timeout=PATIENCE)[0]
        assert process.returncode == status, said
        return said

    def survive(self, command, end_the_job):
        """A run whose job is ended must finish from the checkpoint. Returns what it said."""
        self.write(a=dict(self.HELD))
        self.gate.touch()
        self.variables["HERDLAB_GRACE_SECONDS"] = "5"
        with self.started(command) as run:
            job = self.wait_at_gate(run)
            end_the_job()
            wait_until(lambda: has_ended(job))
            self.gate.unlink()
            said = run.communicate(timeout=PATIENCE)[0]
        assert run.returncode == 0, said
        assert self.calls() == ["1 from 0", "2 from 0", "8 from 5", "9 from 5"]
        self.assert_right()
        return said

    def wait_at_gate(self, process):
        """Returns the id of the job's process."""
        reached = self.gate.with_suffix(".reached")
        wait_until(lambda: process.poll() is not None or (reached.exists() and reached.read_text()))
        assert process.poll() is None, process.stdout.read()
        return int(reached.read_text())
