"""Usage: draw_figure.py STUDY FIGURE"""

import sys

from herdlab.workflow.draw import draw_figure
from herdlab.workflow.job import current_job

with current_job() as job:
    draw_figure(job, *sys.argv[1:])
