"""Which path runs a batch, and at what cost. All give the same numbers.

| Path | Runs | For |
|---|---|---|
| lanes | Up to 64 lattices of one seed at once | Two strategies, imitation, small equal degrees |
| codes | One lattice after another | Pair rules or logit, if a player's surroundings fit a byte |
| sums | The same | Pair rules, on any graph |
| general | The same | Everything |
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from herdlab.lattice.options import FERMI, IMITATE_BEST, LOGIT, RULES
from herdlab.lattice.setup import Setup

WIDTHS = (16, 32, 64)
# Tables of so few codes are always worth their making; larger ones if a run has enough attempts.
_FEW_CODES, _ATTEMPTS_AN_ENTRY, _MOST_ENTRIES = 40, 30, 2**22


@dataclass(frozen=True, kw_only=True)
class Job:
    """What decides the path and the cost of a lattice. Each field is a number or an array."""

    sites: Any
    steps: Any
    species: Any
    strategies: Any  # Of the species with the most.
    rule: Any
    degree: Any  # The mean.
    meets_self: Any
    torus: Any
    well_mixed: Any
    graph: Any = False
    synchronous: Any = False
    takes_turns: Any = False
    noisy: Any = False
    patchy: Any = False
    random_world: Any = False  # Each seed has links or a landscape of its own.

    @property
    def codes(self) -> Any:
        radix = self.degree + 1.0 + self.meets_self
        return (1 + self.patchy) * self.strategies * radix ** (self.strategies - 1)

    @property
    def fits_lanes(self) -> Any:
        apart = self.graph | self.synchronous | (self.well_mixed & (self.species == 1))
        small = (self.strategies == 2) & (self.degree <= 8)
        return small & (self.rule <= IMITATE_BEST) & np.logical_not(apart)

    @property
    def fits_sums(self) -> Any:
        return (self.rule <= FERMI) & np.logical_not(
            self.synchronous | self.well_mixed | self.patchy
        )

    @property
    def fits_codes(self) -> Any:
        binary = (self.rule <= FERMI) | ((self.rule == LOGIT) & (self.strategies == 2))
        apart = self.graph | self.synchronous | self.well_mixed
        return binary & (self.codes <= 256) & np.logical_not(apart)

    def nanoseconds_in_lanes(self, lanes: Any) -> Any:
        """For a site and an MCS, in all lanes. Infinite if the lanes cannot run it."""
        kernel = np.searchsorted(WIDTHS, lanes).clip(max=len(WIDTHS) - 1)
        time = np.take((7.0, 7.5, 10.0), kernel) * (0.2 + 0.4 * self.species)
        time += 3 * _doublings(self.sites * np.take(WIDTHS, kernel) * self.species / 8)
        linked = np.logical_not(self.torus) | (self.rule == IMITATE_BEST)
        time *= np.take((1, 1.3, 5), self.rule, mode="clip") * (1 + 0.6 * linked + 0.5 * self.noisy)
        return np.where(self.fits_lanes, time * (1 + self.takes_turns), np.inf)

    def nanoseconds_alone(self) -> Any:
        """For a site and an MCS, in one lattice."""
        met = self.degree + 1
        changes = 0.1 * met * self.strategies
        deciding = (10, 12, 8 + met, 15 * self.strategies, 8 * met, 3 * met * np.log2(self.sites))
        general = np.choose(self.rule, deciding) + 15 * self.well_mixed + changes
        time = np.select([self.fits_codes, self.fits_sums], [0.5, 1.5 + 0.3 * met], general)
        drawing = 2.5 + self.noisy + np.logical_not(self.torus)
        drawing += 2 * _doublings(self.bytes_alone())
        return drawing * (1 + self.takes_turns) + time * self.species

    def bytes_alone(self) -> Any:
        """The work arrays of the lattice at hand."""
        links = np.where(self.torus & self.fits_codes, 0, 4 * (self.degree + 1))
        further = 8 * self.synchronous + 40 * (self.rule == RULES.index("birth_death"))
        player = np.select(
            [self.fits_codes, self.fits_sums], [2, 9], 9 + 4 * self.strategies + further
        )
        return self.sites * (links + self.species * player)


def _doublings(size: Any) -> Any:
    """By which so many bytes outgrow the second-level cache."""
    return np.log2(np.maximum(size / 2**20, 1))


def job_of(setup: Setup) -> Job:
    graph = setup.edges is not None
    return Job(
        sites=setup.site_count,
        steps=setup.steps,
        species=setup.species,
        strategies=max(setup.strategies),
        rule=RULES.index(setup.rule),
        degree=setup.degrees[1] if setup.edges is None else setup.edges.size / setup.L,
        meets_self=setup.meets_self,
        torus=setup.geometry == "von_neumann" and not setup.rewiring,
        well_mixed=setup.geometry == "well_mixed",
        graph=graph,
        synchronous=setup.update == "synchronous",
        takes_turns=setup.takes_turns,
        noisy=setup.noisy,
        patchy=setup.patch_share > 0,
    )


def lane_width(setup: Setup, lattices: int) -> int:
    """Of the lanes for so many lattices, or 0 if they are better run one after another."""
    job = job_of(setup)
    if lattices > WIDTHS[-1] or (setup.seeds != setup.seeds[0]).any():
        return 0
    if job.nanoseconds_in_lanes(lattices) > lattices * job.nanoseconds_alone():
        return 0
    return next(width for width in WIDTHS if width >= lattices)


def serial_path(setup: Setup, games: int) -> str:
    job = job_of(setup)
    entries, attempts = games * job.species * job.codes**2, setup.lanes * job.sites * job.steps
    pays = job.codes <= _FEW_CODES or entries * _ATTEMPTS_AN_ENTRY < attempts
    if job.fits_codes and pays and entries <= _MOST_ENTRIES:
        return "codes"
    return "sums" if job.fits_sums else "general"
