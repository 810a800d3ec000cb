"""The outputs `branches`, `cycles` and `boundaries` at one point, under their stored names."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from herdlab.dynamics import names, normal_forms
from herdlab.dynamics.boundaries import boundaries
from herdlab.dynamics.branches import Diagram, diagram, kind_of
from herdlab.dynamics.cycles import cycles
from herdlab.dynamics.faces import Face
from herdlab.dynamics.subject import Floats, Subject, Values

Results = dict[str, Any]


def _codes(found: Iterable[Any], categories: tuple[str, ...] = ()) -> Any:
    return np.array([categories.index(each.kind) if categories else each for each in found], int)


def _columns(stem: str, columns: Sequence[str], tables: list[Floats]) -> Results:
    """Each table has a last axis over `columns`."""
    return {f"{stem}_{name}": [table[..., i] for table in tables] for i, name in enumerate(columns)}


def _placed(stem: str, columns: Sequence[str], found: Iterable[Any], curves: bool) -> Results:
    """Of things with a `face` and a `z`: every variable, then the parameters."""
    tables = [
        np.hstack([each.face.state(each.z), each.z[..., each.face.count :]]) for each in found
    ]
    results = _columns(stem, columns, tables)
    return results if curves else {name: np.array(each, float) for name, each in results.items()}


def _of_diagram(subject: Subject, found: Diagram) -> Results:
    columns = (*subject.system.variables, "value")
    criticalities = (
        normal_forms.criticality(normal_forms.lyapunov_coefficient(each.face, each.z))
        if each.kind == "hopf"
        else -1
        for each in found.bifurcations
    )
    return {
        **_placed("branch", columns, found.branches, curves=True),
        **_placed("bifurcation", columns, found.bifurcations, curves=False),
        "branch_kind": _codes(map(kind_of, found.branches)),
        "branch_stability": _codes(each.stability for each in found.branches),
        "bifurcation_kind": _codes(found.bifurcations, names.BIFURCATIONS),
        "bifurcation_criticality": _codes(criticalities),
        "solved": found.solved,
        "equilibria_complete": found.complete,
    }


def branch_results(subject: Subject, values: Values, parameter: str, grid: Floats) -> Results:
    return _of_diagram(subject, diagram(subject, values, parameter, grid))


def cycle_results(
    subject: Subject, values: Values, parameter: str, grid: Floats, start: Floats, doublings: int
) -> Results:
    equilibria = diagram(subject, values, parameter, grid)
    sizes = [each.face.sizes for each in equilibria.branches] or [
        0.3 * (subject.high - subject.low)
    ]
    ranges = {parameter: (grid[0], grid[-1])}
    whole = Face(subject, np.ones(len(start), bool), values, ranges, np.min(sizes, axis=0))
    found = cycles(equilibria, whole, start, grid, doublings)
    ends = [f"{name}_{end}" for end in ("min", "max") for name in subject.system.variables]
    columns = ("value", "period", *ends, "multiplier")

    def table(some: list[Any]) -> Floats:
        rows = [(c.value, c.period, *c.low, *c.high, np.exp(c.growth.max())) for c in some]
        return np.reshape(rows, (len(some), len(columns)))

    events = zip(columns[:-1], table(found.bifurcations).T, strict=False)
    return _of_diagram(subject, equilibria) | {
        **_columns("cycle", columns, [table(each.cycles) for each in found.stretches]),
        **{f"cycle_bifurcation_{name}": column for name, column in events},
        "cycle_stability": _codes(each.stability for each in found.stretches),
        "cycle_bifurcation_kind": _codes(found.bifurcations, names.CYCLE_BIFURCATIONS),
        "solved": equilibria.solved and found.solved,
    }


def boundary_results(subject: Subject, values: Values, options: Values) -> Results:
    ranges = {name: (ends["start"], ends["stop"]) for name, ends in options["ranges"].items()}
    found = boundaries(subject, values, ranges, options["lines"])
    columns = (*subject.system.variables, *ranges)
    return {
        **_placed("boundary", columns, found.arcs, curves=True),
        **_placed("special", columns, found.specials, curves=False),
        "boundary_kind": _codes(found.arcs, names.BIFURCATIONS),
        "boundary_criticality": _codes(each.criticality for each in found.arcs),
        "special_kind": _codes(found.specials, names.SPECIAL_POINTS),
        "solved": found.solved,
        "equilibria_complete": found.complete,
    }
