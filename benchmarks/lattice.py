"""The lattice through `run_study`, against textbook C. One core."""

import os
import pickle
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from timing import Row, Timer, fastest, in_turns, spread

import herdlab

HERE = Path(__file__).parent
# Every one of these points coexists, so no lane drops out.
POINTS = {
    "alpha": {"start": 0.55, "stop": 0.69, "num": 8},
    "beta": {"start": 0.46, "stop": 0.53, "num": 8},
}
ONE_POINT = {"alpha": [0.6], "beta": [0.5]}
STEPS = {100: 20_000, 256: 3000, 1024: 300}
TARGETS = {100: 50, 256: 60, 1024: 150}
OPTIONS: dict[str, dict[str, Any]] = {
    "Fermi rule": {"rule": "fermi", "temperature": 0.3},
    "mutation": {"mutation": 1e-4},
    "mobility": {"mobility": 0.01},
    "rewiring": {"rewiring": 0.05},
}


# The timers give the nanoseconds of one attempt at one point.
def herdlab_timer(L: int, sweep: dict[str, Any], **options: Any) -> Timer:
    parameters = {"L": L, "steps": STEPS[L]} | options
    study = {"model": "group_hunting.lattice", "parameters": parameters, "sweep": sweep}
    data = herdlab.run_study(study)
    if not ((data.x % 1 > 0) & (data.y % 1 > 0)).all():
        raise RuntimeError(f"a point absorbed, which would flatter the time: {parameters}")
    attempts = data.x.size * STEPS[L] * L * L
    return lambda: 1e9 * fastest(lambda: herdlab.run_study(study), 1) / attempts


def textbook_timer(program: Path, L: int) -> Timer:
    steps = STEPS[L] // 10
    command = [str(part) for part in (program, L, steps, 0.6, 0.5)]
    return lambda: 1e9 * float(subprocess.check_output(command).split()[0]) / (steps * L * L)


def against_c(
    program: Path, work: str, sweep: dict[str, Any], targets: dict[int, int]
) -> list[Row]:
    table = []
    for L in STEPS:
        theirs, ours, ratios = in_turns(textbook_timer(program, L), herdlab_timer(L, sweep))
        wanted = (f"{targets[L]}×", theirs >= targets[L] * ours) if targets else ("", None)
        times = f"{ours:.3g} ns", f"C, {theirs:.3g} ns"
        table.append(Row(f"{work}, L = {L}", *times, spread(ratios), *wanted))
    return table


def against_default_rule() -> list[Row]:
    table, default = [], herdlab_timer(100, POINTS)
    for name, options in OPTIONS.items():
        ours, plain, ratios = in_turns(herdlab_timer(100, POINTS, **options), default)
        times = f"{ours:.3g} ns", f"default rule, {plain:.3g} ns"
        cost = f"{spread(ratios)} the time"
        table.append(Row(f"With {name}, L = 100", *times, cost, "2×", ours <= 2 * plain))
    return table


def with_avx2_alone(program: Path) -> list[Row]:
    """In a process of its own, since numba fixes its target at import."""
    target = {"NUMBA_CPU_NAME": "haswell", "NUMBA_CPU_FEATURES": ""}
    script = (
        "from lattice import *; "
        "rows = against_c(Path(sys.argv[1]), '64 points, AVX2 alone', POINTS, {}); "
        "pickle.dump(rows, sys.stdout.buffer)"
    )
    command = [sys.executable, "-c", script, str(program)]
    return pickle.loads(subprocess.check_output(command, cwd=HERE, env=os.environ | target))


def _has_avx512() -> bool:
    cpu = Path("/proc/cpuinfo")
    return cpu.exists() and "avx512bw" in cpu.read_text()


def rows() -> list[Row]:
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "textbook"
        compiler = os.environ.get("CC", "cc")
        subprocess.run([compiler, "-O3", "-o", program, HERE / "textbook.c"], check=True)
        return [
            *against_c(program, "64 points", POINTS, TARGETS),
            *against_c(program, "One point", ONE_POINT, dict.fromkeys(STEPS, 1)),
            *against_default_rule(),
            *(with_avx2_alone(program) if _has_avx512() else []),
        ]
