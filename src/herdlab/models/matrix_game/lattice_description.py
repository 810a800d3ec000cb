"""The parameters, results and cost of a matrix game on a lattice or a graph."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from herdlab.definition import Columns, Model, Output, Parameter, Requests, Variable
from herdlab.lattice import cost, descriptions, notices
from herdlab.lattice.descriptions import choice
from herdlab.lattice.options import LOGIT, NEIGHBOURHOODS, RULES, STARTS
from herdlab.lattice.paths import WIDTHS, Job
from herdlab.models.matrix_game import game as games
from herdlab.models.matrix_game import graph
from herdlab.models.matrix_game.game import MatrixGame, category
from herdlab.models.matrix_game.lattice_limits import (
    DEGREE,
    SIDE,
    constraints,
    is_one_of,
    site_count,
)
from herdlab.typed import Values

KEYS = games.KEYS | {
    "graph": "A file with a line for each link, or a list of pairs, in place of `neighbourhood`."
}
_SHARED = ("L", "steps", "rule", "update", "neighbourhood", "degree", "opponents", "score", "sites")
_DEGREES = np.array([degree for degree, _ in NEIGHBOURHOODS.values()])


def read(given: Values) -> dict[str, Any]:
    return games.read(given) | ({"graph": graph.read(given["graph"])} if "graph" in given else {})


def _parameters(game: MatrixGame) -> tuple[Parameter, ...]:
    states = game.states
    return (
        SIDE,
        descriptions.STEPS,
        choice("rule", "update rule", *RULES),
        descriptions.temperature("temperature"),
        descriptions.NORMALISATION,
        choice("update", "order of the updates", "random_sequential", "synchronous"),
        *(descriptions.SITES,) * (len(game.sizes) == 2),
        descriptions.MUTATION,
        choice("neighbourhood", "who is linked to whom", *NEIGHBOURHOODS),
        DEGREE,
        choice("opponents", "whom a player meets", "neighbours", "neighbours_and_self"),
        choice("score", "how a player's payoffs combine", "summed", "averaged"),
        choice("start", "first lattice", *STARTS),
        *game.first_shares(),
        Parameter("invader", states[0], "state inside the starting patch", choices=states),
        Parameter("resident", states[-1], "state around the starting patch", choices=states),
        descriptions.INVADER_RADIUS,
    )


def _outputs(game: MatrixGame) -> tuple[Output, ...]:
    series = Variable("share_t", "share", symbol="x", dims=("time", *game.dims))
    error = Variable("share_error", "standard error in time", symbol=r"\sigma_x", dims=game.dims)
    return (
        descriptions.time_series("the shares against time", series),
        descriptions.snapshots(tuple(map(category, game.states))),
        Output(
            "convergence",
            "the errors of one run's shares, and whether it had stopped drifting",
            (error, descriptions.SETTLED),
        ),
    )


def _job(game: MatrixGame, edges: Any, c: Columns) -> Job:
    linked = edges is not None
    random = is_one_of(c, "random_regular")
    sites = np.full(len(c["L"]), edges.max() + 1.0) if linked else site_count(c)
    degree = np.where(random, c["degree"], _DEGREES[c["neighbourhood"]])
    # Most lone mutants are soon lost, and the rest soon fix.
    lone = (c["start"] == STARTS.index("single")) & (c["mutation"] == 0) & (c["rule"] != LOGIT)
    return Job(
        sites=sites,
        steps=np.minimum(c["steps"], np.where(lone, 10 + np.sqrt(sites), np.inf)),
        species=len(game.sizes),
        strategies=max(game.sizes),
        rule=c["rule"],
        degree=edges.size / sites if linked else degree,
        meets_self=c["opponents"] == 1,
        torus=is_one_of(c, "von_neumann") & (not linked),
        well_mixed=is_one_of(c, "well_mixed"),
        graph=linked,
        synchronous=c["update"] == 1,
        takes_turns=c.get("sites", 0) == 1,
        noisy=c["mutation"] > 0,
        random_world=random,
    )


def _notices(values: Values, points: Columns, outputs: Requests) -> Iterator[str]:
    if values.get("graph", {}).get("ignored"):
        yield "The edge list has weights or other columns. They were ignored: all links are equal."
    mixed = np.isnan(points["absorption_time"])
    lone = (points["start"] == STARTS.index("single")) & (points["mutation"] == 0)
    lone &= points["rule"] != LOGIT
    if undecided := int((lone & mixed).sum()):
        yield (
            f"In {undecided:,} of {lone.sum():,} runs from a single player no strategy had fixed "
            "by the end. They widen the interval of 'fixation_probability'; raise 'steps'."
        )
    for notice in notices.notices(points, mixed & ~lone, np.zeros_like(mixed)):
        if "graph" in values:
            notice = notice.replace(f" at L = {SIDE.default}", "")
            notice = notice.replace("raise 'L'", "use a larger graph")
        yield notice


def build(values: Values) -> Model:
    game = MatrixGame(values)
    edges = graph.edges_of(values["graph"]["packed"]) if "graph" in values else None
    parameters, job = _parameters(game), partial(_job, game, edges)
    names = tuple(map(category, game.labels["strategy"]))
    return Model(
        name="matrix_game.lattice",
        summary="Any matrix game of one or two species, on a lattice or a graph",
        parameters=game.parameters(parameters),
        variables=(
            Variable("share", "stationary share", symbol="x", dims=game.dims),
            Variable("winner", "strategy that fixed", dims=game.dims[:-1], categories=names),
            descriptions.ABSORPTION_TIME,
        ),
        outputs=_outputs(game),
        constraints=(*game.constraints(), *constraints(len(game.sizes), edges is not None)),
        simulate="herdlab.models.matrix_game.lattice:simulate",
        estimate=lambda c, sizes, outputs: cost.estimate(job(c), sizes, outputs),
        apart=lambda c, sizes, _: cost.apart(job(c), sizes),
        compile_seconds=cost.COMPILE_SECONDS,
        stochastic=True,
        plotted=("share", "share_t"),
        labels=game.labels,
        batch_by=tuple(p.name for p in parameters if p.name in _SHARED),
        batch_size=WIDTHS[-1],
        lockstep=True,
        notices=partial(_notices, values),
    )
