"""The shipped study files, which say what data each paper's claims were written for."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from herdlab.study import reader
from herdlab.study.load import load

_CITATION = re.compile(r"# (.+? \(\d{4}\)|.+)")


@dataclass(frozen=True)
class Paper:
    """`full` and `reduced` hold each study's recipe, as `data.nc` records it."""

    citation: str
    full: Mapping[str, str]
    reduced: Mapping[str, str]

    def made(self, study: str, recipe: str) -> bool:
        return recipe in (self.full.get(study), self.reduced.get(study))

    def is_reduced(self, study: str, recipe: str) -> bool:
        return recipe == self.reduced.get(study) != self.full.get(study)


def citation(file: Path) -> str:
    """The authors and year with which a study file opens, or else its whole first comment."""
    opening = _CITATION.match(file.read_text("utf-8"))
    return opening[1] if opening else file.stem


def papers_naming(studies: Collection[str], files: Iterable[Path]) -> list[Paper]:
    """The papers that have a study with one of these names."""
    return [
        Paper(citation(file), _recipes(file, quick=False), _recipes(file, quick=True))
        for file in files
        if any(name in studies for name in reader.read(file).content["studies"])
    ]


def _recipes(file: Path, quick: bool) -> dict[str, str]:
    return {name: study.recipe_text for name, study in load([file], quick).items()}
