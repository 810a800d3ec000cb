"""How soon a study is planned: a plain one, a million sampled or derived points, a long table."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from timing import Row, fastest

from herdlab.study.load import load

ROWS = 100_000
_RANGES = (
    "false_rate: {start: 0, stop: 0.15}, T: {start: 135, stop: 225}, q: {start: 9, stop: 15}, "
    "r: {start: 0.01, stop: 0.1, scale: log}, c_Y: {start: 5, stop: 15}, h: {start: 1, stop: 3}"
)
_SAMPLE = "model: false_attacks, sample: {{method: {}, size: {}, ranges: {{{}}}}}"
_AXIS = "{start: 0, stop: 1, num: 1000}"
_PAYOFFS = "A11: 1 - r*exp(-s), A12: -r*s, B11: A11, B12: A12"
_PLANS = {
    "a plain study": (
        "model: group_hunting.lattice, sweep: {alpha: {start: 0.4, stop: 1, num: 64}}",
        1,
    ),
    "2²⁰ Sobol points, 6 ranges": (_SAMPLE.format("sobol", 2**20, _RANGES), 10),
    "2²⁰ points of a Latin hypercube": (_SAMPLE.format("latin_hypercube", 2**20, _RANGES), 10),
    "2²⁰ points for sensitivity indices": (_SAMPLE.format("sensitivity", 2**17, _RANGES), 10),
    "a million points with 4 derived payoffs": (
        f"model: bimatrix.lattice, parameters: {{{_PAYOFFS}}}, sweep: {{r: {_AXIS}, s: {_AXIS}}}",
        10,
    ),
}


def _study(folder: Path, keys: str) -> Path:
    path = folder / "study.yaml"
    path.write_text(f"studies:\n  timed: {{{keys}}}\n")
    return path


def _row(work: str, seconds: float, target: float) -> Row:
    took = f"{seconds:.2g} s"
    return Row(work, took, "", took, f"under {target} s", seconds < target)


def _plans(folder: Path) -> Iterator[Row]:
    for work, (keys, target) in _PLANS.items():
        command = [sys.executable, "-m", "herdlab", "run", _study(folder, keys), "--dry-run"]
        plan = partial(subprocess.run, [*command, "--out", folder], check=True, capture_output=True)
        yield _row(f"Dry run of {work}", fastest(plan), target)


def _tables(folder: Path) -> Iterator[Row]:
    rng = np.random.default_rng(0)
    columns = {name: rng.uniform(1, 3, ROWS).round(6) for name in ("h", "c_Y", "q")}
    labels = [f"site {row}" for row in range(ROWS)]
    frame = pd.DataFrame({"label": labels, **columns, "T": rng.integers(90, 270, ROWS)})
    frame.to_csv(folder / "points.csv", index=False)
    frame.to_csv(folder / "commas.csv", index=False, sep=";", decimal=",")
    frame.to_excel(folder / "points.xlsx", index=False)
    forms = {"points.csv": "CSV", "commas.csv": "CSV, decimal commas", "points.xlsx": "xlsx"}
    for file, form in forms.items():
        read = partial(load, [_study(folder, f"model: false_attacks, cases: {file}")])
        yield _row(f"Read and check {ROWS:,} rows of 5 columns: {form}", fastest(read), 5)


def rows() -> list[Row]:
    with tempfile.TemporaryDirectory() as folder:
        return [*_plans(Path(folder)), *_tables(Path(folder))]
