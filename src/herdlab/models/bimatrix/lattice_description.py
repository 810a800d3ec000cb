"""The parameters, limits and cost of a game on the lattice."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Columns, Constraint, Estimate, Model, Parameter, Requests
from herdlab.lattice import notices
from herdlab.lattice.categories import SITE_STATES
from herdlab.lattice.convergence import BLOCKS
from herdlab.lattice.variant import WIDTHS
from herdlab.models.bimatrix import lattice_outputs
from herdlab.models.bimatrix.game import Game
from herdlab.models.bimatrix.mean_field_description import START

_RULES = ("proportional", "fermi", "imitate_best")
_NEIGHBOURHOODS = ("von_neumann", "moore", "well_mixed")
_MOST_STEPS = 10**10


def _choice(name: str, meaning: str, *choices: str) -> Parameter:
    return Parameter(name, choices[0], meaning, choices=choices)


def _share(name: str, meaning: str, symbol: str, default: float = 0.0) -> Parameter:
    return Parameter(name, default, meaning, symbol=symbol, at_least=0, at_most=1)


def _steps(name: str, default: int, meaning: str, at_least: int = 0) -> Parameter:
    return Parameter(name, default, meaning, units="MCS", at_least=at_least, at_most=_MOST_STEPS)


_PARAMETERS = (
    Parameter("L", 100, "side of the lattice", symbol="L", at_least=3, at_most=16384),
    _steps("steps", 20000, "length of the run", at_least=1),
    _choice("normalisation", "what P_max follows", "max", "spread"),
    _choice("rule", "update rule", *_RULES),
    Parameter(
        "temperature", 0.1, "noise of the Fermi rule", symbol="K", at_least=1e-9, at_most=1e9
    ),
    _choice("copier", "which site of the pair may copy", "focal", "either"),
    _choice("sites", "where the two species update", "shared", "independent"),
    _share("mutation", "chance of switching strategy in an attempt", r"\mu"),
    _share("mobility", "chance of trading places in an attempt", "m"),
    _choice("neighbourhood", "whom a site meets", *_NEIGHBOURHOODS),
    _share("rewiring", "share of long-range links", "Q"),
    _choice("start", "first lattice", "random", "patch"),
    *START,
    Parameter("invader", "00", "state inside the starting patch", choices=SITE_STATES),
    Parameter("resident", "10", "state around the starting patch", choices=SITE_STATES),
    _share("invader_radius", "radius of the starting patch over L", "R/L", 0.25),
    _steps("settle_steps", 0, "time at the starting values, before a ramp"),
    _steps("ramp_steps", 0, "length of the ramp"),
    _share("patch_share", "share of the landscape in patches", "f"),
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


def _snapshots_fit(columns: Columns, outputs: Requests) -> Any:
    times = outputs.get("snapshots", {}).get("times", [])
    return all(time % 1 == 0 for time in times) & (max(times, default=0) <= columns["steps"])


def _constraints(game: Game) -> list[Constraint]:
    best, mixed = _RULES.index("imitate_best"), _NEIGHBOURHOODS.index("well_mixed")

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
            lambda c, _: (c["rule"] != best) | ((c["neighbourhood"] != mixed) & (c["copier"] == 0)),
        ),
        Constraint(
            ("rewiring", "neighbourhood"),
            "no rewiring when well mixed",
            lambda c, _: (c["rewiring"] == 0) | (c["neighbourhood"] != mixed),
        ),
        Constraint(("snapshots", "steps"), "whole snapshot times within the run", _snapshots_fit),
    ]


def _estimate(columns: Columns, sizes: NDArray[Any], outputs: Requests) -> Estimate:
    """For lattices that never absorb, so an upper bound. Times follow docs/performance.md."""
    sites, steps = columns["L"].astype(float) ** 2, columns["steps"].astype(float)
    kernel = np.searchsorted(WIDTHS, sizes)
    site_bytes = np.maximum(np.take(WIDTHS, kernel) / 4, 2)
    nanoseconds = np.take((5.0, 7.0, 7.5, 10.0), kernel)
    nanoseconds += 3 * np.log2(np.maximum(sites * site_bytes / 2**20, 1))
    linked = (columns["rewiring"] > 0) | (columns["neighbourhood"] > 0) | (columns["rule"] == 2)
    noisy = (columns["mutation"] > 0) | (columns["mobility"] > 0)
    nanoseconds *= np.take((1, 1.3, 5), columns["rule"]) * (1 + 0.6 * linked + 0.5 * noisy)
    seconds = 1e-3 + 1e-9 * nanoseconds * sites * steps * (1 + columns["sites"])

    lane_bytes = np.full_like(steps, 1000)
    if series := outputs.get("time_series"):
        log_times = series["per_decade"] * np.log10(steps)
        lane_bytes += 56 * (2 + (steps / series["every"] if series["every"] else log_times))
    if snapshots := outputs.get("snapshots"):
        regular = steps / snapshots["every"] if snapshots["every"] else 0
        lane_bytes += sites * (1 + len(snapshots["times"]) + regular)
    if "convergence" in outputs:
        lane_bytes += 16 * BLOCKS
    if structure := outputs.get("structure"):
        seconds += 1e-7 * sites * sizes * structure["samples"]
    # Half as much again while lanes are repacked; the rest sets a lattice up or measures it.
    working = sites * (1.5 * site_bytes + 24 + 40 * linked + 32 * bool(structure))
    return Estimate(seconds, working, lane_bytes * sizes)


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
        estimate=_estimate,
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
