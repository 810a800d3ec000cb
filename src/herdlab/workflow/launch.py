"""Plans a run and hands it to Snakemake."""

from collections.abc import Sequence
from pathlib import Path

from herdlab.machine import available_cores, memory_bytes
from herdlab.study.errors import StudyError
from herdlab.study.resolved import Study
from herdlab.workflow import lock
from herdlab.workflow.layout import WORKFLOW, Layout
from herdlab.workflow.planner import Run, plan_run
from herdlab.workflow.session import PLANNED

_CLUSTER_FLAGS = ("--profile", "--executor", "-e")


def launch(
    studies: dict[str, Study], out: Path, cores: int | None, dry_run: bool, extra: Sequence[str]
) -> int:
    """Returns the exit status. `extra` goes to Snakemake."""
    layout = Layout(out)
    _check_folder(layout, studies)
    local = not any(argument.partition("=")[0] in _CLUSTER_FLAGS for argument in extra)
    core_count = cores or available_cores()
    if dry_run:
        print(plan_run(studies, layout, core_count).summary(core_count))
        return 0
    held = lock.take(layout)
    try:
        run = plan_run(studies, layout, core_count)
        if local:
            _check_memory(run)
        print(run.summary(core_count), flush=True)
        run.freeze()
        options = ["--cores", str(core_count)] if local or cores else []
        if local:
            options += ["--resources", f"mem_mb={memory_bytes() // 10**6}"]
        done = _snakemake(out.resolve(), [*options, "--show-failed-logs", *extra])
    finally:
        held.release()
    if done and layout.report.exists():
        print(f"Done. Open {layout.report}")
    return 0 if done else 1


def _check_folder(layout: Layout, studies: dict[str, Study]) -> None:
    root = layout.root.absolute()
    for path in (*root.parents, root, *(root / name for name in studies)):
        if path.exists() and not path.is_dir():
            raise StudyError(f"{path} is a file; move it, or choose another folder", ("--out",))


def _check_memory(run: Run) -> None:
    for name in run.studies:
        if run.job_bytes(name) > memory_bytes():
            raise StudyError(
                f"a job needs {run.job_bytes(name) / 1e9:.0f} GB of memory and this machine has "
                f"{memory_bytes() / 1e9:.0f} GB; use a smaller L, fewer points or a cluster",
                ("studies", name),
            )


def _snakemake(out: Path, options: list[str]) -> bool:
    from snakemake.cli import main

    planned = f"{PLANNED}=1"
    if "--config" in options:  # A second --config would replace the first.
        options.insert(options.index("--config") + 1, planned)
    fixed = [
        *("--snakefile", str(WORKFLOW / "Snakefile"), "--directory", str(out)),
        *("--config", planned, "--quiet", "rules", "host", "progress", "--scheduler", "greedy"),
        # herdlab's own lock cannot go stale, and its files are whole or absent.
        *("--nolock", "--rerun-incomplete", "--keep-going"),
    ]
    try:
        main([*fixed, *options])
    except SystemExit as ending:
        return not ending.code
    return True
