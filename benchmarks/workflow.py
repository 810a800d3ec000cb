"""What the workflow adds to bare kernels: time on two cores, and the memory of a job."""

import json
import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

from lattice import POINTS
from timing import Row, fastest, in_turns, spread

REPLICATES, L, STEPS = 2, 200, 12_000
README = {
    "model": "group_hunting.lattice",
    "parameters": {"L": 64, "steps": 4000},
    "sweep": {
        "alpha": {"start": 0.4, "stop": 1.0, "num": 16},
        "beta": {"start": 0.3, "stop": 0.7, "num": 16},
    },
    "replicates": 3,
    "seed": 1,
}
_BARE = """
import json, sys, time, herdlab
study = json.loads(sys.argv[1])
herdlab.run_study(study | {"parameters": {"L": 8, "steps": 1}, "replicates": 1})
began = time.perf_counter()
herdlab.run_study(study)
print(time.perf_counter() - began)
"""
_PEAK = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, capture_output=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def _study(L: int, steps: int, replicates: int) -> dict[str, Any]:
    keys = {"parameters": {"L": L, "steps": steps}, "sweep": POINTS, "replicates": replicates}
    return {"model": "group_hunting.lattice"} | keys


def _command(study: dict[str, Any], folder: str) -> list[str]:
    file = Path(folder) / "study.yaml"
    file.write_text(json.dumps({"studies": {"timed": study}}))
    return [sys.executable, "-m", "herdlab", "run", str(file), "--out", folder, "--cores", "2"]


def _bare_seconds() -> float:
    """Two processes side by side, with half of the replicates each and their start-up left out."""
    command = [sys.executable, "-c", _BARE, json.dumps(_study(L, STEPS, REPLICATES // 2))]
    pair = [
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        for _ in range(2)
    ]
    return max(float(process.communicate()[0]) for process in pair)


def _workflow_seconds(study: dict[str, Any], cold: bool = False) -> float:
    with tempfile.TemporaryDirectory() as folder:
        variables = os.environ | ({"NUMBA_CACHE_DIR": f"{folder}/.cache"} if cold else {})
        command = _command(study, folder)
        run = partial(subprocess.run, command, env=variables, check=True, capture_output=True)
        return fastest(run, 1)


def _two_cores() -> Row:
    study = _study(L, STEPS, REPLICATES)
    ours, bare, ratios = in_turns(partial(_workflow_seconds, study), _bare_seconds)
    times = f"{ours:.0f} s", f"two bare kernels, {bare:.0f} s"
    return Row("A short study to its report, on two cores", *times, spread(ratios), "", None)


def _first_study() -> Row:
    cold, warm, ratios = in_turns(*(partial(_workflow_seconds, README, c) for c in (True, False)))
    times = f"{cold:.1f} s", f"compiled already, {warm:.1f} s"
    work = "The README's study with nothing compiled, on two cores"
    return Row(work, *times, spread(ratios), "10 s", cold <= 10)


def _memory(L: int, steps: int) -> Row:
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-c", _PEAK, *_command(_study(L, steps, 1), folder)]
        peak = (
            int(subprocess.check_output(command)) * (1 if sys.platform == "darwin" else 1024) / 1e6
        )
    allowed = 400 + 64 * L * L / 1e6
    work = f"Largest process, 64 points, L = {L}, {steps:,} MCS"
    return Row(work, f"{peak:.0f} MB", "", f"{peak:.0f} MB", f"{allowed:.0f} MB", peak <= allowed)


def rows() -> list[Row]:
    return [
        _memory(100, 1000),
        _memory(100, 30_000),
        _memory(4096, 4),
        _two_cores(),
        _first_study(),
    ]
