"""Decides the claims of a paper from the datasets of a run."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import xarray as xr

from herdlab.report.papers import Paper
from herdlab.report.verdict import Claim, Finding, Verdict
from herdlab.study.errors import shortened


@dataclass(frozen=True)
class Ruling:
    claim: Claim
    finding: Finding
    failed: bool = False

    @property
    def label(self) -> str:
        # A larger run would not mend a check that raises.
        return "not decided" if self.failed else self.finding.verdict.value


@dataclass(frozen=True)
class Review:
    """Of the run's studies that bear this paper's names, `altered` have other settings."""

    citation: str
    rulings: list[Ruling]
    studies: list[str]
    reduced: list[str]
    altered: list[str]

    def count(self, verdict: Verdict) -> int:
        return sum(ruling.finding.verdict is verdict for ruling in self.rulings)

    @property
    def errata(self) -> list[Ruling]:
        return [ruling for ruling in self.rulings if ruling.claim.erratum]


def review(paper: Paper, candidates: Iterable[Claim], data: Mapping[str, xr.Dataset]) -> Review:
    """A claim is checked only on the very studies that it was written for."""
    recipes = {name: data[name].attrs["study"] for name in data if name in paper.full}
    genuine = [name for name, recipe in recipes.items() if paper.made(name, recipe)]
    return Review(
        citation=paper.citation,
        rulings=[_ruling(c, data) for c in candidates if set(c.studies) <= set(genuine)],
        studies=genuine,
        reduced=[name for name in genuine if paper.is_reduced(name, recipes[name])],
        altered=[name for name in recipes if name not in genuine],
    )


def _ruling(claim: Claim, data: Mapping[str, xr.Dataset]) -> Ruling:
    try:
        return Ruling(claim, claim.check(*(data[name] for name in claim.studies)))
    except Exception as error:
        reason = f"The check failed. {type(error).__name__}: {shortened(str(error), 300)}"
        return Ruling(claim, Finding(reason, Verdict.UNDECIDED), failed=True)
