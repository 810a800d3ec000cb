"""What the three systems can store. `who` describes each species, by its letter."""

from herdlab.definition import Output, Parameter, Variable
from herdlab.dynamics.run_outputs import SOLVED, Who, each
from herdlab.models.herd_defence.names import BIFURCATIONS, EQUILIBRIUM_KINDS, STABILITIES
from herdlab.models.herd_defence.parameters import MOST_ANIMALS


def _prey(who: Who) -> Who:
    return {letter: name for letter, name in who.items() if letter != "P"}


def _extents(who: Who) -> tuple[Parameter, ...]:
    fallback = {"N": "K", "M": "J", "P": "2H"}
    return tuple(
        Parameter(
            f"{letter}_max",
            None,
            f"most {description} on the grid; {fallback[letter]} if not given",
            above=0,
            at_most=MOST_ANIMALS,
        )
        for letter, description in who.items()
    )


def _kind(name: str, dim: str) -> Variable:
    return Variable(name, "species present", dims=(dim,), categories=EQUILIBRIUM_KINDS)


def variables(who: Who) -> tuple[Variable, ...]:
    return (
        *each(who, "{}", "{} at the end"),
        *(
            Variable(f"extinction_time_{letter}", f"time of extinction of the {description}")
            for letter, description in _prey(who).items()
        ),
        SOLVED,
    )


def equilibria(who: Who) -> Output:
    spectrum = ("equilibrium", "eigenvalue")
    return Output(
        "equilibria",
        "every equilibrium, with its eigenvalues",
        (
            *each(who, "equilibrium_{}", "{} at equilibrium", "equilibrium"),
            _kind("equilibrium_kind", "equilibrium"),
            Variable("stability", "local stability", dims=("equilibrium",), categories=STABILITIES),
            Variable("eigenvalue_real", "real part of the eigenvalue", dims=spectrum),
            Variable("eigenvalue_imag", "imaginary part of the eigenvalue", dims=spectrum),
        ),
    )


def branches(who: Who, along: tuple[Parameter, ...]) -> Output:
    curve = ("branch", "branch_point")
    return Output(
        "branches",
        "the equilibria along one parameter, with their bifurcations",
        (
            Variable("branch_value", "value of the parameter", dims=curve),
            *each(who, "branch_{}", "{} at equilibrium", *curve),
            _kind("branch_kind", "branch"),
            Variable(
                "branch_stability", "local stability", dims=("branch",), categories=STABILITIES
            ),
            Variable(
                "bifurcation_kind", "bifurcation", dims=("bifurcation",), categories=BIFURCATIONS
            ),
            Variable("bifurcation_value", "parameter at the bifurcation", dims=("bifurcation",)),
            *each(who, "bifurcation_{}", "{} at the bifurcation", "bifurcation"),
        ),
        (
            Parameter("parameter", "K", "what varies", choices=tuple(p.name for p in along)),
            Parameter("start", None, "its lowest value; half the point's own if not given"),
            Parameter("stop", None, "its highest value; twice the point's own if not given"),
            Parameter(
                "num", 101, "evenly spaced values to start from", at_least=3, at_most=100_000
            ),
        ),
    )


def basins(who: Who) -> Output:
    grid = tuple(f"start_{letter}" for letter in who)
    default, most = (41, 2000) if len(who) == 2 else (11, 150)
    return Output(
        "basins",
        "the equilibrium that each start on a grid has reached by t_end, and their shares",
        (
            *equilibria(who).variables,
            *each(who, "start_{}", "{} at the start", "start_{}"),
            Variable("basin", "index of the equilibrium reached", dims=grid),
            Variable("basin_share", "share of starts that reach it", dims=("equilibrium",)),
            Variable("coexistence_share", "share of starts that settle with every species"),
            Variable("unsettled_share", "share of starts that have reached no equilibrium"),
        ),
        (
            Parameter("resolution", default, "starts along each axis", at_least=1, at_most=most),
            *_extents(who),
        ),
    )


def nullclines(who: Who) -> Output:
    prey = _prey(who)
    grid = tuple(f"grid_{letter}" for letter in prey)
    trace = Variable("nullcline_trace", "trace of the Jacobian at a coexistence here", dims=grid)
    default, most = (201, 1_000_000) if len(prey) == 1 else (41, 2000)
    return Output(
        "nullclines",
        "the number of predators at which each species is steady, against the prey",
        (
            *each(prey, "grid_{}", "{}", "grid_{}"),
            *(
                Variable(
                    f"nullcline_{letter}", f"predators for steady {name}", symbol="P", dims=grid
                )
                for letter, name in who.items()
            ),
            *([trace] if len(prey) == 1 else []),
        ),
        (
            Parameter("samples", default, "values along each axis", at_least=2, at_most=most),
            *_extents(prey),
        ),
    )
