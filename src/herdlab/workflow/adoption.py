"""Finds results that were filed under a model file's hash alone, without its helpers and data."""

from dataclasses import replace
from pathlib import Path

from herdlab.models import registry
from herdlab.study.resolved import Study
from herdlab.workflow.layout import Layout


def as_stored(study: Study, layout: Layout) -> Study:
    """The first stores were filed so. They stand until one of those files is edited."""
    if not study.model_file or layout.store(study.family).exists():
        return study
    registered = registry.from_file(Path(study.model_file))[study.model_name]
    earlier = replace(study, code_hash=registered.source_hash)
    stored = [path.stat().st_mtime for path in layout.store(earlier.family).glob("*")]
    edited = [path.stat().st_mtime for path in registered.inputs]
    return earlier if stored and edited and max(edited) <= min(stored) else study
