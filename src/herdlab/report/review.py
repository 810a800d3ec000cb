"""Decides a paper's entries from the datasets of a run."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import xarray as xr

from herdlab.report.papers import Paper
from herdlab.report.verdict import Claim, Entry, Finding, Reference, Verdict
from herdlab.study.errors import shortened

_OF_A_REFERENCE = {Verdict.REPRODUCED: "agrees", Verdict.DIFFERS: "disagrees"}


@dataclass(frozen=True)
class Ruling:
    entry: Entry
    finding: Finding
    failed: bool = False

    @property
    def label(self) -> str:
        verdict = self.finding.verdict
        # A larger run would not mend a check that raises.
        if self.failed:
            return "not decided"
        if verdict is None:
            return self.entry.kind
        if isinstance(self.entry, Reference):
            return _OF_A_REFERENCE.get(verdict, verdict.value)
        return verdict.value

    @property
    def differs(self) -> bool:
        return self.finding.verdict is Verdict.DIFFERS


@dataclass(frozen=True)
class Review:
    """Of the run's studies that bear this paper's names, `altered` have other settings."""

    citation: str
    rulings: list[Ruling]
    studies: list[str]
    reduced: list[str]
    altered: list[str]

    def of_kind(self, kind: str) -> list[Ruling]:
        return [ruling for ruling in self.rulings if ruling.entry.kind == kind]

    def count(self, kind: str, verdict: Verdict) -> int:
        return sum(ruling.finding.verdict is verdict for ruling in self.of_kind(kind))


def review(paper: Paper, candidates: Iterable[Entry], data: Mapping[str, xr.Dataset]) -> Review:
    """An entry is checked only on the very studies that it was written for."""
    recipes = {name: data[name].attrs["study"] for name in data if name in paper.full}
    genuine = [name for name, recipe in recipes.items() if paper.made(name, recipe)]
    entries = list(candidates)
    read = {name for entry in entries for name in entry.studies}
    return Review(
        citation=paper.citation,
        rulings=[ruling(e, data) for e in entries if set(e.studies) <= set(genuine)],
        studies=genuine,
        reduced=[name for name in genuine if paper.is_reduced(name, recipes[name])],
        altered=[name for name in recipes if name not in genuine and name in read],
    )


def ruling(entry: Entry, data: Mapping[str, xr.Dataset]) -> Ruling:
    try:
        finding = entry.check(*(data[name] for name in entry.studies))
        _check_verdict(entry, finding.verdict)
    except Exception as error:
        reason = f"The check failed. {type(error).__name__}: {shortened(str(error), 300)}"
        return Ruling(entry, Finding(reason, Verdict.UNDECIDED), failed=True)
    return Ruling(entry, finding)


def _check_verdict(entry: Entry, verdict: Verdict | None) -> None:
    allowed = set(Verdict) if isinstance(entry, Claim | Reference) else {None, Verdict.UNDECIDED}
    if verdict not in allowed:
        raise ValueError(f"the verdict '{verdict}' does not suit this {entry.kind}")
