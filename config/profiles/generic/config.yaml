# herdlab run study.yaml --out results --profile generic
# For PBS Pro and OpenPBS as it stands. To adapt it, copy this folder and give the copy's path.
# See docs/clusters.md.
executor: cluster-generic
jobs: 200
retries: 3
# config: {max_runtime: 240}  # The most minutes that a job may ask for.
latency-wait: 60
jobscript: jobscript.sh
cluster-generic-cancel-cmd: qdel
# It ends in a command that lists the unfinished jobs, each with its number first on a line.
cluster-generic-status-cmd: '"$HERDLAB_PYTHON" -m herdlab.clusters.generic qstat'
cluster-generic-submit-cmd: >-
  qsub -V -j oe -o .snakemake/
  -l select=1:ncpus={threads}:mem={resources.mem_mb}mb
  -l walltime={resources.runtime}:00
# For SGE:
# cluster-generic-submit-cmd: >-
#   qsub -terse -notify -S /bin/sh -V -cwd -j y -o .snakemake/
#   -l h_vmem={resources.mem_mb}M -l h_rt=0:{resources.runtime}:0
