"""What the rules need: the plan, and what to do when the run starts and ends."""

import contextlib
import itertools
import os
import re
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextvars import ContextVar
from pathlib import Path
from typing import TYPE_CHECKING, Any

from herdlab.caches import cache_home
from herdlab.progress import Progress
from herdlab.report.labels import figure_labels
from herdlab.study.errors import StudyError
from herdlab.workflow import lock, orphans
from herdlab.workflow.allowance import Allowance
from herdlab.workflow.console import Console
from herdlab.workflow.host import Host
from herdlab.workflow.layout import WORKFLOW, Layout
from herdlab.workflow.plan import PUBLISHING, Cost, Plan
from herdlab.workflow.plot_settings import ignore_plot_settings

if TYPE_CHECKING:
    from herdlab.workflow.planner import Run

# The run that `herdlab run` has planned, and for which it holds the lock.
LAUNCHED: ContextVar["Run | None"] = ContextVar("launched", default=None)


class Session:
    NAME = r"\w[\w.-]*"

    def __init__(self, workflow: Any, config: Mapping[str, Any]) -> None:
        self._host, self._held = Host(workflow), contextlib.ExitStack()
        self._run = LAUNCHED.get()
        self._launched = self._run is not None
        if self._host.is_job:
            self.layout = Layout(Path(os.environ.get("HERDLAB_OUT", "results")))
            orphans.stop_if_orphaned(self.layout)
            self.plan = Plan.read(self.layout)
            return
        ignore_plot_settings()
        # `herdlab run` starts Snakemake inside the output folder.
        self.layout = Layout(Path() if self._launched else Path("results"))
        with _without_traceback():
            if self._run is None:
                from herdlab.workflow.configured import configured_run

                self._run = configured_run(self._host, config, self.layout)
                orphans.await_start()
            self._run.date_orders()
        self.plan = self._run.plan
        # The `script` directive does not quote Python's path, and params would tie finished
        # work to one installation. So the rules find both paths in the environment.
        os.environ["HERDLAB_PYTHON"] = sys.executable
        os.environ["HERDLAB_SCRIPTS"] = str(WORKFLOW / "workflow_scripts")
        os.environ["HERDLAB_OUT"] = str(self.layout.root)
        os.environ["HERDLAB_CACHE_HOME"] = str(cache_home() or "")
        os.environ["HERDLAB_CHECKED_IN"] = str(self._run.checked_in)

    @property
    def studies(self) -> str:
        return _one_of(self.plan.studies)

    @property
    def outdated_studies(self) -> str:
        return _one_of(name for name, study in self.plan.studies.items() if study.outdated)

    @property
    def figures(self) -> str:
        return _one_of({name for study in self.plan.studies.values() for name in study.figures})

    def receipt(self, study: str, job: str) -> Path:
        return self.layout.receipt(self.plan.run, study, job)

    def before_round(self, study: str, number: int) -> list[str]:
        if number == 1:
            return self.plan.receipts(self.layout, study)
        shards = self.plan.round(self.layout, study, number - 1)
        return [str(self.receipt(study, shard)) for shard in shards]

    def before_merging(self, study: str, refine: Any) -> list[str]:
        """Snakemake asks again each time that the checkpoint `refine` has ended."""
        if self._host.is_job or not self.plan.studies[study].in_rounds:
            return self.plan.receipts(self.layout, study)
        for number in itertools.count(1):
            listed = refine.get(study=study, round=str(number)).output[0]
            if not self.plan.round(self.layout, study, number):
                break
        return [str(listed)]

    def figure_labels(self, wildcards: Any) -> dict[str, str]:
        return figure_labels(self.plan.studies[wildcards.study].figures[wildcards.figure])

    def command(self, script: str, *wildcards: str) -> str:
        arguments = "".join(f" {{wildcards.{name}:q}}" for name in wildcards)
        return (
            'XDG_CACHE_HOME="$HERDLAB_CACHE_HOME" '
            "HERDLAB_LOG={log:q} HERDLAB_MINUTES={resources.runtime} "
            f'"$HERDLAB_PYTHON" "$HERDLAB_SCRIPTS/{script}"{arguments} > {{log:q}} 2>&1'
        )

    def simulating(self, w: Any) -> Allowance:
        log = self.layout.log(w.study, f"simulate-{w.shard}")
        return self._allowance(self.plan.shard(self.layout, w.study, w.shard), log)

    def refining(self, w: Any) -> Allowance:
        log = self.layout.log(w.study, f"refine-{w.round}")
        return self._allowance(self.plan.studies[w.study].refining(self.plan.workers), log)

    def merging(self, w: Any) -> Allowance:
        log = self.layout.log(w.study, "merge")
        return self._allowance(self.plan.studies[w.study].merging, log)

    def drawing(self, w: Any) -> Allowance:
        log = self.layout.log(w.study, f"draw-{w.figure}")
        return self._allowance(self.plan.studies[w.study].drawing, log)

    def publishing(self) -> Allowance:
        return self._allowance(PUBLISHING, self.layout.report_log)

    def _allowance(self, cost: Cost, log: Path) -> Allowance:
        return Allowance(cost, self.layout.time_outs(log), self.plan.workers.most_minutes)

    def start(self) -> None:
        assert self._run is not None
        with _without_traceback():
            if not self._launched:
                self._run.check_fits_this_machine()
                self._held.enter_context(lock.held(self.layout))
                orphans.dismiss_orphans(self.layout)
            self._run.freeze()
            if self.plan.workers.cluster:
                from herdlab.clusters.surroundings import prepare

                prepare(self.layout.scratch.absolute() / "cluster")
        self._host.keep_config_files_from_jobs()
        self._held.enter_context(Progress(self._share_done, self._afterwards))

    def finish(self) -> None:
        self.stop()
        if not self._launched:
            print_notices(self.layout, self.plan)

    def stop(self) -> None:
        self._held.close()

    def _afterwards(self) -> str:
        for name in (name for name, study in self.plan.studies.items() if study.in_rounds):
            number, shards = 0, self.plan.studies[name].shards
            with contextlib.suppress(OSError):
                while shards or not number:
                    shards, number = self.plan.round(self.layout, name, number + 1), number + 1
            if shards:
                return f"refining '{name}', round {number + 1}"
        return ", ".join(filter(None, ["merging and drawing", Console.jobs_done]))

    def _share_done(self) -> float:
        seconds = {n: s.seconds for p in self.plan.studies.values() for n, s in p.shards.items()}
        left = 0.0
        for shard, weight in seconds.items():
            left += weight * (1 - _published(self.layout.progress / shard))
        return 1 - left / sum(seconds.values()) if left else 1.0


def print_notices(layout: Layout, plan: Plan) -> None:
    """Those that the report gives, unless it is of other studies."""
    with contextlib.suppress(OSError):
        if layout.published.read_text() == plan.report_digest:
            for line in layout.notices.read_text("utf-8").splitlines():
                print(f"herdlab: {line}", file=sys.stderr, flush=True)


def _one_of(names: Iterable[str]) -> str:
    return "|".join(map(re.escape, sorted(names))) or "(?!)"


def _published(path: Path) -> float:
    try:
        return float(path.read_text())
    except (OSError, ValueError):
        return 0.0


@contextlib.contextmanager
def _without_traceback() -> Iterator[None]:
    try:
        yield
    except (StudyError, OSError) as error:
        print(f"herdlab: {error}", file=sys.stderr, flush=True)
        raise SystemExit(2 if isinstance(error, StudyError) else 1) from None
