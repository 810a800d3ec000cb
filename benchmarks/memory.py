"""The peak memory of the largest process, beside that of a small run of the same kind."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import redirect_stdout
from functools import partial
from pathlib import Path
from typing import Any

from lattice import POINTS
from timing import HERDLAB, Row
from trajectories import RESTING
from workflow import saved

from herdlab.study.load import load
from herdlab.workflow import orphans
from herdlab.workflow.job import Job
from herdlab.workflow.layout import WORKFLOW, Layout
from herdlab.workflow.plan import Workers
from herdlab.workflow.planner import plan_run
from herdlab.workflow.simulate import simulate_shard

# A process inherits its parent's peak memory, so a small one stands between.
_PEAK = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, capture_output=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""
_IN_PYTHON = (
    "import json, sys, herdlab; assert herdlab.run_study(json.loads(sys.argv[1])).solved.all()"
)
_BULKY_MODEL = """
import numpy as np
from herdlab import Estimate, Model, Parameter, Variable

BULKY = Model(
    name="bulky",
    summary="80 kB a point",
    parameters=(Parameter("a", 0.0, "a number"),),
    variables=(Variable("row", "the number, many times", dims=("place",)),),
    simulate=lambda batch: {"row": np.repeat(batch["a"][:, None], 10_000, axis=1)},
    estimate=lambda columns, sizes, outputs: Estimate(1e-4 * sizes, 0, 8e4 * sizes),
)
"""


def _megabytes(*command: Any, **variables: str) -> float:
    words = [sys.executable, "-c", _PEAK, *command]
    peak = int(subprocess.check_output(words, env=os.environ | variables))
    return peak * (1 if sys.platform == "darwin" else 1024) / 1e6


def _lattices(L: int, steps: int, **keys: Any) -> float:
    study = {"model": "group_hunting.lattice", "parameters": {"L": L, "steps": steps}} | keys
    with tempfile.TemporaryDirectory() as folder:
        return _megabytes(*HERDLAB, "run", saved(study, folder), "--out", folder, "--cores", "2")


def _trajectories(side: int) -> float:
    sweep = {name: axis | {"num": side} for name, axis in RESTING.sweep.items()}
    study = json.dumps(RESTING.study(typed=True) | {"sweep": sweep})
    return _megabytes(sys.executable, "-c", _IN_PYTHON, study)


def _merging(megabytes: int) -> float:
    sweep = {"a": {"start": 0, "stop": 1, "num": round(megabytes / 0.08)}}
    study = {"model": "bulky", "model_file": "bulky.py", "figures": [], "sweep": sweep}
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "bulky.py").write_text(_BULKY_MODEL)
        layout = Layout(Path(folder) / "out")
        run = plan_run(load([saved(study, folder)]), layout, Workers(1))
        orphans.dismiss_orphans(layout)
        run.freeze()
        with redirect_stdout(None):
            for shard in run.plan.studies["timed"].shards:
                simulate_shard(Job(layout), "timed", shard)
        script = WORKFLOW / "workflow_scripts" / "merge_study.py"
        return _megabytes(sys.executable, script, "timed", HERDLAB_OUT=str(layout.root))


def _row(work: str, measure: Callable[[int], float], large: int, small: int, most: int) -> Row:
    peak, base = measure(large), measure(small)
    sizes = f"{peak:.0f} MB", f"at {small:,}, {base:.0f} MB"
    result = f"{peak / base:.2g}× the memory"
    return Row(work.format(f"{large:,}"), *sizes, result, f"{most:,} MB", peak <= most)


def rows() -> Iterator[Row]:
    sweep = partial(_lattices, sweep=POINTS)
    yield _row("64 lattices for {} MCS", lambda steps: sweep(100, steps), 10_000, 1000, 400)
    yield _row("64 lattices at L = {}", lambda L: sweep(L, 4), 4096, 100, 1000)
    yield _row(
        "{} replicates at L = 8", lambda n: _lattices(8, 50, replicates=n), 10**6, 1000, 1000
    )
    yield _row("{} trajectories", lambda n: _trajectories(round(n**0.5)), 10**6, 100, 1000)
    yield _row("Merging {} MB", _merging, 1000, 100, 250)
