"""What the Snakefile needs: the plan, and what to do when the run starts and ends."""

import contextlib
import os
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from herdlab.machine import available_cores
from herdlab.progress import Progress
from herdlab.workflow.layout import WORKFLOW, Layout, paper_files
from herdlab.workflow.plan import Plan

if TYPE_CHECKING:
    from herdlab.workflow.planner import Run

# The config key by which `herdlab run` says that it has planned the run and holds the lock.
PLANNED = "herdlab_planned"


class Session:
    def __init__(self, workflow: Any, config: Mapping[str, Any]) -> None:
        self.layout = Layout(Path() if config.get(PLANNED) else Path("results"))
        self._held = contextlib.ExitStack()
        self._run: Run | None = None
        if config.get(PLANNED) or not workflow.is_main_process:
            self.plan = Plan.read(self.layout)
        else:
            self._run = self._planned([Path(f) for f in workflow.overwrite_configfiles], config)
            self.plan = self._run.plan
        # The `script` directive does not quote Python's path, and params would tie finished
        # work to one installation. So the rules find both paths in the environment.
        os.environ["HERDLAB_PYTHON"] = sys.executable
        os.environ["HERDLAB_SCRIPTS"] = str(WORKFLOW / "workflow_scripts")
        os.environ["HERDLAB_OUT"] = str(self.layout.root)

    def _planned(self, files: list[Path], config: Mapping[str, Any]) -> "Run":
        from herdlab.study.errors import StudyError, unknown
        from herdlab.study.load import load
        from herdlab.workflow.planner import plan_run

        # Snakemake read the files by YAML 1.1 and merged them, so its `config` is not used.
        if named := config.get("study_file"):
            files = [*files, Path(str(named))]
        size = config.get("size", "full" if files else "quick")
        try:
            if size not in ("quick", "full"):
                raise StudyError(unknown("size", size, ("quick", "full")), ("--config size",))
            studies = load(files or paper_files(), quick=size == "quick")
        except StudyError as error:
            _leave(str(error), 2)
        run = plan_run(studies, self.layout, available_cores())
        print(run.summary(available_cores()), file=sys.stderr)
        return run

    def start(self) -> None:
        if self._run:
            from herdlab.workflow import lock

            try:
                self._held.callback(lock.take(self.layout).release)
                self._run.freeze()
            except OSError as error:
                _leave(str(error), 1)
        self._held.enter_context(Progress(self._share_done))

    def stop(self) -> None:
        self._held.close()

    def _share_done(self) -> float:
        seconds = {n: s.seconds for p in self.plan.studies.values() for n, s in p.shards.items()}
        done = total = 0.0
        for shard, weight in seconds.items():
            total += weight
            with contextlib.suppress(OSError, ValueError):
                done += weight * float((self.layout.progress / shard).read_text())
        return done / total if total else 1.0


def _leave(message: str, status: int) -> None:
    print(f"herdlab: {message}", file=sys.stderr, flush=True)
    raise SystemExit(status)
