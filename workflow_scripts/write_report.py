"""Usage: write_report.py"""

from herdlab.workflow.job import current_job
from herdlab.workflow.publish import write_report

with current_job() as job:
    write_report(job)
