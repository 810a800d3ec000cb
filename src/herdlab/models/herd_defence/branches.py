"""The output `branches`: each point's equilibria along one parameter."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Batch
from herdlab.models.herd_defence.community import Floats, System
from herdlab.models.herd_defence.equilibria import equilibria
from herdlab.models.herd_defence.names import BIFURCATIONS, STABILITIES
from herdlab.models.herd_defence.ranges import branch_ends
from herdlab.numerics.continuation import Bifurcation, Branch, Equilibrium, UnresolvedError, follow


def branches(system: System, batch: Batch, options: Mapping[str, Any]) -> dict[str, NDArray[Any]]:
    solved = np.ones(batch.size, bool)
    found: list[tuple[list[Branch], list[Bifurcation]]] = []
    for point, (start, stop) in enumerate(zip(*branch_ends(batch.columns, options), strict=True)):
        solve = partial(_equilibria_along, system, batch, point, options["parameter"])
        try:
            found.append(follow(solve, np.linspace(start, stop, options["num"])))
        except UnresolvedError:
            found.append(([], []))
            solved[point] = False

    most_branches = max(len(curves) for curves, _ in found) or 1
    longest = max((len(curve.values) for curves, _ in found for curve in curves), default=1)
    most_bifurcations = max(len(events) for _, events in found) or 1
    # The parameter's value, then the state.
    along = np.full((batch.size, most_branches, longest, 4), np.nan)
    located = np.full((batch.size, most_bifurcations, 4), np.nan)
    kind, stability = np.full((2, batch.size, most_branches), -1)
    bifurcation_kind = np.full((batch.size, most_bifurcations), -1)
    for point, (curves, events) in enumerate(found):
        for i, curve in enumerate(curves):
            along[point, i, : len(curve.values), 0] = curve.values
            along[point, i, : len(curve.values), 1:] = [each.state for each in curve.equilibria]
            kind[point, i], unstable_directions, _ = curve.equilibria[0]
            names = {0: "stable", len(system.species): "unstable"}
            stability[point, i] = STABILITIES.index(names.get(unstable_directions, "saddle"))
        for i, event in enumerate(events):
            located[point, i] = (event.value, *event.state)
            bifurcation_kind[point, i] = BIFURCATIONS.index(event.kind)
    places = {"value": 0} | {name: place + 1 for name, place in system.places.items()}
    return {
        **{f"branch_{name}": along[..., place] for name, place in places.items()},
        **{f"bifurcation_{name}": located[..., place] for name, place in places.items()},
        "branch_kind": kind,
        "branch_stability": stability,
        "bifurcation_kind": bifurcation_kind,
        "solved": solved,
    }


def _equilibria_along(
    system: System, batch: Batch, point: int, parameter: str, values: Floats
) -> Sequence[list[Equilibrium] | None]:
    columns = {name: np.full(len(values), column[point]) for name, column in batch.columns.items()}
    found = equilibria(system, system.communities(columns | {parameter: values}))
    tables = (found.kind, found.spectra.unstable_directions, found.states)
    return [
        [Equilibrium(k, n, tuple(state)) for k, n, state in zip(*row, strict=True) if k >= 0]
        or None
        for row in zip(*(table.tolist() for table in tables), strict=True)
    ]
