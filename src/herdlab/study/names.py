"""Names that become files and folders."""

import re
import unicodedata
from collections.abc import Iterable

from herdlab.study.errors import Key, StudyError, shown

_LONGEST_BYTES = 100
_NAME = re.compile(r"\w[\w.-]*")
_RESERVED = ("report.html", "readme.md")


def check_names(named: Iterable[tuple[str, Key]]) -> None:
    """Refuse names that could leave their folder, or that some file system would confuse."""
    seen: set[str] = set()
    for name, key in named:
        if not _NAME.fullmatch(name) or len(name.encode()) > _LONGEST_BYTES or name[-1] == ".":
            raise StudyError(
                f"{shown(name)} cannot name a file; start with a letter or a digit and use up to "
                f"{_LONGEST_BYTES} letters, digits, '_', '-' and '.'",
                key,
            )
        folded = unicodedata.normalize("NFC", name).casefold()
        if folded in seen or folded in _RESERVED:
            problem = f"the name {shown(name)} is taken, ignoring case; choose another"
            raise StudyError(problem, key)
        seen.add(folded)
