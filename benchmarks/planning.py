"""How soon a study is planned: a plain one, a million points of each design, a long table."""

import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from timing import HERDLAB, Row, Timer, command, seconds_row, stopwatch

from herdlab.study.load import load

ROWS = 100_000
_RANGES = (
    "false_rate: {start: 0, stop: 0.15}, T: {start: 135, stop: 225}, q: {start: 9, stop: 15}, "
    "r: {start: 0.01, stop: 0.1, scale: log}, c_Y: {start: 5, stop: 15}, h: {start: 1, stop: 3}"
)
_SAMPLE = "model: false_attacks, sample: {{method: {}, size: {}, ranges: {{{}}}}}"
_AXIS = "{start: 0.1, stop: 1, num: 1000}"
_PAYOFFS = "A11: 1 - r*exp(-s), A12: -r*s, B11: A11, B12: A12"
_PLAIN = "model: group_hunting.lattice, sweep: {alpha: {start: 0.4, stop: 1, num: 64}}"
_MILLIONS = {
    "a million points of a grid": (
        f"model: group_hunting.lattice, sweep: {{alpha: {_AXIS}, beta: {_AXIS}}}"
    ),
    "a million replicates": "model: group_hunting.lattice, replicates: 1e6",
    "a million points with 4 derived payoffs": (
        f"model: bimatrix.lattice, parameters: {{{_PAYOFFS}}}, sweep: {{r: {_AXIS}, s: {_AXIS}}}"
    ),
    "2²⁰ Sobol points, 6 ranges": _SAMPLE.format("sobol", 2**20, _RANGES),
    "2²⁰ points of a Latin hypercube": _SAMPLE.format("latin_hypercube", 2**20, _RANGES),
    "2²⁰ points for sensitivity indices": _SAMPLE.format("sensitivity", 2**17, _RANGES),
}


def _study(path: Path, keys: str) -> Path:
    path.write_text(f"studies:\n  timed: {{{keys}}}\n")
    return path


def _dry_run(path: Path, keys: str) -> Timer:
    return command(*HERDLAB, "run", _study(path, keys), "--dry-run", "--out", path.parent)


def _plans(folder: Path) -> Iterator[Row]:
    plain = _dry_run(folder / "plain.yaml", _PLAIN)
    imports = command(sys.executable, "-c", "import numpy")
    yield seconds_row("Dry run of a plain study", plain, "importing NumPy", imports, most=1)
    for work, keys in _MILLIONS.items():
        large = _dry_run(folder / "large.yaml", keys)
        yield seconds_row(f"Dry run of {work}", large, "a plain study", plain, most=10)


def _tables(folder: Path) -> Iterator[Row]:
    rng = np.random.default_rng(0)
    columns = {name: rng.uniform(1, 3, ROWS).round(6) for name in ("h", "c_Y", "q")}
    labels = [f"site {row}" for row in range(ROWS)]
    frame = pd.DataFrame({"label": labels, **columns, "T": rng.integers(90, 270, ROWS)})
    frame.to_csv(folder / "points.csv", index=False, sep=";", decimal=",")
    frame.to_excel(folder / "points.xlsx", index=False)
    forms = {
        "points.csv": ("CSV with decimal commas", partial(pd.read_csv, sep=";", decimal=",")),
        "points.xlsx": ("xlsx", partial(pd.read_excel, engine="calamine")),
    }
    for file, (form, by_pandas) in forms.items():
        study = _study(folder / "table.yaml", f"model: false_attacks, cases: {file}")
        ours, theirs = partial(load, [study]), partial(by_pandas, folder / file)
        work = f"Read and check {ROWS:,} rows of {form}"
        yield seconds_row(work, stopwatch(ours), "pandas, unchecked", stopwatch(theirs), most=5)


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        yield from _plans(Path(folder))
        yield from _tables(Path(folder))
