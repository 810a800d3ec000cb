"""Plans a run and hands it to Snakemake."""

import os
import re
import sys
from collections.abc import Sequence
from pathlib import Path

from herdlab.machine import available_cores, memory_bytes
from herdlab.study.errors import StudyError
from herdlab.study.resolved import Study
from herdlab.workflow import host, lock, orphans
from herdlab.workflow.configured import with_time_limit
from herdlab.workflow.layout import WORKFLOW, Layout
from herdlab.workflow.plan import Workers
from herdlab.workflow.planner import check_folder, plan_run
from herdlab.workflow.summary import summary

_DEFAULTS = WORKFLOW / "profiles" / "default"
# Snakemake's cluster executors hand paths to a shell with little or no quoting.
_UNSAFE_FOLDER = re.compile(r"""['"`$\\%\n]""")
_UNSAFE_PYTHON = re.compile(r"[^\w@+=:,./-]")


def launch(
    studies: dict[str, Study], out: Path, cores: int | None, dry_run: bool, extra: Sequence[str]
) -> int:
    """Returns the exit status. `extra` goes to Snakemake."""
    layout = Layout(out.absolute())
    arguments = ["--workflow-profile", str(_DEFAULTS), "--snakefile", str(WORKFLOW / "Snakefile")]
    arguments += ["--cores", str(cores)] if cores else []
    arguments += ["--directory", str(layout.root), *extra]
    workers = Workers(cores or available_cores())
    # Importing Snakemake would double the time of a plain dry run.
    if extra or not dry_run or os.environ.get("SNAKEMAKE_PROFILE"):
        options = host.options_of(arguments)
        slots = options.slots or (1 if options.cluster else workers.count)
        workers = with_time_limit(Workers(slots, options.cluster), options.config)
    if workers.cluster:
        _check_cluster_paths(layout)
    if dry_run:
        print(summary(plan_run(studies, layout, workers)))
        return 0

    from herdlab.workflow.session import LAUNCHED, print_notices

    check_folder(layout, studies)
    with lock.held(layout):
        orphans.dismiss_orphans(layout)
        run = plan_run(studies, layout, workers)
        run.check_fits_this_machine()
        print(summary(run), flush=True)
        launched = LAUNCHED.set(run)
        try:
            status = host.run([*_what_is_left_unsaid(options), *arguments])
        finally:
            LAUNCHED.reset(launched)
    if status:
        message = "herdlab: not finished. Results so far are kept; the same command goes on."
        print(message, file=sys.stderr)
    elif not options.dry_run and layout.report.exists():
        print_notices(layout, run.plan)
        print(f"Done. Open {Layout(out).report}")
    return status


def _what_is_left_unsaid(options: host.Options) -> list[str]:
    arguments = [] if options.chooses_output or options.dry_run else ["--logger", "herdlab"]
    if not (options.cluster or options.slots):
        arguments += ["--cores", str(available_cores())]
    if not (options.cluster or options.limits_resources):
        arguments += ["--resources", f"mem_mb={memory_bytes() // 10**6}"]
    return arguments


def _check_cluster_paths(layout: Layout) -> None:
    if found := _UNSAFE_FOLDER.search(str(layout.root.resolve())):
        problem = f"cluster jobs cannot run in a folder with {found[0]!r} in its path; use another"
        raise StudyError(problem, ("--out",))
    if found := _UNSAFE_PYTHON.search(sys.executable + str(WORKFLOW)):
        raise StudyError(
            f"cluster jobs cannot start from an environment with {found[0]!r} in its path; "
            "install herdlab in another folder"
        )
