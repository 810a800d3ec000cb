"""The environment from which cluster jobs are submitted and watched."""

import os
import shlex
import shutil
import sys
from pathlib import Path

# Where jobs leave their exit status, and where the status commands remember what they saw.
FOLDER = "HERDLAB_CLUSTER"


def prepare(folder: Path) -> None:
    (folder / "bin").mkdir(parents=True)
    os.environ[FOLDER] = str(folder)
    # Else OpenBLAS reserves memory for each core of the node, in the job's own Snakemake.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # The job's Snakemake insists on a cache, and the node may have no home to keep it in.
    os.environ["XDG_CACHE_HOME"] = str(folder / "cache")
    # Snakemake's SLURM plugin has no setting for its status command, but finds it on the path.
    real = {name: shutil.which(name) for name in ("sacct", "squeue")}
    for name in filter(real.get, real):
        command = [sys.executable, "-m", "herdlab.clusters.slurm", real["squeue"] or "", real[name]]
        (folder / "bin" / name).write_text(
            "#!/bin/sh\n"
            f'case "$*" in *JobIdRaw,State*--name*|*"%i|%T"*--name*) '
            f'exec {shlex.join(map(str, command))} "$@";; esac\n'
            f'exec {shlex.quote(str(real[name]))} "$@"\n'
        )
        (folder / "bin" / name).chmod(0o755)
    os.environ["PATH"] = f"{folder / 'bin'}{os.pathsep}{os.environ.get('PATH', os.defpath)}"
