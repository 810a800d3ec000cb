# herdlab run study.yaml --out results --profile slurm
# To adapt it, copy this folder and give the copy's path. See docs/clusters.md.
executor: slurm
jobs: 200
# Each retry doubles the job's memory and runtime.
retries: 3
latency-wait: 60
# default-resources:
#   slurm_account: my_account
#   slurm_partition: my_partition
