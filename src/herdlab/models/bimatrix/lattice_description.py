"""The parameters, limits and cost of a game on the lattice."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from herdlab.definition import Columns, Constraint, Model, Parameter
from herdlab.lattice import cost, descriptions, notices
from herdlab.lattice.categories import SITE_STATES
from herdlab.lattice.descriptions import choice, duration, share
from herdlab.lattice.options import IMITATE_BEST, RULES, SQUARE
from herdlab.lattice.paths import WIDTHS, Job
from herdlab.models.bimatrix import lattice_outputs
from herdlab.models.bimatrix.game import Game
from herdlab.models.bimatrix.mean_field_description import START

_MOORE, _WELL_MIXED = SQUARE.index("moore"), SQUARE.index("well_mixed")
# Only many short batches are joined. The others hold one replicate, as they have in every release,
# so that their checkpoints find them.
_LONGEST_JOINED_SECONDS, _FEWEST_JOINED = 0.05, 16
_PARAMETERS = (
    Parameter("L", 100, "side of the lattice", symbol="L", at_least=3, at_most=16384),
    descriptions.STEPS,
    descriptions.NORMALISATION,
    choice("rule", "update rule", *RULES[: IMITATE_BEST + 1]),
    descriptions.temperature("noise of the Fermi rule"),
    choice("copier", "which site of the pair may copy", "focal", "either"),
    descriptions.SITES,
    descriptions.MUTATION,
    share("mobility", "chance of trading places in an attempt", "m"),
    choice("neighbourhood", "whom a site meets", *SQUARE),
    share("rewiring", "share of long-range links", "Q"),
    choice("start", "first lattice", "random", "patch"),
    *START,
    Parameter("invader", "00", "state inside the starting patch", choices=SITE_STATES),
    Parameter("resident", "10", "state around the starting patch", choices=SITE_STATES),
    descriptions.INVADER_RADIUS,
    duration("settle_steps", 0, "time at the starting values, before a ramp"),
    duration("ramp_steps", 0, "length of the ramp"),
    share("patch_share", "share of the landscape in patches", "f"),
    Parameter("patch_size", 8, "side of a patch", units="sites", symbol=r"\ell", at_least=1),
)
SHARED = (
    *("L", "steps", "rule", "copier", "sites", "neighbourhood", "rewiring"),
    *("settle_steps", "ramp_steps", "patch_share", "patch_size"),
)


def _variations(game: Game) -> list[Parameter]:
    return [
        replace(
            parameter,
            name=f"{parameter.name}_{suffix}",
            default=None,
            meaning=f"{parameter.name} {where}",
            symbol=rf"{{{parameter.symbol}}}^\mathrm{{{suffix}}}",
        )
        for suffix, where in (("start", "before the ramp"), ("patch", "on the patches"))
        for parameter in game.parameters
        if parameter.name in game.varying
    ]


def _constraints(game: Game) -> list[Constraint]:
    def needs_ramp(name: str) -> Constraint:
        return Constraint(
            (name, "ramp_steps"),
            f"time to spend at or on the way from {name}",
            lambda c, _: np.isnan(c[name]) | (c["ramp_steps"] + c["settle_steps"] > 0),
        )

    return [
        Constraint(
            ("ramp_steps", "settle_steps", "steps"),
            "the ramp to end within the first half of the run",
            lambda c, _: c["settle_steps"] + c["ramp_steps"] <= c["steps"] // 2,
        ),
        *(needs_ramp(f"{name}_start") for name in game.varying),
        Constraint(
            ("rule", "neighbourhood", "copier"),
            "fixed neighbours and the focal copier for imitate_best",
            lambda c, _: (
                (c["rule"] != IMITATE_BEST)
                | ((c["neighbourhood"] != _WELL_MIXED) & (c["copier"] == 0))
            ),
        ),
        Constraint(
            ("rewiring", "neighbourhood"),
            "no rewiring when well mixed",
            lambda c, _: (c["rewiring"] == 0) | (c["neighbourhood"] != _WELL_MIXED),
        ),
        descriptions.SNAPSHOTS_FIT,
    ]


def _job(c: Columns) -> Job:
    return Job(
        sites=c["L"].astype(float) ** 2,
        steps=c["steps"].astype(float),
        species=2,
        strategies=2,
        rule=c["rule"],
        degree=np.where(c["neighbourhood"] == _MOORE, 8, 4),
        meets_self=True,
        torus=(c["neighbourhood"] == 0) & (c["rewiring"] == 0),
        well_mixed=c["neighbourhood"] == _WELL_MIXED,
        takes_turns=c["sites"] == 1,
        noisy=(c["mutation"] > 0) | (c["mobility"] > 0),
        patchy=c["patch_share"] > 0,
        random_world=(c["rewiring"] > 0) | (c["patch_share"] > 0),
    )


def _apart(columns: Columns, sizes: Any, seeds: int) -> Any:
    return cost.apart(_job(columns), sizes, _LONGEST_JOINED_SECONDS) & (seeds >= _FEWEST_JOINED)


def lattice_model(
    name: str,
    summary: str,
    game: Game,
    simulate: str,
    example: Mapping[str, Any],
    constraints: tuple[Constraint, ...] = (),
) -> Model:
    return Model(
        name=name,
        summary=summary,
        parameters=(*game.parameters, *_PARAMETERS, *_variations(game)),
        variables=lattice_outputs.variables(game),
        outputs=lattice_outputs.outputs(game),
        constraints=(*constraints, *_constraints(game)),
        simulate=simulate,
        estimate=lambda c, sizes, outputs: cost.estimate(_job(c), sizes, outputs),
        apart=_apart,
        compile_seconds=cost.COMPILE_SECONDS,
        stochastic=True,
        plotted=("x", "y", "phase", "x_t", "y_t"),
        labels={"site_state": SITE_STATES},
        batch_by=SHARED,
        batch_size=WIDTHS[-1],
        lockstep=True,
        # Drift cannot be judged afterwards, so a first study asks for it.
        example={"outputs": ["convergence"], **example},
        notices=notices.of_phases,
    )
