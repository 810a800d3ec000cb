"""From study files to checked studies."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from herdlab.study import limits, reader
from herdlab.study.errors import Key, StudyError, unknown
from herdlab.study.names import check_names
from herdlab.study.resolve import resolve
from herdlab.study.resolved import Study
from herdlab.study.schema import StudyFile, validated
from herdlab.study.section import count_points, section_of

_SHAPE = "a study file starts with 'studies:', then a name for each study, then its keys"


def load(paths: Iterable[Path], quick: bool = False) -> dict[str, Study]:
    studies: dict[str, Study] = {}
    for path in paths:
        document = reader.read(path)
        try:
            studies |= _studies_of(document, taken=list(studies), quick=quick)
        except StudyError as error:
            raise document.located(error) from None
    return studies


def _studies_of(document: reader.Document, taken: list[str], quick: bool) -> dict[str, Study]:
    content = document.content
    if not isinstance(content, dict) or "model" in content:
        raise StudyError(f"has no 'studies'; {_SHAPE}")
    sections = validated(StudyFile, content, ()).studies
    if not sections or isinstance(sections.get("model"), str):
        raise StudyError(f"has no named study; {_SHAPE}", ("studies",))
    check_names((name, ("studies", name)) for name in (*taken, *sections))
    _check_size(sections, quick)
    studies: dict[str, Study] = {}
    for name, section in sections.items():
        studies[name] = resolve(name, section, ("studies", name), document.path.parent, quick)
        # Only now is the length of a table known.
        _check_total(sum(study.point_count for study in studies.values()), ("studies", name))
    for name, study in studies.items():
        for index, figure in enumerate(study.figures):
            for other in figure["others"]:
                if other not in studies:
                    key = ("studies", name, "figures", index, "with")
                    raise StudyError(unknown("study", other, studies), key)
    return studies


def _check_size(sections: dict[str, Any], quick: bool) -> None:
    if len(sections) > limits.STUDIES:
        problem = f"has more than the limit of {limits.STUDIES:,} studies; use 'cases' or 'sweep'"
        raise StudyError(problem, ("studies",))
    total = 0
    for name, given in sections.items():
        key = ("studies", name)
        total += count_points(section_of(given, key, quick), key)
        _check_total(total, key)


def _check_total(points: int, key: Key) -> None:
    if points > limits.POINTS:
        problem = f"takes the file past the limit of {limits.POINTS:,} points; split the file"
        raise StudyError(problem, key)
