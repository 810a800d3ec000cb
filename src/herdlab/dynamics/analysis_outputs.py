"""What the analysis of any system takes, stores and costs. `who` describes each variable."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from herdlab.definition import Output, Parameter, Variable
from herdlab.dynamics import names
from herdlab.dynamics.run_outputs import Who, each
from herdlab.typed import Ranges

Parameters = tuple[Parameter, ...]

CRITICALITY = Variable(
    "bifurcation_criticality",
    "kind of Hopf point",
    dims=("bifurcation",),
    categories=names.CRITICALITIES,
)


def _category(name: str, meaning: str, dim: str, categories: tuple[str, ...]) -> Variable:
    return Variable(name, meaning, dims=(dim,), categories=categories)


def adding(output: Output, *variables: Variable) -> Output:
    return replace(output, variables=(*output.variables, *variables))


def equilibria(who: Who, kinds: tuple[str, ...]) -> Output:
    spectrum = ("equilibrium", "eigenvalue")
    return Output(
        "equilibria",
        "every equilibrium, with its eigenvalues",
        (
            *each(who, "equilibrium_{}", "{} at equilibrium", "equilibrium"),
            _category("equilibrium_kind", "species present", "equilibrium", kinds),
            _category("stability", "local stability", "equilibrium", names.STABILITIES),
            Variable("eigenvalue_real", "real part of the eigenvalue", dims=spectrum),
            Variable("eigenvalue_imag", "imaginary part of the eigenvalue", dims=spectrum),
        ),
    )


def on_grid(variables: tuple[str, ...]) -> tuple[str, ...]:
    """Those that a grid of starts varies."""
    return variables if len(variables) <= 3 else variables[:2]


def basins(who: Who, kinds: tuple[str, ...], *options: Parameter) -> Output:
    varied = {name: who[name] for name in on_grid(tuple(who))}
    grid = tuple(f"start_{name}" for name in varied)
    default, most = (41, 2000) if len(varied) < 3 else (11, 150)
    resolution = Parameter(
        "resolution", default, "starts along each axis", at_least=1, at_most=most
    )
    return Output(
        "basins",
        "the equilibrium that each start on a grid has reached by t_end, and their shares",
        (
            *equilibria(who, kinds).variables,
            *each(varied, "start_{}", "{} at the start", "start_{}"),
            Variable("basin", "index of the equilibrium reached", dims=grid),
            Variable("basin_share", "share of starts that reach it", dims=("equilibrium",)),
            Variable("coexistence_share", "share of starts that settle with every species"),
            Variable("unsettled_share", "share of starts that have reached no equilibrium"),
        ),
        (resolution, *options),
    )


def nullclines(who: Who) -> Output:
    plane = dict(list(who.items())[:2])
    grid, curve = tuple(f"grid_{name}" for name in plane), ("nullcline", "nullcline_point")
    curves = (
        _category("nullcline_variable", "variable that is steady", "nullcline", tuple(plane)),
        *each(plane, "nullcline_{}", "{} on the nullcline", *curve),
    )
    return Output(
        "nullclines",
        "the rates of the first two variables on a grid, and the curves where each is 0",
        (
            *each(plane, "grid_{}", "{}", "grid_{}"),
            *(
                Variable(f"rate_{name}", f"rate of change of {what}", dims=grid)
                for name, what in plane.items()
            ),
            *(curves if len(plane) == 2 else ()),
        ),
        (Parameter("samples", 101, "values along each axis", at_least=2, at_most=2000),),
    )


def _range_options(along: Parameters, default: str, num: str) -> Parameters:
    return (
        Parameter("parameter", default, "what varies", choices=tuple(p.name for p in along)),
        Parameter("start", None, "its lowest value; half the point's own if not given"),
        Parameter("stop", None, "its highest value; twice the point's own if not given"),
        Parameter("num", 101, num, at_least=3, at_most=100_000),
    )


def branches(who: Who, kinds: tuple[str, ...], along: Parameters, default: str) -> Output:
    curve = ("branch", "branch_point")
    return Output(
        "branches",
        "the equilibria along one parameter, with their bifurcations",
        (
            Variable("branch_value", "value of the parameter", dims=curve),
            *each(who, "branch_{}", "{} at equilibrium", *curve),
            _category("branch_kind", "species present", "branch", kinds),
            _category("branch_stability", "local stability", "branch", names.STABILITIES),
            _category("bifurcation_kind", "bifurcation", "bifurcation", names.BIFURCATIONS),
            Variable("bifurcation_value", "parameter at the bifurcation", dims=("bifurcation",)),
            *each(who, "bifurcation_{}", "{} at the bifurcation", "bifurcation"),
        ),
        _range_options(along, default, "evenly spaced values to start from"),
    )


def _of_cycles(who: Who, stem: str, *dims: str) -> Iterator[Variable]:
    yield Variable(f"{stem}_value", "value of the parameter", dims=dims)
    yield Variable(f"{stem}_period", "period", symbol="T", dims=dims)
    yield from each(who, stem + "_{}_min", "least {} on the cycle", *dims)
    yield from each(who, stem + "_{}_max", "most {} on the cycle", *dims)


def cycles(who: Who, kinds: tuple[str, ...], along: Parameters, default: str) -> Output:
    curve, event = ("cycle", "cycle_point"), "cycle_bifurcation"
    return Output(
        "cycles",
        "the limit cycles along one parameter, and the branches of equilibria",
        (
            *branches(who, kinds, along, default).variables,
            CRITICALITY,
            *_of_cycles(who, "cycle", *curve),
            Variable("cycle_multiplier", "largest modulus of a Floquet multiplier", dims=curve),
            _category("cycle_stability", "stability of the cycles", "cycle", names.STABILITIES),
            _category(f"{event}_kind", "bifurcation of cycles", event, names.CYCLE_BIFURCATIONS),
            *_of_cycles(who, event, event),
        ),
        (
            *_range_options(along, default, "evenly spaced values at which cycles are stored"),
            Parameter("doublings", 1, "period doublings to follow in a row", at_least=0, at_most=5),
        ),
    )


def _of_plane(along: Parameters, options: Mapping[str, Any]) -> tuple[Variable, ...]:
    parameters = {parameter.name: parameter for parameter in along}
    return tuple(
        Variable(f"{dims[0]}_{p.name}", p.meaning, units=p.units, symbol=p.symbol, dims=dims)
        for dims in (("boundary", "boundary_point"), ("special",))
        for p in map(parameters.__getitem__, options["ranges"])
    )


def boundaries(who: Who, along: Parameters) -> Output:
    choices = tuple(parameter.name for parameter in along)
    return Output(
        "boundaries",
        "the curves of bifurcations in a plane of two parameters, and their special points",
        (
            _category("boundary_kind", "bifurcation", "boundary", names.BIFURCATIONS),
            _category(
                "boundary_criticality", "kind of Hopf point", "boundary", names.CRITICALITIES
            ),
            *each(who, "boundary_{}", "{} at the bifurcation", "boundary", "boundary_point"),
            _category("special_kind", "special point", "special", names.SPECIAL_POINTS),
            *each(who, "special_{}", "{} at the special point", "special"),
        ),
        (
            Ranges("ranges", None, "two parameters, each with its start and stop", choices=choices),
            Parameter("lines", 7, "lines each way to start from", at_least=2, at_most=1000),
        ),
        partial(_of_plane, along),
    )
