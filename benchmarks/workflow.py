"""What the workflow adds to bare kernels, and how long a first run takes. Two cores."""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from lattice import POINTS
from timing import Row, seconds_row, whole_run

EQUATIONS = Path(__file__).parents[1] / "config" / "examples" / "rosenzweig_macarthur.yaml"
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
ONE_BATCH = {
    "model": "group_hunting.lattice",
    "parameters": {"L": 200, "steps": 6000},
    "sweep": POINTS,
}
_BARE = """
import json, sys, time, herdlab
study = json.loads(sys.argv[1])
herdlab.run_study(study | {"parameters": {"L": 8, "steps": 1}})
began = time.perf_counter()
herdlab.run_study(study)
print(time.perf_counter() - began)
"""


def saved(study: dict[str, Any], folder: str) -> Path:
    file = Path(folder) / "study.yaml"
    file.write_text(json.dumps({"studies": {"timed": study}}))
    return file


def _bare_seconds() -> float:
    """Two processes side by side, with their start-up left out."""
    command = [sys.executable, "-c", _BARE, json.dumps(ONE_BATCH)]
    pair = [
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        for _ in range(2)
    ]
    return max(float(process.communicate()[0]) for process in pair)


def _first_run(work: str, study: Path, until: str, **target: float) -> Row:
    cold, warm = (whole_run(study, cold, until) for cold in (True, False))
    return seconds_row(f"{work}, nothing compiled", cold, "compiled already", warm, **target)


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        ours = whole_run(saved(ONE_BATCH | {"replicates": 2}, folder))
        yield seconds_row("A short study to its report", ours, "two bare kernels", _bare_seconds)
        yield _first_run("The README's study", saved(README, folder), "report.html", aim=10)
    yield _first_run("New equations to their first figure", EQUATIONS, "*.png", most=30, aim=15)
