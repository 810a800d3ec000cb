"""A logger plugin that replaces Snakemake's running commentary with the cause of each failure."""

import logging
import re
import sys
from pathlib import Path

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent

# Snakemake says these around a failed job, and they add nothing to its cause.
_ECHOES = re.compile(
    r"returned non-zero exit status|died with <Signals"
    r"|^Exiting because a job execution failed|At least one job did not complete"
)
_TASKS = {
    "simulate": "simulating",
    "refine": "refining",
    "merge": "merging",
    "draw": "drawing",
    "publish": "writing the report",
}
_MOST_CAUSES = 10
_TAIL_BYTES = 4000


class Console(LogHandlerBase):
    """Any other warning or error passes."""

    writes_to_stream = has_filter = has_formatter = True
    writes_to_file = needs_rulegraph = False
    # For the lines on progress, which come from another thread.
    jobs_done = ""

    def __post_init__(self) -> None:
        self._causes: set[str] = set()
        self._interrupted = False

    def emit(self, record: logging.LogRecord) -> None:
        event, fields, text = getattr(record, "event", None), vars(record), record.getMessage()
        if event == LogEvent.PROGRESS:
            Console.jobs_done = f"{fields['done']:,} of {fields['total']:,} jobs done"
        elif event == LogEvent.JOB_ERROR:
            self._explain(fields["rule_name"], fields["log"], fields["rule_msg"])
        elif text.startswith("Terminating processes on user request"):
            self._interrupted = True
            _say("interrupted; cancelling the jobs, which can take a minute on a cluster")
        elif text.startswith("Trying to restart job"):
            _say("trying a failed job again, from where it last saved")
        elif record.levelno >= logging.WARNING and not _ECHOES.search(text):
            print(text, file=sys.stderr, flush=True)

    def _explain(self, rule: str, logs: list[str], from_scheduler: str | None) -> None:
        log = Path(logs[0]).absolute() if logs else None
        task = _TASKS.get(rule, f"the rule {rule}")
        if log and rule in _TASKS and log.parent.name == "logs":
            task += f" '{log.parent.parent.name}'"
        tail = _tail(log) if log else ""
        if self._interrupted or tail.endswith("KeyboardInterrupt"):
            return
        cause = _cause(tail) or (from_scheduler or "").partition("For further error")[0].strip()
        if not cause and rule in _TASKS:
            cause = "it left no message, so it was killed or the disk is full"
        line = f"{task} failed: {cause}" if cause else f"{task} failed"
        if line not in self._causes and len(self._causes) < _MOST_CAUSES:
            self._causes.add(line)
            _say(f"{line}\n  log: {log}" if log else line)


def _say(text: str) -> None:
    print(f"herdlab: {text}", file=sys.stderr, flush=True)


def _tail(log: Path) -> str:
    try:
        with log.open("rb") as file:
            file.seek(max(0, log.stat().st_size - _TAIL_BYTES))
            return file.read().decode(errors="replace").strip()
    except OSError:
        return ""


def _cause(tail: str) -> str:
    """The job's own last word; else the end of whatever crashed before it could speak."""
    _, marked, last = ("\n" + tail).rpartition("\nherdlab: ")
    return last if marked else tail.splitlines()[-1] if "Error" in tail else ""
