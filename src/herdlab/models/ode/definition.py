"""The model that a study's equations make."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab import expressions
from herdlab.definition import Columns, Estimate, Model, Parameter, Requests, Variable
from herdlab.dynamics import analysis_checks, run_outputs
from herdlab.dynamics.run_outputs import FAILURES
from herdlab.dynamics.system import System
from herdlab.models.failures import TOO_MANY_STEPS, failures
from herdlab.models.ode import analysis
from herdlab.models.ode.reading import LARGEST, MOST_VARIABLES, read, system_of
from herdlab.typed import REQUIRED, Constant, Mistake, Typed, Values


def _place(system: System, name: str) -> tuple[str, str]:
    """The key of the variable's own equation, or else of the first that uses the name."""
    rates = zip(system.variables, system.rates, strict=True)
    users = (variable for variable, rate in rates if name in expressions.names(rate))
    return "equations", name if name in system.variables else next(users)


def _parameters(system: System) -> tuple[Parameter, ...]:
    def constant(name: str) -> Parameter:
        return Constant(
            name,
            REQUIRED,
            name,
            symbol=expressions.symbol(name),
            key=_place(system, name),
            advice="if it is the time, add the equation 't: 1' and set t0 to 0" * (name == "t"),
        )

    def start(name: str, variable: str) -> Parameter:
        # One that the equations use must be given.
        parameter = constant(name) if name in system.parameters else Parameter(name, 1.0, "")
        symbol = f"{expressions.symbol(variable)}(0)"
        limits: dict[str, Any] = {"at_least": -LARGEST, "at_most": LARGEST}
        return replace(parameter, meaning="value at the start", symbol=symbol, **limits)

    starts = {run_outputs.start_name(name, system.variables): name for name in system.variables}
    constants = (constant(name) for name in system.parameters if name not in starts)
    return (*constants, *(start(*pair) for pair in starts.items()), *run_outputs.RUN)


def _with_free_names(model: Model, system: System) -> Model:
    further = [variable for output in model.outputs for variable in output.variables]
    results = (*model.variables[len(system.variables) :], *further)
    taken = {name for variable in results for name in (variable.name, *variable.dims)}
    for name in system.names:
        if name in taken:
            problem = f"the name '{name}' is that of a result or a dimension; choose another"
            raise Mistake(problem, *_place(system, name))
    return model


def _estimate(system: System, columns: Columns, sizes: NDArray[Any], outputs: Requests) -> Estimate:
    size, samples = len(system.variables), outputs.get("trajectory", {}).get("samples", 0)
    # For a run that cycles, at a pace of about 1.
    steps = 30 + np.minimum(columns["t_end"], 1e6)
    seconds = 1.5e-8 * size * (steps * (1 + 4 * ("attractor" in outputs)) + 2 * samples)
    stored = 8 * sizes * (size + 1) * (samples + 3 * ("attractor" in outputs))
    runs = Estimate(sizes * seconds, 3 * stored + 8 * sizes * (20 * size + len(columns)), stored)
    one_run, search = 1.5e-8 * size * steps, min(1e-5 * 4.0**size, 2.0)
    return analysis_checks.total(
        runs, analysis_checks.estimate(size, one_run, search, sizes, outputs)
    )


def _notices(points: Columns, outputs: Requests) -> Iterator[str]:
    yield from failures(
        points["failure"] == FAILURES.index("blow_up"),
        "a variable grew without bound, or a rate has no value there, as in 1/0 or log(-1), so "
        "what the run did not reach is NaN; check the signs and the start, or lower t_end",
    )
    yield from failures(
        points["failure"] == FAILURES.index("step_limit"),
        f"{TOO_MANY_STEPS}; lower t_end, raise the tolerance, or smooth a rate that jumps",
    )
    yield from analysis.notices(points, outputs)


def _build(values: Values) -> Model:
    system = system_of(values)
    who = {name: name for name in system.variables}
    parameters = _parameters(system)
    along = tuple(each for each in parameters if each.name in system.parameters)
    model = Model(
        name="ode",
        summary="Your own differential equations",
        parameters=parameters,
        variables=(
            *run_outputs.each(who, "{}", "{} at the end"),
            *(Variable(f"extinction_time_{name}", f"time of extinction of {name}") for name in who),
            run_outputs.SOLVED,
            Variable("failure", "why the run stopped before t_end", categories=FAILURES),
        ),
        simulate="herdlab.models.ode.simulate:simulate",
        outputs=(
            run_outputs.trajectory(who),
            run_outputs.attractor(who),
            *analysis.outputs(who, along),
        ),
        constraints=tuple(analysis.constraints(values, along)),
        estimate=partial(_estimate, system),
        compile_seconds=1.0,
        notices=_notices,
        plotted=system.variables[:6],
    )
    return _with_free_names(model, system)


_KEYS = {
    "equations": f"Each variable, up to {MOST_VARIABLES}, and its rate of change as an expression.",
    "bounds": "Each variable's [lowest, highest] in the search for equilibria and basins.",
}
MODELS = (
    Typed(_KEYS, read, _build).registered(
        {
            "equations": {"x": "x*(1 - x/K) - x*y/(1 + x)", "y": "0.5*x*y/(1 + x) - m*y"},
            "bounds": {"x": [0, 10], "y": [0, 10]},
            "parameters": {"m": 0.2},
            "sweep": {"K": {"start": 1, "stop": 6, "num": 51}},
        }
    ),
)
