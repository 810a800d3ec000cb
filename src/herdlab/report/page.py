"""The report: one page that needs no other file, no network and no script."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from herdlab.report.chapters import chapters
from herdlab.report.mathml import formula, typeset
from herdlab.report.review import Review
from herdlab.report.sections import Section
from herdlab.report.verdict import Verdict

# With fewer figures the first screen shows them anyway.
_LEAST_GALLERY = 3


def page(sections: Sequence[Section], reviews: Sequence[Review]) -> Iterator[str]:
    """The page in pieces, so that only one image is in memory at a time."""
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"formula": formula, "typeset": typeset}
    environment.globals["Verdict"] = Verdict
    reduced = {section.name for section in sections if section.reduced}
    return environment.get_template("page.html.jinja").generate(
        sections=sections,
        chapters=chapters(sections, reviews),
        reduced=reduced.union(*(review.reduced for review in reviews)),
        altered=[review for review in reviews if review.altered],
        gallery=sum(len(section.pictures) for section in sections) >= _LEAST_GALLERY,
    )
