"""Eq. 7: what the reading of P_max does to the paper's numbers."""

import xarray as xr

from herdlab.papers.cazaubiel_2017.claims.measured import over_runs
from herdlab.papers.cazaubiel_2017.measures import sections
from herdlab.papers.cazaubiel_2017.measures.relaxation import plateau
from herdlab.report.verdict import Ambiguity, Finding, Verdict
from herdlab.storage.provenance import parameter


def _readings(others: xr.Dataset, section: xr.Dataset, relaxation: xr.Dataset) -> Finding:
    texts, resolved = [], True
    for name, reading in sections.readings(others, section, relaxation).items():
        level = over_runs(plateau(reading.on_transition))
        alpha = over_runs(sections.least_herding(reading.section))
        L = int(parameter(reading.section, "L"))
        resolved &= L >= 200
        texts.append(f"With {name}: plateau {level:.3f}, least y at α = {alpha:.3f} (L = {L})")
    return Finding(". ".join(texts), None if resolved else Verdict.UNDECIDED)


CLAIMS = (
    Ambiguity(
        source="Eq. 7",
        quote="the maximum value of the accumulated payoff of the predators for the chosen "
        "parameters",
        says="Read literally, P_max is five times a species' largest payoff (max). It scales a "
        "difference, so it could be five times their range (spread). For the prey it is given only "
        "by analogy, and could be five times their gain with no predators (5F). The choice sets "
        "how fast predators change beside prey. The paper prints a plateau at 0.26 and the least y "
        "at α ≈ 0.59.",
        studies=("cazaubiel_readings", "cazaubiel_alpha", "cazaubiel_relaxation"),
        check=_readings,
        figure="normalisations",
    ),
)
