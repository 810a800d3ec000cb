"""What the three systems can store. `who` describes each species, by its letter."""

from herdlab.definition import Output, Parameter, Variable
from herdlab.dynamics import analysis_outputs
from herdlab.dynamics.run_outputs import SOLVED, Who, each
from herdlab.models.herd_defence.names import EQUILIBRIUM_KINDS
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


def variables(who: Who) -> tuple[Variable, ...]:
    return (
        *each(who, "{}", "{} at the end"),
        *(
            Variable(f"extinction_time_{letter}", f"time of extinction of the {description}")
            for letter, description in _prey(who).items()
        ),
        SOLVED,
    )


def analyses(who: Who, along: tuple[Parameter, ...]) -> tuple[Output, ...]:
    return (
        analysis_outputs.equilibria(who, EQUILIBRIUM_KINDS),
        analysis_outputs.branches(who, EQUILIBRIUM_KINDS, along, "K"),
        analysis_outputs.basins(who, EQUILIBRIUM_KINDS, *_extents(who)),
        _nullclines(who),
        analysis_outputs.cycles(who, EQUILIBRIUM_KINDS, along, "K"),
        analysis_outputs.boundaries(who, along),
    )


def _nullclines(who: Who) -> Output:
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
