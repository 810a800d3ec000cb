"""The categories of the analysis, in the order of their codes."""

STABILITIES = ("stable", "saddle", "unstable", "degenerate")
BIFURCATIONS = ("fold", "hopf", "transcritical", "pitchfork")
CRITICALITIES = ("supercritical", "subcritical", "degenerate")
CYCLE_BIFURCATIONS = (
    "hopf",
    "fold",
    "period_doubling",
    "torus",
    "transcritical",
    "homoclinic",
    "lost",
)
SPECIAL_POINTS = ("cusp", "bogdanov_takens", "bautin")
# With more variables, their sets would outnumber the codes of a category.
MOST_NAMED_VARIABLES = 6


def equilibrium_kinds(variables: tuple[str, ...]) -> tuple[str, ...]:
    """By the variables that are not 0. The first is the lowest bit of the code."""
    if len(variables) > MOST_NAMED_VARIABLES:
        return ("E_0", "E_some", "E_all")
    joint = "" if all(len(name) == 1 for name in variables) else "+"
    return tuple(
        "E_" + (joint.join(name for i, name in enumerate(variables) if code >> i & 1) or "0")
        for code in range(2 ** len(variables))
    )
