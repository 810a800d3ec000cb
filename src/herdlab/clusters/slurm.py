"""Usage: python -m herdlab.clusters.slurm SQUEUE COMMAND ARGUMENT...

Answers the status query of Snakemake's SLURM plugin, which is COMMAND with its arguments. The
plugin waits for ever on any state that it does not know as an end, such as `CANCELLED by 1000` or
a lasting `PREEMPTED`, and on a job that is no longer listed.
"""

import sys
from collections.abc import Sequence

from herdlab.clusters.watching import folder, is_gone_for_good, reply

_ENDS = (
    *("COMPLETED", "BOOT_FAIL", "CANCELLED", "DEADLINE"),
    *("FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "TIMEOUT"),
)
# In these a job is listed, but will not run again unless SLURM or a person steps in.
_STRANDED = ("PREEMPTED", "REVOKED", "SPECIAL_EXIT")


def states(squeue: str, query: Sequence[str]) -> dict[str, str] | None:
    """Each job of the run, or None if SLURM does not answer."""
    answer = queue = _parsed(reply(query))
    if query[0] != squeue:
        listing = [squeue, "--noheader", "--states=all", "--format=%A|%T"]
        listing += ["--name", query[query.index("--name") + 1]]
        # Without an accounting database, sacct fails and so does any question about clusters.
        queue = _parsed(reply(listing + ["--clusters=all"] * (answer is not None)))
    if answer is None and queue is None:
        return None
    seen = folder("seen")
    known = dict.fromkeys((path.name for path in seen.iterdir()), "RUNNING")
    found = known | (answer or {}) | (queue or {})
    for job, state in found.items():
        if state in _ENDS:
            (seen / job).unlink(missing_ok=True)
            continue
        (seen / job).touch()
        if queue is not None and is_gone_for_good(job, job in queue and state not in _STRANDED):
            found[job] = "FAILED"
        elif state in _STRANDED:
            found[job] = "PENDING"
    return found


def _parsed(text: str | None) -> dict[str, str] | None:
    if text is None:
        return None
    rows = (line.replace("|", " ", 1).split() for line in text.splitlines() if "|" in line)
    return {row[0]: row[1].rstrip("+") for row in rows if len(row) > 1}


if __name__ == "__main__":
    if (jobs := states(sys.argv[1], sys.argv[2:])) is None:
        sys.exit("SLURM does not answer")
    print("".join(f"{job}|{state}\n" for job, state in jobs.items()), end="")
