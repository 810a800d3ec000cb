"""An output folder's store, lent to `run_study`."""

import json
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from herdlab.models import registry
from herdlab.storage.atomic import write_text
from herdlab.study.errors import StudyError
from herdlab.study.resolved import Study
from herdlab.workflow import lock, orphans
from herdlab.workflow.adoption import as_stored
from herdlab.workflow.layout import Layout


@contextmanager
def borrowed(out: object, study: Study) -> Iterator[tuple[Study, Path]]:
    """The study as the store files it, and its folder there."""
    if not isinstance(out, str | os.PathLike):
        raise StudyError("must be the path of a folder, such as 'results'", ("out",))
    layout = Layout(Path(out).expanduser().absolute())
    for path in filter(Path.is_file, (*layout.root.parents, layout.root)):
        raise StudyError(f"{path} is a file; move it, or choose another folder", ("out",))
    with lock.held(layout):
        orphans.change_token(layout)
        study = as_stored(study, layout)
        if not (mark := layout.borrowed / study.family).exists():
            if any(name == study.model_name for name in _outdated(layout).values()):
                print(
                    f"herdlab: {study.model_name} is now at version {study.version}, with other "
                    "numbers; the points of earlier versions stay until 'herdlab clean'",
                    file=sys.stderr,
                )
            write_text(mark, json.dumps([study.model_name, study.version]))
        yield study, layout.store(study.family)


def borrowed_families(layout: Layout) -> tuple[set[str], list[Path]]:
    """No file says which points a notebook still uses, so all stay while their version does.

    Returns those families, and the marks of the others.
    """
    outdated = _outdated(layout)
    return {mark.name for mark in _marks(layout) if mark not in outdated}, list(outdated)


def _marks(layout: Layout) -> Iterator[Path]:
    return layout.borrowed.glob("[0-9a-f]*")


def _outdated(layout: Layout) -> dict[Path, str]:
    versions = {mark: json.loads(mark.read_bytes()) for mark in _marks(layout)}
    return {
        mark: name
        for mark, (name, version) in versions.items()
        if version and (entry := registry.find(name)) and entry.version != version
    }
