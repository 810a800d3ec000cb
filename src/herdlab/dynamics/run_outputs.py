"""What a run of any system takes and stores. `who` describes each variable, by its name."""

from collections.abc import Collection, Mapping

from herdlab.definition import Output, Parameter, Variable
from herdlab.expressions import symbol

Who = Mapping[str, str]

ATTRACTORS = ("equilibrium", "cycle", "chaos", "unsettled")
FAILURES = ("none", "blow_up", "step_limit")
RUN = (
    Parameter(
        "t_end", 200.0, "length of the run", symbol=r"t_\mathrm{end}", at_least=0, at_most=1e12
    ),
    Parameter(
        "tolerance", 1e-9, "relative error allowed in one step", at_least=1e-13, at_most=1e-3
    ),
)
SOLVED = Variable("solved", "whether all that was asked for could be computed", boolean=True)


def start_name(variable: str, variables: Collection[str]) -> str:
    """x starts at x0, but x1 at x1_0 if x10 is a variable too."""
    return f"{variable}_0" if f"{variable}0" in variables else f"{variable}0"


def each(who: Who, name: str, meaning: str, *dims: str) -> tuple[Variable, ...]:
    """One result a variable. `{}` stands for its name, or in `meaning` for its description."""
    return tuple(
        Variable(
            name.format(variable),
            meaning.format(description),
            symbol=symbol(variable),
            dims=tuple(dim.format(variable) for dim in dims),
        )
        for variable, description in who.items()
    )


def trajectory(who: Who) -> Output:
    return Output(
        "trajectory",
        "the populations at evenly spaced times from 0 to t_end",
        (Variable("time", "time", symbol="t", dims=("time",)), *each(who, "{}_t", "{}", "time")),
        (Parameter("samples", 201, "number of times", at_least=2, at_most=1_000_000),),
    )


def attractor(who: Who) -> Output:
    return Output(
        "attractor",
        "what the start has reached by t_end",
        (
            Variable("attractor_kind", "attractor", categories=ATTRACTORS),
            Variable("period", "period of the cycle", symbol="T"),
            Variable("lyapunov", "largest Lyapunov exponent", symbol=r"\lambda_1"),
            *each(who, "{}_min", "least {}"),
            *each(who, "{}_max", "most {}"),
            *each(who, "{}_mean", "mean {}"),
        ),
    )
