"""Groups the studies by paper, and sets each entry beside its figure."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from herdlab.report.review import Review, Ruling
from herdlab.report.sections import Picture, Section
from herdlab.report.verdict import Entry

_CITED_FIGURES = re.compile(r"Fig(?:ure)?s? ([A-Z]?)(\d+(?:(?:–|, | and )\d+)*)")


@dataclass(frozen=True)
class Chapter:
    """The studies of one paper or, with no review, the user's own."""

    number: int
    sections: list[Section]
    review: Review | None

    @property
    def pictures(self) -> list[Picture]:
        return [picture for section in self.sections for picture in section.pictures]

    def anchor_of(self, ruling: Ruling) -> str:
        assert self.review
        return f"entry-{self.number}-{self.review.rulings.index(ruling) + 1}"

    def beside(self, place: Picture | Section) -> list[Ruling]:
        rulings = self.review.rulings if self.review else []
        return [ruling for ruling in rulings if self._place(ruling.entry) is place]

    def _place(self, entry: Entry) -> Picture | Section:
        cited = (rf"(?i)fig(ure)?_?{number}(?!\d).*" for number in figure_numbers(entry.source))
        by_name = {section.name: section for section in self.sections}
        if entry.figure in by_name:
            return by_name[entry.figure]
        own = [picture for name in entry.studies for picture in by_name[name].pictures]
        for pattern in (re.escape(entry.figure), *cited):
            for picture in (*own, *self.pictures):
                if re.fullmatch(pattern, picture.name):
                    return picture
        return own[0] if own else by_name[entry.studies[0]]


def chapters(sections: Sequence[Section], reviews: Sequence[Review]) -> list[Chapter]:
    groups: list[tuple[list[Section], Review | None]] = [
        ([section for section in sections if section.name in review.studies], review)
        for review in reviews
    ]
    shipped = {name for review in reviews for name in review.studies}
    groups.append(([section for section in sections if section.name not in shipped], None))
    filled = (group for group in groups if group[0])
    return [Chapter(number, *group) for number, group in enumerate(filled, 1)]


def figure_numbers(source: str) -> Iterator[str]:
    """Such as 5, 6 and 7 for "Abstract, Figures 5–7"."""
    for appendix, listed in _CITED_FIGURES.findall(source):
        for first, last in re.findall(r"(\d+)(?:–(\d+))?", listed):
            yield from (f"{appendix}{n}" for n in range(int(first), int(last or first) + 1))
