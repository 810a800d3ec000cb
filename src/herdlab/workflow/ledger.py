"""What each figure and report was made from.

Snakemake's own records belong to the folder it started in, and do not travel with the results.
"""

import json
from collections.abc import Mapping
from pathlib import Path

from herdlab.storage.atomic import write_text
from herdlab.workflow.layout import Layout


class Ledger:
    """An entry is written before its job runs, so it also notes the file that is to go."""

    def __init__(self, layout: Layout, wanted: Mapping[str, str]) -> None:
        """`wanted` gives a digest for each path within the output folder."""
        self._layout = layout
        try:
            self._entries = dict(json.loads(layout.ledger.read_bytes()))
        except (OSError, ValueError, TypeError):
            self._entries = {}
        self.outdated = []
        for name, digest in wanted.items():
            changed = _changed_at(layout.root / name)
            recorded, superseded = self._entries.get(name, ("", 0))
            if recorded != digest or changed in (0, superseded):
                self._entries[name] = (digest, changed)
                self.outdated.append(name)

    def write(self) -> None:
        write_text(self._layout.ledger, json.dumps(self._entries))


def _changed_at(path: Path) -> int:
    return path.stat().st_mtime_ns if path.is_file() else 0
