"""The options that a kernel is compiled for. Each unused one then costs nothing."""

from dataclasses import dataclass

from herdlab.lattice import world
from herdlab.lattice.constants import Constants
from herdlab.lattice.setup import Setup


@dataclass(frozen=True)
class Variant(Constants):
    width: int
    species: int
    degree: int
    meets_self: bool
    square: bool
    well_mixed: bool
    linked: bool  # Neighbours come from a table, not from arithmetic.
    imitate_best: bool
    sifts: bool  # Many draws are too high for any lane to act on.
    either_copies: bool
    takes_turns: bool
    noisy: bool  # Some lane has mutation or mobility.
    patchy: bool
    paired: bool


def variant_of(setup: Setup, width: int) -> Variant:
    best, well_mixed = setup.rule == "imitate_best", setup.geometry == "well_mixed"
    return Variant(
        width=width,
        species=setup.species,
        degree=setup.degrees[1],
        meets_self=setup.meets_self,
        square=setup.square,
        well_mixed=well_mixed,
        linked=best or not (well_mixed or world.is_torus(setup)),
        imitate_best=best,
        sifts=setup.rule == "proportional",
        either_copies=setup.copier == "either",
        takes_turns=setup.takes_turns,
        noisy=setup.noisy,
        patchy=setup.patch_share > 0,
        paired=setup.paired,
    )
