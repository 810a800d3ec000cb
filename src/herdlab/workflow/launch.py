"""Plans a run and hands it to Snakemake."""

import re
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from contextlib import redirect_stderr
from io import StringIO
from pathlib import Path

from herdlab.machine import available_cores, memory_bytes
from herdlab.study.errors import StudyError
from herdlab.study.resolved import Study
from herdlab.workflow import lock, orphans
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
    workers = Workers(cores or available_cores())
    if extra or not dry_run:
        parser, options = _snakemake_options(layout, cores, extra)
        workers = _workers(options)
    if workers.cluster:
        _check_cluster_paths(layout)
    if dry_run:
        print(summary(plan_run(studies, layout, workers), workers))
        return 0

    from herdlab.workflow.session import LAUNCHED

    check_folder(layout, studies)
    held = lock.take(layout)
    try:
        orphans.dismiss_orphans(layout)
        run = plan_run(studies, layout, workers)
        if not workers.cluster:
            run.check_fits_this_machine()
        print(summary(run, workers), flush=True)
        LAUNCHED.set(run)
        status = _snakemake(parser, options)
    finally:
        LAUNCHED.set(None)
        held.release()
    if status:
        message = "herdlab: not finished. Results so far are kept; the same command goes on."
        print(message, file=sys.stderr)
    elif not options.dryrun and layout.report.exists():
        print(f"Done. Open {Layout(out).report}")
    return status


def _snakemake_options(
    layout: Layout, cores: int | None, extra: Sequence[str]
) -> tuple[ArgumentParser, Namespace]:
    from snakemake.cli import parse_args, parse_quietness

    from herdlab.workflow.session import INSIDE

    fixed = ["--workflow-profile", str(_DEFAULTS), "--snakefile", str(WORKFLOW / "Snakefile")]
    fixed += ["--cores", str(cores)] if cores else []
    # It announces its profiles, and puts pages of usage before a complaint.
    with redirect_stderr(StringIO()) as said:
        try:
            parser, options = parse_args([*fixed, "--directory", str(layout.root), *extra])
        except (Exception, SystemExit) as error:
            if isinstance(error, SystemExit) and not error.code:
                raise
            text = said.getvalue() if isinstance(error, SystemExit) else str(error)
            raise StudyError(_complaint(text.strip().rpartition("\n")[2])) from None
    options.config = [*(options.config or ()), f"{INSIDE}=1"]
    if options.quiet is None and not (options.dryrun or options.verbose or options.printshellcmds):
        options.quiet = parse_quietness(["rules", "progress", "host"])
    return parser, options


def _complaint(line: str) -> str:
    if "--executor" in line and "invalid choice" in line:
        return "this executor is not installed; for the shipped profiles, install herdlab[cluster]"
    if "profile directory given" in line:
        return "--profile: give slurm, generic, or a folder that holds a config.yaml"
    return f"Snakemake refuses its arguments: {line.rpartition('error: ')[2]}"


def _workers(options: Namespace) -> Workers:
    """Also fills in this machine's cores and memory, where the jobs are to run on it."""
    from snakemake.resources import Resources

    if options.executor not in (None, "local", "dryrun", "touch"):
        return Workers(options.jobs or 1, cluster=True)
    options.cores, options.jobs = options.cores or options.jobs or available_cores(), None
    memory = [f"mem_mb={memory_bytes() // 10**6}"]
    options.resources = options.resources or Resources.parse(memory, allow_expressions=False)
    return Workers(options.cores)


def _check_cluster_paths(layout: Layout) -> None:
    if found := _UNSAFE_FOLDER.search(str(layout.root.resolve())):
        problem = f"cluster jobs cannot run in a folder with {found[0]!r} in its path; use another"
        raise StudyError(problem, ("--out",))
    if found := _UNSAFE_PYTHON.search(sys.executable + str(WORKFLOW)):
        raise StudyError(
            f"cluster jobs cannot start from an environment with {found[0]!r} in its path; "
            "install herdlab in another folder"
        )


def _snakemake(parser: ArgumentParser, options: Namespace) -> int:
    from snakemake.cli import args_to_api

    try:
        return 0 if args_to_api(options, parser) else 1
    except SystemExit as ending:
        return int(bool(ending.code))
    except Exception as error:
        print(f"herdlab: Snakemake stopped: {error}", file=sys.stderr)
        return 1
