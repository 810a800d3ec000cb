# herdlab run study.yaml --out results --profile slurm
# To adapt it, copy this folder and give the copy's path. See docs/clusters.md.
executor: slurm
jobs: 200
retries: 3
# config: {max_runtime: 240}  # The most minutes that a job may ask for.
latency-wait: 60
# default-resources:
#   slurm_account: my_account
#   slurm_partition: my_partition
