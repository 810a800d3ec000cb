"""What every job starts from."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from herdlab.study.resolved import Study
from herdlab.workflow.layout import Layout
from herdlab.workflow.plan import Plan


class Job:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self._token = layout.token.read_text()
        self.plan = Plan.read(layout)

    def study(self, name: str) -> Study:
        return Study.from_json(self.layout.study(name).read_text("utf-8"))

    def stop_if_orphaned(self) -> None:
        """A job can outlive a killed run. It yields to the next one."""
        if self.layout.token.read_text() != self._token:
            sys.exit("herdlab: a newer run has taken over this folder")


@contextmanager
def current_job() -> Iterator[Job]:
    """Ends the process with a short message if a file cannot be read or written."""
    try:
        yield Job(Layout(Path(os.environ["HERDLAB_OUT"])))
    except OSError as error:
        sys.exit(f"herdlab: {error}. Finished results are kept: mend this and run again.")
