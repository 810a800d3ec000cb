"""Studies of the model `ode`, and the systems that several tests share, to compile each once."""

import numpy as np
from scipy.integrate import solve_ivp

from herdlab import expressions, run_study

ROSENZWEIG_MACARTHUR = {"x": "x*(1 - x/K) - x*y/(1 + x)", "y": "0.5*x*y/(1 + x) - m*y"}


def run(equations, *outputs, sweep=None, cases=None, samples=0, **parameters):
    asked = {name: {} for name in outputs} | (
        {"trajectory": {"samples": samples}} if samples else {}
    )
    study = {"model": "ode", "equations": equations, "parameters": parameters, "outputs": asked}
    return run_study(study | {k: v for k, v in (("sweep", sweep), ("cases", cases)) if v})


def by_scipy(equations, start, times, method="DOP853", atol=1e-14, **parameters):
    """Shape (variables, times)."""
    trees = [expressions.parse(text) for text in equations.values()]

    def rates(t, y):
        columns = parameters | dict(zip(equations, y, strict=True))
        return [expressions.evaluate(tree, columns) for tree in trees]

    return solve_ivp(rates, (0, times[-1]), start, method, times, rtol=1e-11, atol=atol).y


def paths(data, equations):
    return np.array([data[f"{name}_t"] for name in equations])


def category(array):
    """The names of the values of a variable with categories."""
    names = [*array.flag_meanings.split(), None]
    return [names[code] for code in array.values.ravel()]
