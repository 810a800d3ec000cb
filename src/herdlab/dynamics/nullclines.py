"""The flow in the plane of the first two variables, with the others held at their starts."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from contourpy import contour_generator

from herdlab.dynamics.equilibria import FLOOR
from herdlab.dynamics.field import Program
from herdlab.dynamics.run_outputs import start_name
from herdlab.dynamics.subject import Floats, Subject, Values
from herdlab.spacing import evenly

_BISECTIONS = 45


def nullclines(subject: Subject, values: Values, samples: int) -> dict[str, Any]:
    field, variables = subject.field, subject.system.variables
    plane = variables[:2]
    held = {**values, **{name: values[start_name(name, variables)] for name in variables}}
    axes = evenly(subject.low[:2], subject.high[:2], samples)

    def evaluated(program: Program, k: int, at: Floats) -> Floats:
        return program(held | dict(zip(plane, at, strict=True)), at.shape[1:])[..., k]

    grid = np.array(np.meshgrid(*axes, indexing="ij"))
    results: dict[str, Any] = {}
    for k, name in enumerate(plane):
        results[f"grid_{name}"], results[f"rate_{name}"] = axes[k], evaluated(field.rates, k, grid)
    if len(plane) == 1:
        return results
    inside = np.where((axes == 0) & field.populations[:2, None], FLOOR * axes[:, -1:], axes)
    curves = [
        (k, curve)
        for k in range(2)
        for curve in _zeros(partial(evaluated, field.balances, k), inside)
    ]
    # A population is also steady wherever it is absent.
    curves += [(k, grid.take(0, axis=1 + k)) for k in range(2) if field.populations[k]]
    results["nullcline_variable"] = np.array([k for k, _ in curves], int)
    for i, name in enumerate(plane):
        results[f"nullcline_{name}"] = [curve[i] for _, curve in curves]
    return results


def _zeros(function: Callable[[Floats], Floats], axes: Floats) -> Iterator[Floats]:
    """Curves of shape (2, points). Each point is a root along a line of the grid."""
    signs = np.sign(function(np.array(np.meshgrid(*axes))))
    for line in contour_generator(z=np.where(signs == 0, 1, signs), corner_mask=False).lines(0):
        # With heights of ±1, each vertex lies halfway between two nodes.
        nodes = np.round(2 * np.asarray(line, float).T).astype(int)
        a, b = (np.take_along_axis(axes, (nodes + side) // 2, 1) for side in (0, 1))
        first, last = function(a), function(b)
        for _ in range(_BISECTIONS):
            middle = (a + b) / 2
            like_a = (function(middle) < 0) == (first < 0)
            a, b = np.where(like_a, middle, a), np.where(like_a, b, middle)
        # The sign also changes at a pole.
        root = abs(function(a)) <= 1e-3 * np.maximum(abs(first), abs(last))
        if root.any():
            yield np.where(root, a, np.nan)
