"""The analyses that a study's own equations offer, and what they need."""

from collections.abc import Iterator

from herdlab.definition import Columns, Constraint, Output, Parameter, Requests, Variable
from herdlab.dynamics import analysis_checks, analysis_outputs
from herdlab.dynamics.analysis_outputs import CRITICALITY, adding
from herdlab.dynamics.names import equilibrium_kinds
from herdlab.dynamics.run_outputs import Who
from herdlab.models.failures import failures
from herdlab.typed import Values

_COMPLETE = Variable(
    "equilibria_complete", "whether it is proven that none in bounds is missed", boolean=True
)


def outputs(who: Who, along: tuple[Parameter, ...]) -> Iterator[Output]:
    kinds = equilibrium_kinds(tuple(who))
    yield adding(analysis_outputs.equilibria(who, kinds), _COMPLETE)
    yield adding(analysis_outputs.basins(who, kinds), _COMPLETE)
    yield analysis_outputs.nullclines(who)
    if along:
        first = along[0].name
        yield adding(analysis_outputs.branches(who, kinds, along, first), CRITICALITY, _COMPLETE)
        yield adding(analysis_outputs.cycles(who, kinds, along, first), _COMPLETE)
    if len(along) > 1:
        yield adding(analysis_outputs.boundaries(who, along), _COMPLETE)


def constraints(values: Values, along: tuple[Parameter, ...]) -> Iterator[Constraint]:
    if unbounded := [name for name in values["equations"] if name not in values.get("bounds", {})]:
        example = ", ".join(f"{name}: [0, 10]" for name in unbounded)
        for output in analysis_checks.ANALYSES:
            yield _refusal(output, f"a box to search for {output}, as in bounds: {{{example}}}")
    yield from analysis_checks.constraints(along)
    yield Constraint(
        ("boundaries",),
        "another name for a parameter called 'kind' or 'criticality', since boundary_kind and "
        "boundary_criticality are taken",
        lambda _, requests: (
            not {"kind", "criticality"} & {*requests.get("boundaries", {}).get("ranges", ())}
        ),
    )


def _refusal(output: str, requirement: str) -> Constraint:
    return Constraint((output,), requirement, lambda _, requests: output not in requests)


def notices(points: Columns, requests: Requests) -> Iterator[str]:
    if "equilibria_complete" in points:
        yield from failures(
            points["equilibria_complete"] == 0,
            "the search could not rule out more, as right at a bifurcation, on a whole line of "
            "them, near a pole, or with many variables; `equilibria_complete` marks where, and "
            "narrower bounds help",
            "may lack equilibria",
        )
    yield from failures(
        (points["failure"] == 0) & (points["solved"] == 0),
        "an analysis did not finish, because a curve was lost or a start of the basins blew up; "
        "`solved` marks where, and what was found is kept, so narrow the range or the bounds",
    )
