"""What a user should hear about lattices that were stopped too soon."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Columns, Requests
from herdlab.lattice.categories import PHASES

Mask = NDArray[np.bool_]
# Fewer are to be expected: a sweep has points on the edge of a phase, and the test for drift
# errs in about one steady run of a hundred.
_NOTEWORTHY_SHARE = 0.03


def of_phases(points: Columns, outputs: Requests) -> Iterator[str]:
    """The `Model.notices` of a lattice that reports `phase`."""
    phase = points["phase"]
    return notices(points, phase == PHASES.index("coexistence"), phase == PHASES.index("transient"))


def notices(points: Columns, mixed: Mask, doomed: Mask) -> Iterator[str]:
    """`mixed` lattices count as coexisting. `doomed` ones have lost a strategy, but still change.

    `points` holds `L`, `steps` and `absorption_time`, and `settled` if it was asked for.
    """
    # A late absorption casts doubt only on the lattices that outlived it.
    late = (points["absorption_time"] > points["steps"] // 2) & _in_runs_with(points, mixed)
    absorbing = late | doomed
    if (where := _where_common(points, absorbing, absorbing | mixed)).any():
        yield (
            f"Lattices were still absorbing late in the run{_sizes(points, where)}: "
            f"{_share(absorbing & where, (absorbing | mixed) & where)} that were still changing "
            "halfway through then absorbed, or ended on their way to it. More would in a longer "
            f"run. {_raise_steps(points, where)} until the result stops changing; if it never "
            "does, raise 'L'."
        )
    if "settled" in points:
        drifting = mixed & (points["settled"] == 0)
        if (where := _where_common(points, drifting, mixed)).any():
            yield (
                f"Lattices were still drifting{_sizes(points, where)}: "
                f"{_share(drifting & where, mixed & where)} that stayed mixed had not settled, so "
                f"their means and errors are not yet stationary. {_raise_steps(points, where)}; "
                "'settled' is false at those points."
            )
    elif mixed.any():
        yield (
            "Drift was not checked in the lattices that stayed mixed. "
            "Add 'convergence' to 'outputs' to learn whether they had settled."
        )


def _kinds_of_run(points: Columns) -> NDArray[np.int64]:
    """Numbers the points by their size and length."""
    sizes, lengths = (np.unique(points[name], return_inverse=True)[1] for name in ("L", "steps"))
    return np.unique(sizes * len(lengths) + lengths, return_inverse=True)[1]


def _in_runs_with(points: Columns, chosen: Mask) -> Mask:
    kinds = _kinds_of_run(points)
    return np.bincount(kinds, chosen)[kinds] > 0


def _where_common(points: Columns, cases: Mask, among: Mask) -> Mask:
    """The points of each size and length apart, so that long runs do not hide short ones."""
    kinds = _kinds_of_run(points)
    return (np.bincount(kinds, cases) > _NOTEWORTHY_SHARE * np.bincount(kinds, among))[kinds]


def _share(cases: Mask, among: Mask) -> str:
    return f"{cases.sum():,} of the {among.sum():,}"


def _values(column: NDArray[np.int64]) -> str:
    values = np.unique(column)
    if len(values) > 3:
        return f"{values[0]} to {values[-1]}"
    return ", ".join(map(str, values))


def _sizes(points: Columns, where: Mask) -> str:
    return f" at L = {_values(points['L'][where])}"


def _raise_steps(points: Columns, where: Mask) -> str:
    return f"Raise 'steps' (now {_values(points['steps'][where])})"
