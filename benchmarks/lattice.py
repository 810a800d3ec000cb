"""The lattice through `run_study`, against textbook C for the same game. One core."""

import io
import os
import pickle
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import redirect_stderr
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
from timing import Row, Timer, in_turns, spread

import herdlab

HERE = Path(__file__).parent
# What one turn of the baseline runs: about half a second.
BASELINE_ATTEMPTS = 2e7


@dataclass(frozen=True)
class Work:
    """`baseline` is the program, then its arguments after L, the steps and the replicates."""

    name: str
    keys: dict[str, Any]
    baseline: tuple[Any, ...]
    steps: int
    L: int = 100
    replicates: int = 1
    parameters: dict[str, Any] = field(default_factory=dict)
    graph: Path | None = None
    must: float = 0
    aim: float = 0


def hunting(name: str, sweep: dict[str, Any], **work: Any) -> Work:
    keys = {"model": "group_hunting.lattice", "sweep": sweep}
    return Work(name, keys, ("textbook", 0.6, 0.5), **work)


def game(name: str, payoffs: Any, b: Any, self: bool = False, K: float = 0.1, **work: Any) -> Work:
    """The baseline plays at the middle value of `b`."""
    keys = {"model": "matrix_game.lattice", "payoffs": payoffs, "sweep": {"b": b}}
    entries = [b[len(b) // 2] if entry == "b" else entry for row in payoffs for entry in row]
    opponents = "neighbours_and_self" if self else "neighbours"
    parameters = {"rule": "fermi", "temperature": K, "opponents": opponents}
    parameters |= work.pop("parameters", {})
    return Work(
        name, keys, ("textbook_game", K, int(self), *entries), parameters=parameters, **work
    )


def cyclic(count: int) -> list[list[Any]]:
    """Each strategy beats the next."""
    outcomes = {1: "b", count - 1: -1}
    return [[outcomes.get((met - own) % count, 0) for met in range(count)] for own in range(count)]


# Every one of these points coexists, so no lane drops out.
POINTS = {"alpha": np.linspace(0.55, 0.69, 8).tolist(), "beta": np.linspace(0.46, 0.53, 8).tolist()}
ONE_POINT = {"alpha": [0.6], "beta": [0.5]}
DILEMMA, TEMPTATIONS = [[1, 0], ["b", 0]], np.linspace(1.3, 1.7, 64)
SWEEP = hunting("64 points of group_hunting", POINTS, steps=5000, must=79, aim=150)
REPLICATES = {"L": 8, "steps": 50, "replicates": 100_000, "must": 1.5, "aim": 4}
OPTIONS: dict[str, dict[str, Any]] = {
    "the Fermi rule": {"rule": "fermi", "temperature": 0.3},
    "mutation": {"mutation": 1e-4},
    "mobility": {"mobility": 0.01},
    "rewiring": {"rewiring": 0.05},
}


def works(folder: Path) -> list[Work]:
    hubs, shortcuts = folder / "hubs.txt", folder / "shortcuts.txt"
    nx.write_edgelist(nx.barabasi_albert_graph(10_000, 2, seed=1), hubs, data=False)
    nx.write_edgelist(nx.watts_strogatz_graph(10_000, 4, 0.1, seed=1), shortcuts, data=False)
    one, many = {"must": 4.5, "aim": 8}, {"must": 2, "aim": 4}
    return [
        game("64 points of one species", DILEMMA, TEMPTATIONS, True, steps=5000, must=50, aim=100),
        hunting("One point of group_hunting", ONE_POINT, steps=20_000, **one),
        game("One point of one species", DILEMMA, [1.5], True, steps=20_000, **one),
        hunting("100,000 replicates of group_hunting, 50 MCS", ONE_POINT, **REPLICATES),
        game("100,000 replicates of one species, 50 MCS", DILEMMA, [1.5], True, **REPLICATES),
        game("Three strategies", cyclic(3), [1], steps=10_000, **many),
        game("Eight strategies", cyclic(8), [1], K=1, steps=2000, **many),
        game("An edge list, scale-free", DILEMMA, [1.9], steps=20_000, graph=hubs, **many),
        game(
            "An edge list, small world", DILEMMA, [1.4], True, steps=20_000, graph=shortcuts, **many
        ),
        SWEEP,
        replace(SWEEP, L=256, steps=800, must=60, aim=0),
        replace(SWEEP, L=1024, steps=100, must=60, aim=0),
        hunting("One point of group_hunting", ONE_POINT, L=1024, steps=100),
    ]


def herdlab_timer(work: Work) -> Timer:
    """Gives the nanoseconds of one attempt at one point, in CPU time as the baseline's are."""
    parameters = work.parameters | {"steps": work.steps} | ({} if work.graph else {"L": work.L})
    study = work.keys | {"parameters": parameters, "replicates": work.replicates}
    study |= {"graph": work.graph} if work.graph else {}

    def run() -> Any:
        with redirect_stderr(io.StringIO()):  # The notices about drift would break up the table.
            return herdlab.run_study(study)

    # Unless both sides run just the same, none may end early, which would flatter its time.
    ends = run().absorption_time
    if work.replicates == 1 and ends.notnull().any():
        raise RuntimeError(f"a point absorbed in '{work.name}'")

    def timed() -> float:
        began = time.process_time()
        run()
        return 1e9 * (time.process_time() - began) / (ends.size * work.steps * work.L**2)

    return timed


def textbook_timer(folder: Path, work: Work) -> Timer:
    sites = work.L**2
    steps = min(round(BASELINE_ATTEMPTS / sites), work.steps)
    replicates = min(round(BASELINE_ATTEMPTS / sites / steps), work.replicates)
    program, *arguments = work.baseline
    command = [folder / program, -sites if work.graph else work.L, steps, replicates, *arguments]
    links = work.graph.read_text() if work.graph else ""

    def timed() -> float:
        printed = subprocess.check_output(list(map(str, command)), input=links, text=True)
        seconds, share, *_ = map(float, printed.split())
        if not 0 < share < 1:
            raise RuntimeError(f"the baseline absorbed in '{work.name}'")
        return 1e9 * seconds / (replicates * steps * sites)

    return timed


def against_c(folder: Path, work: Work) -> Row:
    theirs, ours, ratios = in_turns(textbook_timer(folder, work), herdlab_timer(work))
    size = f"{work.L**2:,} sites" if work.graph else f"L = {work.L}"
    target = f"{work.must:g}×" * bool(work.must) + f", aim {work.aim:g}×" * bool(work.aim)
    met = theirs >= work.must * ours if work.must else None
    times = f"{ours:.3g} ns", f"C, {theirs:.3g} ns"
    return Row(f"{work.name}, {size}", *times, spread(ratios), target, met)


def against_default_rule() -> list[Row]:
    short = replace(SWEEP, steps=2000)
    table, default = [], herdlab_timer(short)
    for name, options in OPTIONS.items():
        ours, plain, ratios = in_turns(herdlab_timer(replace(short, parameters=options)), default)
        times = f"{ours:.3g} ns", f"default rule, {plain:.3g} ns"
        cost = f"{spread(ratios)} the time"
        table.append(Row(f"With {name}, L = 100", *times, cost, "2×", ours <= 2 * plain))
    return table


def with_avx2_alone(folder: Path) -> Row:
    """In a process of its own, since numba fixes its target at import."""
    target = {"NUMBA_CPU_NAME": "haswell", "NUMBA_CPU_FEATURES": ""}
    script = (
        "from lattice import *; "
        "work = replace(SWEEP, name='The same 64, AVX2 alone', steps=2000, must=0, aim=0); "
        "pickle.dump(against_c(Path(sys.argv[1]), work), sys.stdout.buffer)"
    )
    command = [sys.executable, "-c", script, str(folder)]
    return pickle.loads(subprocess.check_output(command, cwd=HERE, env=os.environ | target))


def _has_avx512() -> bool:
    cpu = Path("/proc/cpuinfo")
    return cpu.exists() and "avx512bw" in cpu.read_text()


def build_baselines(folder: Path) -> None:
    for name in ("textbook", "textbook_game"):
        command = [
            os.environ.get("CC", "cc"),
            "-O3",
            "-o",
            folder / name,
            HERE / f"{name}.c",
            "-lm",
        ]
        subprocess.run(command, check=True)


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        build_baselines(folder := Path(name))
        yield from (against_c(folder, work) for work in works(folder))
        yield from against_default_rule()
        if _has_avx512():
            yield with_avx2_alone(folder)
