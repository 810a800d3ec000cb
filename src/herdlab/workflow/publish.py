"""The job that writes the report."""

from contextlib import ExitStack
from pathlib import Path

import xarray as xr

from herdlab.papers.entries import every_entry
from herdlab.report.page import page
from herdlab.report.papers import papers_naming
from herdlab.report.review import review
from herdlab.report.sections import section
from herdlab.storage.atomic import replacing, write_text
from herdlab.workflow.job import Job
from herdlab.workflow.layout import WORKFLOW, paper_files


def reviewed_files() -> list[Path]:
    """The shipped study files that a report may have entries for."""
    folders = (WORKFLOW / "config" / name for name in ("validation", "frontier"))
    return [*paper_files(), *(file for each in folders for file in sorted(each.rglob("*.yaml")))]


def write_report(job: Job) -> None:
    """Also prints the verdicts, one a line, for the job's log."""
    layout, names = job.layout, list(job.plan.studies)
    papers = papers_naming(names, reviewed_files())
    with ExitStack() as stack:
        data = {
            name: stack.enter_context(xr.open_dataset(layout.data(name), engine="netcdf4"))
            for name in names
        }
        sections = [section(job.study(name), data[name], layout.root) for name in names]
        reviews = [review(paper, every_entry(), data) for paper in papers]
    noticed: dict[str, list[str]] = {}
    for name, part in zip(names, sections, strict=True):
        for notice in part.notices:
            noticed.setdefault(notice, []).append(name)
    with replacing(layout.report) as partial, partial.open("w", encoding="utf-8") as file:
        file.writelines(page(sections, reviews))
        job.stop_if_orphaned()
    write_text(layout.notices, "".join(f"{', '.join(of)}: {n}\n" for n, of in noticed.items()))
    write_text(layout.published, job.plan.report_digest)
    for each in reviews:
        for ruling in each.rulings:
            print(
                ruling.label, each.citation, ruling.entry.source, ruling.finding.measured, sep="\t"
            )
