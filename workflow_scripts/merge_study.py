"""Usage: merge_study.py STUDY"""

import sys

from herdlab.workflow.job import current_job
from herdlab.workflow.merge import merge_study

with current_job() as job:
    merge_study(job, *sys.argv[1:])
