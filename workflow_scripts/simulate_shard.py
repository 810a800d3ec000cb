"""Usage: simulate_shard.py STUDY SHARD"""

import sys

from herdlab.workflow.job import current_job
from herdlab.workflow.simulate import simulate_shard

with current_job() as job:
    simulate_shard(job, *sys.argv[1:])
