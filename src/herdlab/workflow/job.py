"""What every job starts from."""

import gc
import os
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from herdlab.storage import frozen
from herdlab.study.errors import described
from herdlab.study.resolved import Study
from herdlab.workflow.allowance import mark_when_time_runs_out
from herdlab.workflow.layout import Layout
from herdlab.workflow.orphans import stop_if_orphaned
from herdlab.workflow.plan import Plan


class Job:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.stop_if_orphaned()
        self.plan = Plan.read(layout)

    def study(self, name: str) -> Study:
        return frozen.load(self.layout.study(name))

    def stop_if_orphaned(self) -> None:
        stop_if_orphaned(self.layout)


@contextmanager
def current_job() -> Iterator[Job]:
    """A failed job's log ends with one line on the cause, which the terminal repeats."""
    # Jobs are short, and most of their objects are modules that the collector need not visit.
    gc.freeze()
    gc.set_threshold(50_000)
    # Snakemake limits the BLAS libraries to a job's threads, but not numba.
    os.environ["NUMBA_NUM_THREADS"] = "1"
    layout = Layout(Path(os.environ["HERDLAB_OUT"]).absolute())
    if (minutes := os.environ.get("HERDLAB_MINUTES", "")).isdigit():
        log = Path(os.environ["HERDLAB_LOG"]).absolute()
        mark_when_time_runs_out(layout.time_outs(log), int(minutes))
    with suppress(OSError):  # A cluster's nodes need not see it.
        os.chdir(os.environ.get("HERDLAB_CHECKED_IN", "."))
    try:
        yield Job(layout)
    except OSError as error:
        sys.exit(f"herdlab: {error}")
    except Exception as error:
        traceback.print_exc()
        sys.exit(f"herdlab: {described(error)}")
    gc.freeze()
