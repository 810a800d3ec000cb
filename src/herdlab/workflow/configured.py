"""The run that Snakemake's config asks for."""

import sys
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from herdlab.study.errors import StudyError, unknown
from herdlab.study.load import load
from herdlab.study.numbers import whole
from herdlab.workflow.host import Host
from herdlab.workflow.layout import Layout, paper_files
from herdlab.workflow.plan import Workers
from herdlab.workflow.planner import Run, plan_run
from herdlab.workflow.summary import summary

_KEYS = ("size", "study_file", "max_runtime")
_SIZES = ("quick", "full")


def configured_run(host: Host, config: Mapping[str, Any], layout: Layout) -> Run:
    named = config.get("study_file") or []
    files = [Path(str(file)) for file in (named if isinstance(named, list) else [named])]
    if not host.is_included:
        files = [*host.config_files, *files]
        config = {key: config[key] for key in host.config_keys}
        for key in config.keys() - _KEYS:
            raise StudyError(unknown("key", key, _KEYS), ("--config",))
    elif not files:
        raise StudyError("is not set; set it above the include", ('config["study_file"]',))
    size = config.get("size", "full" if files else "quick")
    if size not in _SIZES:
        raise StudyError(unknown("size", size, _SIZES), ("--config",))
    studies = load(files or paper_files(), quick=size == "quick")
    run = plan_run(studies, layout, with_time_limit(host.workers, config))
    print(summary(run), file=sys.stderr)
    return run


def with_time_limit(workers: Workers, config: Mapping[str, Any]) -> Workers:
    if (minutes := config.get("max_runtime")) is None:
        return workers
    return replace(workers, most_minutes=whole(minutes, ("--config", "max_runtime"), 1, 10**7))
