"""The sizes of a lattice, and the combinations of options that have no meaning."""

from typing import Any

import numpy as np

from herdlab.definition import Columns, Constraint, Parameter
from herdlab.lattice import descriptions
from herdlab.lattice.options import BIRTH_DEATH, FERMI, LOGIT, NEIGHBOURHOODS, SQUARE, STARTS
from herdlab.models.matrix_game.graph import MOST_SITES

SIDE = Parameter("L", 100, "side of the lattice", symbol="L", at_least=3, at_most=MOST_SITES)
DEGREE = Parameter(
    "degree", 4, "neighbours in a random regular graph", symbol="k", at_least=2, at_most=4096
)
_MOST_SQUARE_SITES, _MOST_LINK_ENDS = 2**28, 2**30
_POWERS = np.array([power for _, power in NEIGHBOURHOODS.values()])
_PATCH = STARTS.index("patch")


def is_one_of(c: Columns, *neighbourhoods: str) -> Any:
    return np.array([name in neighbourhoods for name in NEIGHBOURHOODS])[c["neighbourhood"]]


def site_count(c: Columns) -> Any:
    return c["L"].astype(float) ** _POWERS[c["neighbourhood"]]


def _regular_graph_exists(c: Columns) -> Any:
    ends = site_count(c) * c["degree"]
    return (c["degree"] < site_count(c)) & (ends % 2 == 0) & (ends <= _MOST_LINK_ENDS)


_ON_A_GRAPH = (
    Constraint(
        ("neighbourhood", "L", "degree"),
        "none of 'neighbourhood', 'L' and 'degree' beside 'graph', which replaces them",
        lambda c, _: (
            (c["neighbourhood"] == 0) & (c["L"] == SIDE.default) & (c["degree"] == DEGREE.default)
        ),
    ),
    Constraint(
        ("start",), "a lattice, not 'graph', to draw a patch on", lambda c, _: c["start"] != _PATCH
    ),
)
_ON_A_LATTICE = (
    Constraint(
        ("L", "neighbourhood"),
        f"at most {MOST_SITES:,} sites, or {_MOST_SQUARE_SITES:,} on the square lattice",
        lambda c, _: (
            site_count(c) <= np.where(is_one_of(c, *SQUARE), _MOST_SQUARE_SITES, MOST_SITES)
        ),
    ),
    Constraint(
        ("L", "neighbourhood"),
        "an even L for a honeycomb to close on itself",
        lambda c, _: ~is_one_of(c, "honeycomb") | (c["L"] % 2 == 0),
    ),
    Constraint(
        ("degree", "neighbourhood"),
        "the neighbourhood random_regular for 'degree' to have a meaning",
        lambda c, _: is_one_of(c, "random_regular") | (c["degree"] == DEGREE.default),
    ),
    Constraint(
        ("degree", "L", "neighbourhood"),
        f"a degree below the L² sites, whose product is even and at most {_MOST_LINK_ENDS:,}",
        lambda c, _: ~is_one_of(c, "random_regular") | _regular_graph_exists(c),
    ),
    Constraint(
        ("start", "neighbourhood"),
        "a lattice, not a random graph, to draw a patch on",
        lambda c, _: ~is_one_of(c, "random_regular") | (c["start"] != _PATCH),
    ),
    Constraint(
        ("rule", "neighbourhood"),
        "fixed neighbours for imitate_best, death_birth and birth_death (random_regular with a "
        "degree of L² - 1 links everyone)",
        lambda c, _: ~is_one_of(c, "well_mixed") | (c["rule"] <= FERMI) | (c["rule"] == LOGIT),
    ),
)
_ONE_BIRTH = Constraint(
    ("update", "rule"),
    "random_sequential updates for birth_death, which has one birth at a time",
    lambda c, _: (c["update"] == 0) | (c["rule"] != BIRTH_DEATH),
)
_ALL_SITES = Constraint(
    ("sites", "update"),
    "shared sites for synchronous updates, in which every site takes part",
    lambda c, _: (c["update"] == 0) | (c["sites"] == 0),
)


def constraints(species: int, on_a_graph: bool) -> tuple[Constraint, ...]:
    return (
        *(_ON_A_GRAPH if on_a_graph else _ON_A_LATTICE),
        _ONE_BIRTH,
        *(_ALL_SITES,) * (species == 2),
        descriptions.SNAPSHOTS_FIT,
    )
