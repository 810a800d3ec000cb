"""The three systems of Acotto and Venturino (2023), as the pipeline sees them."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from herdlab.definition import Columns, Constraint, Estimate, Model, Parameter, Requests
from herdlab.dynamics import run_outputs
from herdlab.models.failures import TOO_MANY_STEPS, failures
from herdlab.models.herd_defence import outputs, parameters
from herdlab.models.herd_defence.names import PREDATORS
from herdlab.models.herd_defence.ranges import branch_ends


def _branch_range(parameter: Parameter) -> Constraint:
    lowest, highest = parameter.at_least or 0.0, parameter.at_most or np.inf

    def holds(columns: Columns, requests: Requests) -> ArrayLike:
        if requests.get("branches", {}).get("parameter") != parameter.name:
            return True
        start, stop = branch_ends(columns, requests["branches"])
        # Bisection needs room between the ends.
        apart = stop - start > 1e-6 * stop
        return (start >= lowest) & apart & (stop <= highest)

    return Constraint(
        ("branches", parameter.name),
        f"branches with {lowest:g} <= start < stop <= {highest:g} "
        f"(if not given, they are half and twice {parameter.name})",
        holds,
    )


def _estimate(species: int, columns: Columns, sizes: NDArray[Any], requests: Requests) -> Estimate:
    def option(output: str, name: str) -> int:
        return requests[output][name] if output in requests else 0

    # A run that settles soon takes long implicit steps. Specialists often cycle instead.
    cycling = columns.get("predator", np.zeros(1)) == PREDATORS.index("specialist")
    run = 1.2e-5 * (species - 1) + 2e-7 * cycling * np.minimum(columns["t_end"], 1e6)
    search = 2e-6 if species == 2 else 1e-5
    searched = bool(requests.keys() & {"equilibria", "basins"})
    samples, values = option("trajectory", "samples"), option("branches", "num")
    starts = option("basins", "resolution") ** species
    nodes = option("nullclines", "samples") ** (species - 1)
    seconds = (
        run * (1 + starts + 5 * ("attractor" in requests))
        + 5e-7 * samples
        + 1e-7 * nodes
        + search * searched
        + (0.01 * (species - 1) ** 3 + values * (search + 1e-4) if values else 0)
    )
    listed = 3**species * (3 * species + 3) * searched
    branch_points = 4**species * (values + 60) if values else 0
    stored = 8 * sizes * ((species + 1) * (samples + nodes + branch_points) + starts + listed)
    working = 3 * stored + sizes * 1e3 * (1 + 4 * species * searched) + 500 * starts + 1e4 * values
    return Estimate(sizes * seconds, working, stored)


def _notices(points: Columns, outputs: Requests) -> Iterator[str]:
    stopped = np.isnan(points["N"])
    yield from failures(stopped, f"{TOO_MANY_STEPS}; lower t_end or raise the tolerance")
    yield from failures(
        ~stopped & (points["solved"] == 0),
        "an analysis did not finish, as where equilibria merge or the rates lie many powers of ten "
        "apart; `solved` marks them, so move those points a little or narrow the range",
    )


def _model(
    name: str,
    summary: str,
    inputs: tuple[Parameter, ...],
    who: run_outputs.Who,
    sweep: Mapping[str, Any],
) -> Model:
    along = parameters.structural(inputs)
    return Model(
        name=f"herd_defence.{name}",
        summary=f"{summary} (Acotto and Venturino 2023)",
        parameters=inputs,
        variables=outputs.variables(who),
        simulate=f"herdlab.models.herd_defence.simulate:{name}",
        outputs=(
            run_outputs.trajectory(who),
            outputs.equilibria(who),
            outputs.branches(who, along),
            outputs.basins(who),
            outputs.nullclines(who),
            run_outputs.attractor(who),
        ),
        constraints=tuple(map(_branch_range, along)),
        estimate=partial(_estimate, len(who)),
        compile_seconds=4.0,
        notices=_notices,
        plotted=tuple(who),
        example={"sweep": sweep},
    )


MODELS = (
    _model(
        "one_prey",
        "A predator, and a herd that fights back",
        parameters.ONE_PREY,
        {"N": "prey", "P": "predators"},
        {"H": {"start": 10, "stop": 200, "num": 39}},
    ),
    _model(
        "two_herds",
        "A predator and two competing herds",
        parameters.TWO_HERDS,
        {"N": "first herd", "M": "second herd", "P": "predators"},
        {"H": {"start": 10, "stop": 300, "num": 30}},
    ),
    _model(
        "herd_and_solitary",
        "A predator, a herd and a solitary prey",
        parameters.HERD_AND_SOLITARY,
        {"N": "herding prey", "M": "solitary prey", "P": "predators"},
        {"H": {"start": 10, "stop": 200, "num": 39}},
    ),
)
