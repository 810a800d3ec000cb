"""What a game on the lattice reports."""

from herdlab.definition import Output, Parameter, Variable
from herdlab.lattice import descriptions
from herdlab.lattice.categories import PHASES, SITE_STATES
from herdlab.models.bimatrix.game import Game


def _shares(game: Game) -> list[tuple[str, str, str]]:
    """Name, meaning and symbol of x, y and the four site densities."""
    densities = [(f"rho_{s}", f"density of {s} sites", rf"\rho_{{{s}}}") for s in SITE_STATES]
    return [("x", game.x, "x"), ("y", game.y, "y"), *densities]


def variables(game: Game) -> tuple[Variable, ...]:
    return (
        *(Variable(name, meaning, symbol=symbol) for name, meaning, symbol in _shares(game)[:2]),
        Variable("phase", "phase", categories=PHASES),
        descriptions.ABSORPTION_TIME,
    )


def outputs(game: Game) -> tuple[Output, ...]:
    shares = _shares(game)
    densities = Output(
        "densities",
        "the four site densities, and variances in time, over the second half",
        (
            *(Variable(name, meaning, symbol=symbol) for name, meaning, symbol in shares[2:]),
            *(
                Variable(
                    f"{name}_variance", "variance in time", symbol=rf"\mathrm{{Var}}\,{symbol}"
                )
                for name, _, symbol in shares
            ),
        ),
    )
    time_series = descriptions.time_series(
        "x, y and the site densities against time",
        *(Variable(f"{n}_t", meaning, symbol=s, dims=("time",)) for n, meaning, s in shares),
    )
    by_state = ("site_state",)
    structure = Output(
        "structure",
        "correlation length and clusters, as means over the second half",
        (
            Variable("correlation_length", "correlation length", units="sites", symbol=r"\xi"),
            Variable(
                "mean_cluster_size", "mean cluster size", units="sites", symbol="s", dims=by_state
            ),
            Variable("largest_cluster", "share of the largest cluster", symbol="P", dims=by_state),
            Variable(
                "spanning_probability",
                "chance that a cluster wraps round",
                symbol=r"\Pi",
                dims=by_state,
            ),
            Variable(
                "cluster_size", "smallest size of a bin", units="sites", dims=("cluster_size",)
            ),
            Variable("cluster_count", "clusters in a bin", dims=("site_state", "cluster_size")),
        ),
        (Parameter("samples", 8, "lattices to measure", at_least=1, at_most=10_000),),
    )
    convergence = Output(
        "convergence",
        "the errors of one run's x and y, and whether it had stopped drifting",
        (
            *(
                Variable(f"{n}_error", f"standard error of {n} in time", symbol=rf"\sigma_{s}")
                for n, _, s in shares[:2]
            ),
            descriptions.SETTLED,
        ),
    )
    return densities, time_series, descriptions.snapshots(SITE_STATES), structure, convergence
