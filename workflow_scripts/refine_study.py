"""Usage: refine_study.py STUDY ROUND"""

import sys

from herdlab.workflow.job import current_job
from herdlab.workflow.refine import refine_study

with current_job() as job:
    refine_study(job, *sys.argv[1:])
