"""The analysis of typed equations without their runs, so that nothing is compiled."""

from types import SimpleNamespace

import numpy as np

from herdlab.dynamics import curve_results, names
from herdlab.dynamics.equilibria import in_box
from herdlab.models.ode.reading import system_of
from herdlab.spacing import evenly

BAZYKIN = {"x": "x - x*y/(1 + a*x) - 0.01*x^2", "y": "-y + x*y/(1 + a*x) - d*y^2"}
LORENZ = {"x": "10*(y - x)", "y": "x*(r - z) - y", "z": "x*y - 8/3*z"}
_CATEGORIES = {
    "bifurcation_kind": names.BIFURCATIONS,
    "boundary_kind": names.BIFURCATIONS,
    "bifurcation_criticality": names.CRITICALITIES,
    "boundary_criticality": names.CRITICALITIES,
    "branch_stability": names.STABILITIES,
    "cycle_stability": names.STABILITIES,
    "cycle_bifurcation_kind": names.CYCLE_BIFURCATIONS,
    "special_kind": names.SPECIAL_POINTS,
}


def rotating(growth, speed="1"):
    """In polar form, ρ' = growth · ρ and φ' = speed. `R` stands for ρ²."""
    growth, speed = (each.replace("R", "(x^2 + y^2)") for each in (growth, speed))
    return {"x": f"({growth})*x - ({speed})*y", "y": f"({growth})*y + ({speed})*x"}


def subject(equations, bounds):
    low, high = np.broadcast_to(np.array(bounds, float), (len(equations), 2)).T
    return in_box(system_of({"equations": equations}), low, high)


def _named(compute, equations, bounds, values, *arguments):
    values = {name: np.float64(value) for name, value in values.items()}
    with np.errstate(all="ignore"):
        results = compute(subject(equations, bounds), values, *arguments)
    for name in results.keys() & _CATEGORIES.keys():
        results[name] = [(*_CATEGORIES[name], None)[code] for code in results[name]]
    return SimpleNamespace(**results)


def equilibria(equations, bounds, **columns):
    columns = {name: np.atleast_1d(column).astype(float) for name, column in columns.items()}
    with np.errstate(all="ignore"):
        return subject(equations, bounds).equilibria(columns or {"": np.zeros(1)})


def branches(equations, bounds, parameter, start, stop, num=21, **values):
    grid = evenly(start, stop, num)
    return _named(curve_results.branch_results, equations, bounds, values, parameter, grid)


def cycles(equations, bounds, parameter, start, stop, num=5, doublings=1, **values):
    rest = (parameter, evenly(start, stop, num), np.ones(len(equations)), doublings)
    return _named(curve_results.cycle_results, equations, bounds, values, *rest)


def boundaries(equations, bounds, lines=3, **ranges):
    ranges = {name: {"start": start, "stop": stop} for name, (start, stop) in ranges.items()}
    options = {"ranges": ranges, "lines": lines}
    return _named(curve_results.boundary_results, equations, bounds, {}, options)
