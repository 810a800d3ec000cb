"""Studies of every shape that a general figure must draw."""

from pathlib import Path

from herdlab.in_process import run_resolved
from herdlab.study.resolve import resolve

AWKWARD = {"model": "awkward", "model_file": "awkward_model.py"}
U = {"start": 0, "stop": 1, "num": 6}
HOSTILE = r"Cost $x_$ <script>alert(1)</script> \frac{ 100% "
MODES = ["slow", "fast", "very_fast"]
SHAPES = {
    "no_axis": {"replicates": 3, "title": HOSTILE * 4},
    "one_axis": {"sweep": {"u": U}, "replicates": 4, "title": HOSTILE},
    "long_axis": {"sweep": {"u": U | {"num": 60}, "count": [1, 2]}, "replicates": 3},
    "one_value": {"sweep": {"u": [0.3], "count": [7]}},
    "named": {"sweep": {"mode": MODES, "limit": [None, 1]}, "replicates": 2},
    "log_map": {"sweep": {"u": [0, 0.001, 0.01, 0.1, 1], "count": [16, 32, 64, 128]}},
    "four_axes": {"sweep": {"u": U, "v": U, "count": [1, 2, 3, 4, 5], "mode": MODES}},
    "cases": {"cases": [{"u": 0.1, "mode": "fast"}, {"u": 0.7, "limit": 2}, {"v": 1 / 3}]},
    "labels": {
        "cases": [{"label": "_hidden"}, {"label": HOSTILE * 3, "v": 1}, {"label": "\\", "v": 2}],
        "sweep": {"u": [0.70001, 0.70002, 0.70003]},
    },
    "many_cases": {"cases": [{"label": f"variation {i}", "u": i / 30} for i in range(30)]},
}


def computed(keys):
    """A study's figure requests, and its data."""
    study = resolve("study", keys, (), Path(__file__).parent)
    return study.figures, run_resolved(study)
