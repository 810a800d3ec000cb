"""What the workflow adds to bare kernels: time on two cores, and the memory of a job."""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from lattice import POINTS
from timing import Row

# Long enough for five minutes on two cores.
REPLICATES, L, STEPS = 48, 200, 36_000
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


def _bare_seconds(replicates: int) -> float:
    """For a replicate, with two processes side by side and their start-up left out."""
    command = [sys.executable, "-c", _BARE, json.dumps(_study(L, STEPS, replicates))]
    pair = [
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        for _ in range(2)
    ]
    return max(float(process.communicate()[0]) for process in pair) / (2 * replicates)


def _two_cores() -> Row:
    # Replicates cost the same, so a few, before and after, stand for all.
    before = _bare_seconds(2)
    with tempfile.TemporaryDirectory() as folder:
        began = time.perf_counter()
        subprocess.run(
            _command(_study(L, STEPS, REPLICATES), folder), check=True, capture_output=True
        )
        seconds = time.perf_counter() - began
    bare = REPLICATES * (before + _bare_seconds(2)) / 2
    extra = seconds / bare - 1
    times = f"{seconds:.0f} s", f"two bare kernels, {bare:.0f} s"
    return Row("Two cores, through the workflow", *times, f"{extra:+.0%}", "+15%", extra <= 0.15)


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
    return [_memory(100, 1000), _memory(100, 100_000), _memory(4096, 4), _two_cores()]
