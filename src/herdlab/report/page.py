"""The report: one page that needs no other file, no network and no script."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from herdlab.report.review import Review
from herdlab.report.sections import Section, evidence
from herdlab.report.verdict import Verdict


def page(sections: Sequence[Section], reviews: Sequence[Review]) -> Iterator[str]:
    """The page in pieces, so that only one image is in memory at a time."""
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    paper_of = {name: review.citation for review in reviews for name in review.studies}
    contents: dict[str, list[Section]] = {}
    for section in sections:
        contents.setdefault(paper_of.get(section.name, ""), []).append(section)
    return environment.get_template("page.html.jinja").generate(
        sections=sections,
        reviews=[review for review in reviews if review.rulings],
        reduced=[name for review in reviews for name in review.reduced],
        altered=[review for review in reviews if review.altered],
        paper_of=paper_of,
        contents=contents,
        verdicts=list(Verdict),
        evidence=evidence,
    )
