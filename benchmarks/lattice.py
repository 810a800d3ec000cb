"""The lattice through `run_study`, against textbook C. One core."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from timing import Row, fastest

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


def nanoseconds(L: int, sweep: dict[str, Any], **options: Any) -> float:
    """For one attempt at one point."""
    parameters = {"L": L, "steps": STEPS[L]} | options
    study = {"model": "group_hunting.lattice", "parameters": parameters, "sweep": sweep}
    data = herdlab.run_study(study)
    if not ((data.x % 1 > 0) & (data.y % 1 > 0)).all():
        raise RuntimeError(f"a point absorbed, which would flatter the time: {parameters}")
    return 1e9 * fastest(lambda: herdlab.run_study(study), 2) / (data.x.size * STEPS[L] * L * L)


def textbook_nanoseconds() -> dict[int, float]:
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "textbook"
        compiler = os.environ.get("CC", "cc")
        subprocess.run([compiler, "-O3", "-o", program, HERE / "textbook.c"], check=True)

        def timed(L: int) -> float:
            steps = STEPS[L] // 10
            printed = subprocess.check_output([program, str(L), str(steps), "0.6", "0.5"])
            return 1e9 * float(printed.split()[0]) / (steps * L * L)

        return {L: min(timed(L) for _ in range(3)) for L in STEPS}


def with_avx2_alone() -> dict[int, float]:
    target = {"NUMBA_CPU_NAME": "haswell", "NUMBA_CPU_FEATURES": ""}
    program = "from lattice import *; print(json.dumps([nanoseconds(L, POINTS) for L in STEPS]))"
    printed = subprocess.check_output(
        [sys.executable, "-c", program], cwd=HERE, env=os.environ | target
    )
    return dict(zip(STEPS, json.loads(printed), strict=True))


def _has_avx512() -> bool:
    cpu = Path("/proc/cpuinfo")
    return cpu.exists() and "avx512bw" in cpu.read_text()


def rows() -> list[Row]:
    baseline = textbook_nanoseconds()

    def against_c(work: str, L: int, ours: float, target: int | None) -> Row:
        ratio = baseline[L] / ours
        wanted = (f"{target}×", ratio >= target) if target else ("", None)
        times = f"{ours:.3g} ns", f"C, {baseline[L]:.3g} ns"
        return Row(f"{work}, L = {L}", *times, f"{ratio:.3g}×", *wanted)

    lanes = {L: nanoseconds(L, POINTS) for L in STEPS}
    table = [against_c("64 points", L, lanes[L], TARGETS[L]) for L in STEPS]
    table += [against_c("One point", L, nanoseconds(L, ONE_POINT), 1) for L in STEPS]
    for name, options in OPTIONS.items():
        cost = (ours := nanoseconds(100, POINTS, **options)) / lanes[100]
        times = f"{ours:.3g} ns", f"default rule, {lanes[100]:.3g} ns"
        table.append(Row(f"With {name}, L = 100", *times, f"{cost:.2f}× the time", "2×", cost <= 2))
    if _has_avx512():
        table += [
            against_c("64 points, AVX2 alone", *row, None) for row in with_avx2_alone().items()
        ]
    return table
