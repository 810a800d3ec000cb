# Snakemake applies this file to every run of the Snakefile beside it.

# herdlab takes its own lock, which cannot outlive a killed run.
nolock: true
rerun-incomplete: true
# The planner compares results with the studies, and dates an order for what is outdated.
rerun-triggers: [mtime]
scheduler: greedy
keep-going: true
show-failed-logs: true
# All but the cache of sources, for which Snakemake would need a writable home.
shared-fs-usage: [persistence, input-output, software-deployment, sources, storage-local-copies]
