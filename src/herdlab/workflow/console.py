"""Replaces Snakemake's running commentary with the cause of each failure."""

import logging
import re
import sys
from pathlib import Path

from snakemake_interface_logger_plugins.common import LogEvent

# Snakemake says these around a failed job, and they add nothing to its cause.
_ECHOES = re.compile(
    r"returned non-zero exit status|died with <Signals|^Restored previous version"
    r"|^Exiting because a job execution failed|At least one job did not complete"
)
_TASKS = {
    "simulate": "simulating",
    "merge": "merging",
    "draw": "drawing",
    "animate": "drawing",
    "publish": "writing the report",
}
_MOST_CAUSES = 10
_TAIL_BYTES = 4000


class Console(logging.Filter):
    """A filter for Snakemake's terminal handler. Any other warning or error passes."""

    def __init__(self, root: Path) -> None:
        super().__init__()
        self._root = root
        self._causes: set[str] = set()
        self._interrupted = False

    def attach(self) -> None:
        for handler in logging.getLogger("snakemake.logging").handlers:
            if handler.name == "DefaultStreamHandler":
                # First, since Snakemake's own quiet filter drops the failures too.
                handler.filters.insert(0, self)

    def filter(self, record: logging.LogRecord) -> bool:
        event, fields = getattr(record, "event", None), vars(record)
        if str(record.msg).startswith("Terminating processes on user request"):
            self._interrupted = True
        elif event == LogEvent.JOB_ERROR:
            self._explain(fields["rule_name"], fields["log"], fields["rule_msg"])
        elif str(record.msg).startswith("Trying to restart job"):
            _say("trying a failed job again, with twice the memory and time")
        return record.levelno >= logging.WARNING and not _ECHOES.search(str(record.msg))

    def _explain(self, rule: str, logs: list[str], from_scheduler: str | None) -> None:
        log = Path(logs[0])
        task = _TASKS.get(rule, rule)
        if log.parent.name == "logs":
            task += f" '{log.parent.parent.name}'"
        tail = _tail(log)
        if self._interrupted or tail.endswith("KeyboardInterrupt"):
            return
        cause = _cause(tail) or (from_scheduler or "").partition("For further error")[0].strip()
        cause = cause or "it left no message, so it was killed or the disk is full"
        line = f"{task} failed: {cause}"
        if line not in self._causes and len(self._causes) < _MOST_CAUSES:
            self._causes.add(line)
            _say(f"{line}\n  log: {self._root / log}")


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
