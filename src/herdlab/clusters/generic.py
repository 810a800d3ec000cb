"""Usage: python -m herdlab.clusters.generic COMMAND [ARGUMENT...] JOB

The status command of the generic profile. COMMAND lists the unfinished jobs, each with its number
first on a line, as plain `qstat` does for PBS and Grid Engine. How a job ended is read from the
file that its script leaves, since many clusters keep no history.
"""

import re
import sys
import time
from collections.abc import Sequence

from herdlab.clusters.watching import folder, is_gone_for_good, reply

# Snakemake asks about each job in turn, and one listing answers for all.
_LISTING_SECONDS = 10
# Grid Engine's state for a job that it could not start, and Torque's for one that has ended.
_DEAD_STATES = {"Eqw", "Ehqw", "C"}


def status(listing: Sequence[str], job: str) -> str:
    number = match[0] if (match := re.search(r"\d+", job)) else job
    ended = folder("ended") / number
    if ended.is_file():
        return "success" if ended.read_text().strip() == "0" else "failed"
    if (text := _listed(listing)) is None:
        return "running"
    rows = (line.split() for line in text.splitlines())
    own = [row for row in rows if row and re.match(rf"{re.escape(number)}(\D|$)", row[0])]
    alive = any(_DEAD_STATES.isdisjoint(row[4:5]) for row in own)
    return "failed" if is_gone_for_good(number, alive) else "running"


def _listed(command: Sequence[str]) -> str | None:
    last, complained = folder("listing") / "last", folder("listing") / "complained"
    if last.exists() and 0 <= time.time() - last.stat().st_mtime < _LISTING_SECONDS:
        return last.read_text()
    if (text := reply(command)) is not None:
        last.write_text(text)
    elif not complained.exists():
        complained.touch()
        print(
            f"herdlab: '{' '.join(command)}' fails, and while it does a lost job goes unnoticed; "
            "name your scheduler's listing in the profile's cluster-generic-status-cmd",
            file=sys.stderr,
        )
    return text


if __name__ == "__main__":
    print(status(sys.argv[1:-1], sys.argv[-1]))
