"""The job that writes the report."""

from herdlab.report.page import page
from herdlab.storage.atomic import write_text
from herdlab.workflow.job import Job


def write_report(job: Job) -> None:
    html = page([job.study(name) for name in job.plan.studies], job.layout.root)
    job.stop_if_orphaned()
    write_text(job.layout.report, html)
