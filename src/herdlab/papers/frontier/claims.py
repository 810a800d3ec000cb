"""What the report says of each question. No author claimed any of it."""

from collections.abc import Iterator

from herdlab.papers.frontier import critical, noise, patches, rewiring, size
from herdlab.report.verdict import Remark

_A_CHANGE = (
    "A change counts if it exceeds two standard errors and a step of the grid, at every size, "
    "and at half the time too, and has not shrunk since then by more than two steps."
)


def _remarks(prefix: str) -> Iterator[Remark]:
    """For the studies whose names start with `prefix`."""
    yield Remark(
        source="Size and time",
        says="The share of the mean field's region that coexists. It has levelled off if the last "
        f"doubling of time took at most {size.LEVEL} percentage points.",
        studies=(f"{prefix}_size",),
        check=size.growth,
    )
    yield Remark(
        source="Large lattices",
        says=r"Whether that share has reached its limit for $L \to \infty$.",
        studies=(f"{prefix}_size",),
        check=size.limit,
    )
    yield Remark(
        source="The critical point",
        says=r"The $\alpha$ above which sites other than 11 no longer die out.",
        studies=(f"{prefix}_critical",),
        check=critical.place,
    )
    yield Remark(
        source="Directed percolation",
        says=f"Whether the exponents are those of directed percolation, {critical.DP_DELTA} for "
        f"the decay and {critical.DP_BETA} for the stationary density.",
        studies=(f"{prefix}_critical",),
        check=critical.exponents,
    )
    for source, names in (
        ("The Fermi rule", ("fermi", "mobility")),
        ("Mutation", ("mutation", "mobility")),
        ("Mobility", ("mobility",)),
    ):
        yield Remark(
            source=source,
            says=f"The share of the mean field's region that coexists. {_A_CHANGE}",
            studies=tuple(f"{prefix}_{name}" for name in names),
            check=noise.effect,
            figure="noise",
        )
    yield Remark(
        source="Global oscillations",
        says=r"For each share $Q$ of long-range links, the $\alpha$ beyond which the variance of "
        "$x$ falls more slowly than $1/L$.",
        studies=(f"{prefix}_rewiring",),
        check=rewiring.onset,
    )
    yield Remark(
        source="Extinction",
        says=r"The least $\alpha$ at which most runs lose a strategy. That is not oscillation.",
        studies=(f"{prefix}_rewiring",),
        check=rewiring.extinction,
    )
    for name, letter in (("beta", "β"), ("alpha", "α")):
        yield Remark(
            source=f"Patches that differ in {letter}",
            says=rf"The range of the landscape's mean $\{name}$ that coexists. {_A_CHANGE}",
            studies=(f"{prefix}_patchy_{name}",),
            check=patches.effect,
            figure="patches",
        )


CLAIMS = (
    *_remarks("frontier"),
    Remark(
        source="A larger lattice",
        says="Whether the oscillation keeps its amplitude on a larger lattice, in a longer run.",
        studies=("frontier_rewiring", "frontier_rewiring_400"),
        check=rewiring.confirmation,
    ),
    *_remarks("cluster"),
)
