"""All that herdlab needs of Snakemake and for which Snakemake documents no route.

docs/architecture.md lists it. CI runs the oldest and the newest Snakemake that herdlab allows.
"""

import logging
import sys
import threading
from collections.abc import Sequence
from contextlib import redirect_stderr, suppress
from io import StringIO
from pathlib import Path
from typing import Any, NamedTuple

from herdlab.machine import available_cores
from herdlab.study.errors import StudyError
from herdlab.workflow.plan import Workers


class Host:
    """The `workflow` object that every Snakefile is given."""

    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow
        logging.getLogger("snakemake.logging").addFilter(_is_no_false_alarm)

    @property
    def is_job(self) -> bool:
        """A cluster job reads the Snakefile again, and must not plan again."""
        return not self._workflow.is_main_process

    @property
    def is_included(self) -> bool:
        """In a Snakefile of the user's, whose config is not herdlab's to judge."""
        return not (Path(str(self._workflow.basedir)) / "rules" / "herdlab.smk").is_file()

    @property
    def config_files(self) -> list[Path]:
        """Snakemake read them by YAML 1.1 and merged them, which changes what a study means."""
        return [Path(file) for file in self._workflow.overwrite_configfiles]

    @property
    def config_keys(self) -> list[str]:
        """Those given by `--config`, without those of the files."""
        return list(self._workflow.config_settings.config)

    @property
    def workers(self) -> Workers:
        given = self._workflow.resource_settings
        return Workers(given.nodes or given.cores or available_cores(), bool(given.nodes))

    def keep_config_files_from_jobs(self) -> None:
        """Else each cluster job would parse the study file again, and fail on a half-made edit."""
        with suppress(AttributeError):
            self._workflow.config_settings.configfiles = []


def _is_no_false_alarm(record: logging.LogRecord) -> bool:
    """A rule that only declares a file always finds it there already."""
    rules = ("merged", "drawn", "animate", "published")
    return not any(f"files of rule {rule} were not present" in str(record.msg) for rule in rules)


class Options(NamedTuple):
    cluster: bool
    # How many jobs may run at once; None if nothing says.
    slots: int | None
    limits_resources: bool
    dry_run: bool
    chooses_output: bool
    config: dict[str, str]


def options_of(arguments: Sequence[str]) -> Options:
    """What a command line means once its profiles are read, so that a plan can precede the run."""
    _, given = _parsed(arguments)
    cluster = given.executor not in (None, "local", "dryrun", "touch")
    spoken = (given.quiet is not None, given.verbose, given.printshellcmds, given.logger)
    return Options(
        cluster=cluster,
        slots=given.jobs if cluster else given.cores or given.jobs,
        limits_resources=bool(given.resources),
        dry_run=given.dryrun,
        chooses_output=any(spoken),
        config=dict(entry.partition("=")[::2] for entry in given.config or ()),
    )


def run(arguments: Sequence[str]) -> int:
    """The two steps of the `snakemake` command, in this process, which holds the plan."""
    from snakemake.cli import args_to_api

    parser, given = _parsed(arguments)
    earlier = set(threading.enumerate())
    try:
        return 0 if args_to_api(given, parser) else 1
    except SystemExit as ending:
        return int(bool(ending.code))
    except Exception as error:
        print(f"herdlab: Snakemake stopped: {error}", file=sys.stderr)
        return 1
    finally:
        # Its scheduler leaves timers behind, for which Python would wait a second before it ends.
        for thread in set(threading.enumerate()) - earlier:
            if isinstance(thread, threading.Timer):
                thread.cancel()


def _parsed(arguments: Sequence[str]) -> Any:
    from snakemake.cli import parse_args

    # It announces its profiles, and puts pages of usage before a complaint.
    with redirect_stderr(StringIO()) as said:
        try:
            return parse_args(list(arguments))
        except (Exception, SystemExit) as error:
            if isinstance(error, SystemExit) and not error.code:
                raise
            text = said.getvalue() if isinstance(error, SystemExit) else str(error)
            raise StudyError(_complaint(text.strip().rpartition("\n")[2])) from None


def _complaint(line: str) -> str:
    if "--executor" in line and "invalid choice" in line:
        return "this executor is not installed; for the shipped profiles, install herdlab[cluster]"
    if "profile directory given" in line or "no config.yaml found" in line:
        return "--profile: give slurm, generic, or a folder that holds a config.yaml"
    return f"Snakemake refuses its arguments: {line.rpartition('error: ')[2]}"
