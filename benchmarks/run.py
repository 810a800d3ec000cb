"""Usage: run.py [NAME ...]. Prints the benchmarks as a Markdown table. Use an idle machine."""

import sys
from importlib import import_module

SUITES = (
    "lattice",
    "trajectories",
    "herd_equilibria",
    "equilibria",
    "workflow",
    "planning",
    "memory",
)

print("| Work | herdlab | Baseline | Result | Target | Met |\n|---|---|---|---|---|---|")
for suite in sys.argv[1:] or SUITES:
    for row in import_module(suite).rows():
        met = {True: "yes", False: "**no**", None: ""}[
            row.met if row.met is None else bool(row.met)
        ]
        cells = (row.work, row.herdlab, row.baseline, row.result, row.target, met)
        print("| " + " | ".join(cells) + " |", flush=True)
