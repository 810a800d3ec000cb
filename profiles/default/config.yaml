# Snakemake applies this file to every run of the Snakefile beside it.

# herdlab takes its own lock, which cannot outlive a killed run.
nolock: true
rerun-incomplete: true
# The planner compares results with the studies; the lists of jobs differ from run to run.
rerun-triggers: [mtime, params]
scheduler: greedy
keep-going: true
show-failed-logs: true
