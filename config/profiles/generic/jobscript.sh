#!/bin/sh
# properties = {properties}

# Else OpenBLAS reserves memory for each core of the node, which a limit such as h_vmem forbids.
export OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1 MKL_NUM_THREADS=1 MALLOC_ARENA_MAX=1
# Outlive the scheduler's warning at a time limit, so that the failure is reported at once.
trap : TERM USR1 USR2 XCPU
( {exec_job} )
status=$?

# For the profile's status command. Add your scheduler's variable if it is not here.
for job in "$PBS_JOBID" "$JOB_ID" "$LSB_JOBID" "$SLURM_JOB_ID" "$$"; do
  [ -n "$job" ] && break
done
ended="$HERDLAB_CLUSTER/ended/$(echo "$job" | sed 's/[^0-9].*//')"
mkdir -p "$HERDLAB_CLUSTER/ended" && echo "$status" > "$ended.part" && mv "$ended.part" "$ended"
# Grid Engine takes 99 and 100 for requests.
[ "$status" = 0 ]
