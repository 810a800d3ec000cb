"""How planning and merging grow with the size of a study."""

import os
import re
import subprocess
import sys
import tempfile
import time
from contextlib import redirect_stdout
from pathlib import Path

from timing import Row

from herdlab.study.load import load
from herdlab.workflow import orphans
from herdlab.workflow.job import Job
from herdlab.workflow.layout import WORKFLOW, Layout
from herdlab.workflow.plan import Workers
from herdlab.workflow.planner import plan_run
from herdlab.workflow.simulate import simulate_shard

PLAN_SECONDS = 10
MOST_JOBS = 1000
# The merge may grow by this share of the growth of its data.
MERGE_GROWTH = 0.1


def _grid(**axes: tuple[float, float, float]) -> str:
    ranges = (f"{k}: {{start: {a}, stop: {b}, num: {n}}}" for k, (a, b, n) in axes.items())
    return f"sweep: {{{', '.join(ranges)}}}"


_HUNT = _grid(alpha=(0.1, 1, 1000), beta=(0.1, 1, 1000))
MILLIONS = [
    ("group_hunting.lattice", "1000 × 1000", _HUNT),
    ("group_hunting.lattice", "independent", f"{_HUNT}, independent: true"),
    (
        "group_hunting.lattice",
        "100 replicates",
        _grid(alpha=(0.1, 1, 100), beta=(0.1, 1, 100)) + ", replicates: 100",
    ),
    ("group_hunting.lattice", "a million replicates", "replicates: 1e6"),
    ("group_hunting.lattice", "one axis", _grid(alpha=(0.1, 1, 1e6))),
    ("group_hunting.mean_field", "1000 × 1000", _HUNT),
    ("herd_choice", "1000 × 1000", _grid(C_H=(0.01, 0.1, 1000), C_S=(0.01, 0.1, 1000))),
    ("herd_defence.one_prey", "1000 × 1000", _grid(K=(20, 50, 1000), H=(1, 9, 1000))),
    ("herd_defence.two_herds", "1000 × 1000", _grid(K=(20, 50, 1000), H=(1, 9, 1000))),
    ("herd_defence.herd_and_solitary", "1000 × 1000", _grid(K=(20, 50, 1000), H=(1, 9, 1000))),
    ("false_attacks", "one axis", _grid(false_rate=(0, 0.3, 1e6))),
    ("false_attacks", "one log axis", "sweep: {h: {start: 1, stop: 9, num: 1e6, scale: log}}"),
]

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


def _study_file(folder: Path, model: str, keys: str) -> Path:
    path = folder / "study.yaml"
    path.write_text(f"studies:\n  big: {{model: {model}, {keys}}}\n")
    return path


def _planning(model: str, shape: str, keys: str) -> Row:
    with tempfile.TemporaryDirectory() as folder:
        study = _study_file(Path(folder), model, keys)
        command = [sys.executable, "-m", "herdlab", "run", study, "--out", folder, "--dry-run"]
        command += ["--cores", "2"]
        start = time.perf_counter()
        said = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
        seconds = time.perf_counter() - start
    jobs = int(re.findall(r"([\d,]+) simulation job", said)[0].replace(",", ""))
    return Row(
        f"Plan a million points: {model}, {shape}",
        f"{seconds:.1f} s",
        "",
        f"{jobs} jobs",
        f"under {PLAN_SECONDS} s and {MOST_JOBS:,} jobs",
        seconds < PLAN_SECONDS and jobs < MOST_JOBS,
    )


def _merging(points: int) -> tuple[float, float]:
    """Megabytes of the merged file, and of the job that merges it."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "bulky.py").write_text(_BULKY_MODEL)
        keys = f"model_file: bulky.py, figures: [], {_grid(a=(0, 1, points))}"
        layout = Layout(folder / "out")
        run = plan_run(load([_study_file(folder, "bulky", keys)]), layout, Workers(1))
        orphans.dismiss_orphans(layout)
        run.freeze()
        with redirect_stdout(None):
            for shard in run.plan.studies["big"].shards:
                simulate_shard(Job(layout), "big", shard)
        # A process inherits its parent's peak memory, so a small one stands between.
        measure = (
            "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True); "
            "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
        )
        merge = [sys.executable, WORKFLOW / "workflow_scripts" / "merge_study.py", "big"]
        kilobytes = subprocess.check_output(
            [sys.executable, "-c", measure, *merge],
            env=os.environ | {"HERDLAB_OUT": str(layout.root)},
        )
        return layout.data("big").stat().st_size / 1e6, int(kilobytes) / 1e3


def rows() -> list[Row]:
    table = [_planning(*case) for case in MILLIONS]
    (small, small_peak), (large, large_peak) = _merging(1250), _merging(12_500)
    growth = (large_peak - small_peak) / (large - small)
    merging = Row(
        f"Memory to merge {large:,.0f} MB",
        f"{large_peak:.0f} MB",
        f"{small_peak:.0f} MB for {small:.0f} MB",
        f"{growth:.3f} MB more for each MB",
        "does not grow with the data",
        growth < MERGE_GROWTH,
    )
    return [*table, merging]


if __name__ == "__main__":
    print(*rows(), sep="\n")
