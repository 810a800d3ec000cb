"""The options that a kernel is compiled for. Each unused one then costs nothing."""

from dataclasses import astuple, dataclass

from herdlab.lattice.setup import Setup

WIDTHS = (1, 16, 32, 64)
# Beyond this a lattice no longer fits the second-level cache of common CPUs.
_CACHED_BYTES = 2**19


@dataclass(frozen=True)
class Variant:
    width: int
    degree: int
    well_mixed: bool
    linked: bool  # Neighbours come from a table, not from arithmetic.
    imitate_best: bool
    either_copies: bool
    independent_sites: bool
    noisy: bool  # Some lane has mutation or mobility.
    patchy: bool

    @property
    def name(self) -> str:
        return "variant_" + "_".join(str(int(option)) for option in astuple(self))


def width_for(lanes: int) -> int:
    return next(width for width in WIDTHS if width >= lanes)


def variant_of(setup: Setup, lanes: int) -> Variant:
    best = setup.rule == "imitate_best"
    return Variant(
        width=width_for(lanes),
        degree=setup.degree,
        well_mixed=setup.neighbourhood == "well_mixed",
        linked=best or setup.degree != 4 or setup.rewiring > 0,
        imitate_best=best,
        either_copies=setup.copier == "either",
        independent_sites=setup.sites == "independent",
        noisy=bool(setup.mutation.any() or setup.mobility.any()),
        patchy=setup.patch_share > 0,
    )


def needs_prefetch(lattice_bytes: int) -> bool:
    return lattice_bytes > _CACHED_BYTES
