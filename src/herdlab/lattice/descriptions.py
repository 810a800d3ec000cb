"""The parameters and outputs that all models on the lattice describe alike."""

from typing import Any

from herdlab.definition import Columns, Constraint, Output, Parameter, Requests, Variable

_MOST_STEPS = 10**10


def choice(name: str, meaning: str, *choices: str) -> Parameter:
    return Parameter(name, choices[0], meaning, choices=choices)


def share(name: str, meaning: str, symbol: str, default: float = 0.0) -> Parameter:
    return Parameter(name, default, meaning, symbol=symbol, at_least=0, at_most=1)


def duration(name: str, default: int, meaning: str, at_least: int = 0) -> Parameter:
    return Parameter(name, default, meaning, units="MCS", at_least=at_least, at_most=_MOST_STEPS)


def temperature(meaning: str) -> Parameter:
    return Parameter("temperature", 0.1, meaning, symbol="K", at_least=1e-9, at_most=1e9)


STEPS = duration("steps", 20000, "length of the run", at_least=1)
NORMALISATION = choice("normalisation", "what P_max follows", "max", "spread")
SITES = choice("sites", "where the two species update", "shared", "independent")
MUTATION = share("mutation", "chance of switching strategy in an attempt", r"\mu")
INVADER_RADIUS = share("invader_radius", "radius of the starting patch over L", "R/L", 0.25)
ABSORPTION_TIME = Variable("absorption_time", "absorption time", units="MCS", symbol="t_a")
SETTLED = Variable("settled", "no longer drifting", boolean=True)


def time_series(meaning: str, *variables: Variable) -> Output:
    return Output(
        "time_series",
        meaning,
        (Variable("time", "time", units="MCS", symbol="t", dims=("time",)), *variables),
        (
            Parameter("per_decade", 20, "times on the logarithmic grid", at_least=1, at_most=1000),
            duration("every", 0, "if above 0, an even spacing instead"),
        ),
    )


def snapshots(states: tuple[str, ...]) -> Output:
    dims = ("snapshot_time", "row", "column")
    return Output(
        "snapshots",
        "the lattice; at the end, unless times are given",
        (
            Variable("snapshot_time", "time", units="MCS", symbol="t", dims=("snapshot_time",)),
            Variable("snapshot", "state of a site", dims=dims, categories=states),
        ),
        (
            Parameter("times", (), "whole times", units="MCS", at_least=0, at_most=_MOST_STEPS),
            duration("every", 0, "if above 0, a snapshot at each multiple as well"),
        ),
    )


def _snapshots_fit(columns: Columns, outputs: Requests) -> Any:
    times = outputs.get("snapshots", {}).get("times", [])
    return all(time % 1 == 0 for time in times) & (max(times, default=0) <= columns["steps"])


SNAPSHOTS_FIT = Constraint(
    ("snapshots", "steps"), "whole snapshot times within the run", _snapshots_fit
)
