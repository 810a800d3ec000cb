"""The three systems of Acotto and Venturino (2023), as the pipeline sees them."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Columns, Estimate, Model, Parameter, Requests
from herdlab.dynamics import analysis_checks, run_outputs
from herdlab.models.failures import TOO_MANY_STEPS, failures
from herdlab.models.herd_defence import outputs, parameters
from herdlab.models.herd_defence.names import PREDATORS


def _estimate(species: int, columns: Columns, sizes: NDArray[Any], requests: Requests) -> Estimate:
    # A run that settles soon takes long implicit steps. Specialists often cycle instead.
    cycling = columns.get("predator", np.zeros(1)) == PREDATORS.index("specialist")
    run = 1.2e-5 * (species - 1) + 2e-7 * cycling * np.minimum(columns["t_end"], 1e6)
    samples = requests.get("trajectory", {}).get("samples", 0)
    stored = 8 * sizes * (species + 1) * samples
    seconds = run * (1 + 5 * ("attractor" in requests)) + 5e-7 * samples
    runs = Estimate(sizes * seconds, 3 * stored + 1e3 * sizes, stored)
    search = 2e-6 if species == 2 else 1e-5
    rest = analysis_checks.estimate(species, run, search, sizes, requests, axes=species - 1)
    return analysis_checks.total(runs, rest)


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
            *outputs.analyses(who, along),
            run_outputs.attractor(who),
        ),
        constraints=tuple(analysis_checks.constraints(along)),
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
