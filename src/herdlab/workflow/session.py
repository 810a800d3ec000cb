"""What the Snakefile needs: the plan, and what to do when the run starts and ends."""

import contextlib
import os
import sys
from collections.abc import Iterator, Mapping
from contextvars import ContextVar
from pathlib import Path
from typing import TYPE_CHECKING, Any

from herdlab.machine import available_cores
from herdlab.progress import Progress
from herdlab.study.errors import StudyError, unknown
from herdlab.workflow import orphans
from herdlab.workflow.console import Console
from herdlab.workflow.layout import WORKFLOW, Layout, paper_files
from herdlab.workflow.plan import Plan, Workers
from herdlab.workflow.plot_settings import ignore_plot_settings

if TYPE_CHECKING:
    from herdlab.workflow.planner import Run

# `herdlab run` starts Snakemake inside the output folder. This config key tells cluster jobs so.
INSIDE = "herdlab_inside"
# The run that `herdlab run` has planned, and for which it holds the lock.
LAUNCHED: ContextVar["Run | None"] = ContextVar("launched", default=None)
_CONFIG_KEYS = ("size", "study_file")


class Session:
    def __init__(self, workflow: Any, config: Mapping[str, Any]) -> None:
        self.layout = Layout(Path() if config.get(INSIDE) else Path("results"))
        ignore_plot_settings()
        self._workflow = workflow
        self._held = contextlib.ExitStack()
        self._run = LAUNCHED.get()
        self._outdated: list[str] = []
        if workflow.is_main_process:
            with _without_traceback():
                self._run = self._run or self._planned(config)
            self.plan = self._run.plan
            self._outdated = [str(self.layout.root / name) for name in self._run.outdated]
        else:
            orphans.stop_if_orphaned(self.layout)
            self.plan = Plan.read(self.layout)
        if self._is_quiet():
            Console(Path.cwd() if config.get(INSIDE) else Path()).attach()
        # The `script` directive does not quote Python's path, and params would tie finished
        # work to one installation. So the rules find both paths in the environment.
        os.environ["HERDLAB_PYTHON"] = sys.executable
        os.environ["HERDLAB_SCRIPTS"] = str(WORKFLOW / "workflow_scripts")
        os.environ["HERDLAB_OUT"] = str(self.layout.root)
        # Snakemake limits the BLAS libraries to a job's threads, but not numba.
        os.environ["NUMBA_NUM_THREADS"] = "1"

    def _is_quiet(self) -> bool:
        output = self._workflow.output_settings
        asked = any(level.item_to_choice() == "rules" for level in output.quiet or ())
        return asked and self._workflow.is_main_process and not output.dryrun

    def _planned(self, config: Mapping[str, Any]) -> "Run":
        from herdlab.study.load import load
        from herdlab.workflow.planner import plan_run
        from herdlab.workflow.summary import summary

        # Snakemake read the files by YAML 1.1 and merged them, so its `config` is not used.
        files = [Path(file) for file in self._workflow.overwrite_configfiles]
        for key in self._workflow.config_settings.config:
            if key not in _CONFIG_KEYS:
                raise StudyError(unknown("key", key, _CONFIG_KEYS), ("--config",))
        if named := config.get("study_file"):
            files.append(Path(str(named)))
        size = self._workflow.config_settings.config.get("size", "full" if files else "quick")
        if size not in ("quick", "full"):
            raise StudyError(unknown("size", size, ("quick", "full")), ("--config",))
        studies = load(files or paper_files(), quick=size == "quick")
        given = self._workflow.resource_settings
        workers = Workers(given.nodes or given.cores or available_cores(), bool(given.nodes))
        run = plan_run(studies, self.layout, workers)
        if not (workers.cluster or self._workflow.output_settings.dryrun):
            run.check_fits_this_machine()
        print(summary(run, workers), file=sys.stderr)
        return run

    def receipts(self, study: str) -> list[str]:
        """The inputs of `merge`. Asked while the graph of jobs grows, the time to adjust it."""
        self._workflow.dag.forcefiles.update(self._outdated)
        self._outdated = []
        # `update` keeps Snakemake from deleting data.nc first. It would also copy the file away
        # and back, which is slow and not atomic, and needless since `merge` replaces it whole.
        self._workflow.persistence.backup_output = lambda path: None
        self._workflow.persistence.restore_output = Path.exists
        return self.plan.receipts(self.layout, study)

    def start(self) -> None:
        from herdlab.workflow import lock

        assert self._run is not None
        with _without_traceback():
            if not LAUNCHED.get():
                self._held.callback(lock.take(self.layout).release)
                orphans.dismiss_orphans(self.layout)
            self._run.freeze()
        # Else each cluster job would parse the study file again, and fail on a half-made edit.
        self._workflow.config_settings.configfiles = []
        afterwards = self._jobs_done if self._is_quiet() else None
        self._held.enter_context(Progress(self._share_done, afterwards))

    def stop(self) -> None:
        self._held.close()

    def _jobs_done(self) -> str:
        done, total = self._workflow.scheduler.finished_jobs, len(self._workflow.dag)
        return f"{done:,} of {total:,} jobs done"

    def _share_done(self) -> float:
        seconds = {n: s.seconds for p in self.plan.studies.values() for n, s in p.shards.items()}
        left = 0.0
        for shard, weight in seconds.items():
            left += weight * (1 - _published(self.layout.progress / shard))
        return 1 - left / sum(seconds.values()) if left else 1.0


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
