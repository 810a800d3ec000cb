"""The job that writes the report."""

from contextlib import ExitStack

import xarray as xr

from herdlab.papers.all_claims import every_claim
from herdlab.report.page import page
from herdlab.report.papers import papers_naming
from herdlab.report.review import review
from herdlab.report.sections import section
from herdlab.storage.atomic import replacing
from herdlab.workflow.job import Job
from herdlab.workflow.layout import paper_files


def write_report(job: Job) -> None:
    """Also prints the verdicts, one a line, for the job's log."""
    layout, names = job.layout, list(job.plan.studies)
    papers = papers_naming(names, paper_files())
    with ExitStack() as stack:
        data = {
            name: stack.enter_context(xr.open_dataset(layout.data(name), engine="netcdf4"))
            for name in names
        }
        sections = [section(job.study(name), data[name], layout.root) for name in names]
        reviews = [review(paper, every_claim(), data) for paper in papers]
    with replacing(layout.report) as partial, partial.open("w", encoding="utf-8") as file:
        file.writelines(page(sections, reviews))
        job.stop_if_orphaned()
    for each in reviews:
        for ruling in each.rulings:
            print(
                ruling.label, each.citation, ruling.claim.source, ruling.finding.measured, sep="\t"
            )
