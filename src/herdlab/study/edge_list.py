"""A file of words in rows, as graph tools write an edge list."""

import re
from pathlib import Path

from herdlab.study.encoding import decoded, file_bytes, with_code_page
from herdlab.study.errors import Key

_WORD = re.compile(r'"([^"]*)"|([^\s,;]+)')


def rows_of(path: Path, key: Key) -> list[list[str]]:
    """Row `i` is line `i + 1`, and is empty if that is blank or a comment."""
    lines = with_code_page(decoded(file_bytes(path, key))).split("\n")
    return [[a or b for a, b in _WORD.findall(line.partition("#")[0])] for line in lines]
