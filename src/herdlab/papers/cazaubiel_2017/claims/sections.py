"""Fig 4: the onset of coexistence, the collapse across sizes and the minimum of y."""

import xarray as xr

from herdlab.papers.cazaubiel_2017.claims.measured import all_near_zero, over_runs, unless_small
from herdlab.papers.cazaubiel_2017.measures import sections
from herdlab.papers.cazaubiel_2017.measures.phases import in_phase, with_fates
from herdlab.report.verdict import Claim, Conclusion, Finding, Verdict, together
from herdlab.storage.provenance import parameter

_ALONG_ALPHA = ("cazaubiel_alpha",)
# A smaller lattice loses coexistence too early to contradict the paper.
_LARGE = 200


def _onset(data: xr.Dataset) -> Finding:
    runs = sections.largest(data)
    coexists = in_phase(runs, "coexistence")
    midpoints = (runs.alpha + runs.alpha.shift(alpha=1)) / 2
    onset = over_runs(midpoints.sel(alpha=coexists.idxmax("alpha")).where(coexists.any("alpha")))
    return Finding(
        f"At L = {int(runs.L)} runs stay mixed from α = {onset:.3f}, give or take half a step of "
        "the grid. That errs low, since a lattice just below the onset is slow to absorb",
        unless_small(onset.near(0.45, 0.02), runs.L >= _LARGE),
    )


def _continuous_onset(data: xr.Dataset) -> Finding:
    shares = sections.settled_shares(data)
    fine, coarse = (sections.widest_gap(shares.isel(alpha=slice(None, None, n))) for n in (1, 4))
    gap, L = over_runs(fine), int(parameter(data, "L"))
    # A steep curve leaves gaps too, but only a jump keeps its size as the grid gets finer.
    persists = over_runs(fine / coarse).above(0.8) == Verdict.REPRODUCED
    return Finding(
        f"At L = {L} the widest gap is {gap:.3f}, and {over_runs(coarse):.3f} on a grid four times "
        "coarser",
        # A small lattice rounds any jump.
        unless_small(gap.below(0.1), persists) if L >= _LARGE else Verdict.UNDECIDED,
    )


def _collapse(data: xr.Dataset) -> Finding:
    shares = with_fates(data)[["x", "y"]].to_dataarray("species")
    differences = shares.isel(L=slice(-1)) - shares.isel(L=-1, drop=True)
    compared = differences.isel(L=slice(-2, None)).sel(alpha=slice(0.46, 0.55))
    largest, agreement = all_near_zero(compared, 0.02)
    beyond = differences.sel(alpha=slice(0.5, None))
    so_far = (abs(beyond) <= 0.05).all("species").cumprod("alpha")
    ends = beyond.alpha.where(so_far, 0.5).max("alpha")
    widening = over_runs(ends.isel(L=-1) - ends.isel(L=0))
    reach = ", ".join(f"{over_runs(ends.sel(L=L)):.2f} at L = {L}" for L in ends.L.values)
    return Finding(
        f"From α = 0.46 to 0.55, L = {' and '.join(map(str, compared.L.values))} differ from "
        f"L = {int(data.L[-1])} by at most {largest:.4f}. A run follows that curve up to "
        f"α = {reach}",
        unless_small(together(agreement, widening.above(0)), data.L[-1] >= _LARGE),
    )


def _minimum_exists(data: xr.Dataset) -> Finding:
    texts, verdicts = [], []
    for L in data.L.values[-2:]:
        y = sections.always_coexisting(data.sel(L=L)).y
        if y.sizes["alpha"] < 3:
            return Finding(f"Too few points coexist at L = {L}", Verdict.UNDECIDED)
        lowest = y.sel(alpha=y.mean("replicate").idxmin("alpha"))
        fall, rise = (over_runs(y.isel(alpha=end) - lowest) for end in (0, -1))
        verdicts.append(unless_small(together(fall.above(0), rise.above(0)), L >= _LARGE))
        texts.append(
            f"At L = {L}, y falls by {fall:.3f} and then rises by {rise:.4f} up to "
            f"α = {float(y.alpha[-1]):g}"
        )
    return Finding(". ".join(texts), together(*verdicts))


def _minimum(data: xr.Dataset) -> Finding:
    runs = sections.largest(data)
    alpha = over_runs(sections.least_herding(runs))
    verdict = alpha.near(0.59, 0.02) if runs.L >= _LARGE else Verdict.UNDECIDED
    return Finding(f"α of the least y, at L = {int(runs.L)}: {alpha:.3f}", verdict)


CLAIMS = (
    Claim(
        source="Fig 4",
        quote=r"occurs at a smaller value of $\alpha$ than predicted in mean-field, "
        r"$\alpha_c \simeq 0.45$",
        says="At β = 0.4 coexistence begins at α ≈ 0.45, and not at 1/2.",
        tolerance="0.02; it takes L of 200 to differ",
        studies=_ALONG_ALPHA,
        check=_onset,
    ),
    Claim(
        source="Fig 4",
        quote="the transition from the 11 phase to the coexistence one is continuous for both "
        "quantities",
        says="Neither x nor y jumps at the onset, where the mean field's y falls by 2/3. A grid "
        "can only bound a jump: by the widest gap among the values at which runs settle.",
        tolerance="No gap reaches 0.1, with L of 200 or more. To differ, a gap must also keep 80% "
        "of its width on a grid four times finer",
        studies=("cazaubiel_onset",),
        check=_continuous_onset,
        figure="fig4",
    ),
    Claim(
        source="Fig 4",
        quote="collapse onto a single curve in this region, and the larger the system is, the "
        "wider the collapsed region becomes",
        says="Just above the onset x and y do not depend on L, and larger lattices agree up to a "
        "larger α.",
        tolerance="The means of the three largest sizes agree within 0.02 from α = 0.46 to 0.55. "
        "The α up to which a run stays within 0.05 of the largest lattice grows with L. It takes L "
        "of 200 to differ",
        studies=_ALONG_ALPHA,
        check=_collapse,
    ),
    Claim(
        source="Fig 4",
        quote=r"instead of a monotonic decay, $y_\infty$ has a minimum",
        says="Within coexistence y falls and then rises with α, on large lattices too.",
        tolerance="Both changes are above zero at the two largest sizes, where every run coexists; "
        "it takes L of 200 to differ",
        studies=_ALONG_ALPHA,
        check=_minimum_exists,
    ),
    Claim(
        source="Fig 4",
        quote=r"a minimum at $\alpha \simeq 0.59$ for $\beta = 0.4$, even in the limit of very "
        "large systems",
        says="The minimum of y lies at α ≈ 0.59.",
        tolerance="0.02, with the literal reading of P_max and L of 200 or more",
        studies=_ALONG_ALPHA,
        check=_minimum,
        conclusion=Conclusion.SURVIVES,
        erratum="The minimum is shallow, and its place depends on how P_max is read. The authors "
        "conclude only from its existence, which the mean field lacks.",
    ),
)
