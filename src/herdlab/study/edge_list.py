"""A file of words in rows, as graph tools write an edge list."""

import re
from pathlib import Path

from herdlab.study import limits
from herdlab.study.encoding import plain_text, with_code_page
from herdlab.study.errors import Key, StudyError

_WORD = re.compile(r'"([^"]*)"|([^\s,;]+)')


def rows_of(path: Path, key: Key) -> list[list[str]]:
    """Row `i` is line `i + 1`, and is empty if that is blank or a comment."""
    try:
        with path.open("rb") as file:
            raw = file.read(limits.TABLE_BYTES + 1)
    except OSError as error:
        problem = f"{path} cannot be read ({error.strerror}); give a path from the study file"
        raise StudyError(problem, key) from None
    if len(raw) > limits.TABLE_BYTES:
        raise StudyError(f"{path} is larger than the limit of {limits.TABLE_BYTES:,} bytes", key)
    lines = with_code_page(plain_text(raw)).split("\n")
    return [[a or b for a, b in _WORD.findall(line.partition("#")[0])] for line in lines]
