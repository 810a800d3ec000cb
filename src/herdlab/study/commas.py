"""Tells a list with decimal commas, [0,25, 1,75], from one of whole numbers, [16,32,64]."""

import re
import sys
from itertools import pairwise
from typing import Any

from herdlab.study.errors import Key, StudyError, shown

DECIMAL_COMMA = "write decimals with a point, as in 0.4, and lists in brackets, as in [1, 2]"
_FIX = "write decimals with a point, and put a space after each comma between values"
_SPLIT = re.compile(r"[+−-]?\d+,\d+(?:[eE][+-]?\d+)?", re.ASCII)
_SUSPECT = re.compile(r"\d,\d")
_PADDED = re.compile(r"[+−-]?(?:0|[1-9]\d*),0\d", re.ASCII)


class Bracketed(list[Any]):
    """A list as a file gave it. `runs` are its items, joined where no space follows a comma."""

    runs: list[str]
    place: str


def check_commas(given: Any, key: Key, whole: bool) -> None:
    """Refuses what reads better with decimal commas, and warns where both readings are sound."""
    runs = given.runs if isinstance(given, Bracketed) else []
    if len(runs) == len(given) or not runs or any("." in run for run in runs):
        return
    split = [run for run in runs if "," in run]
    if all(map(_SPLIT.fullmatch, split)):
        padded = any(map(_PADDED.match, split))
        if padded or (len(runs) > 1 and not whole and not _in_order(given)):
            kind = "a comma for thousands" if whole else "a decimal comma"
            fix = "write the number without it" if whole else _FIX
            raise StudyError(f"{shown(split[0])} seems to have {kind}; {fix}", key)
        doubtful = len(runs) > 1 and not whole
    else:
        paired = len(runs) == 1 and len(given) % 2 == 0 and not whole
        doubtful = paired and all(map(str.isdigit, given[1::2])) and not _in_order(given)
    if doubtful:
        doubt = f"is read as {len(given)} values; if {shown(split[0])} has a decimal comma, {_FIX}"
        print(f"herdlab: {StudyError(doubt, key, given.place)}", file=sys.stderr)


def _in_order(items: list[Any]) -> bool:
    try:
        steps = [float(later) - float(earlier) for earlier, later in pairwise(items)]
    except (TypeError, ValueError):
        return False
    return min(steps) > 0 or max(steps) < 0


def hint(given: Any) -> str:
    """To follow a message about a value that may have been split at a decimal comma."""
    if isinstance(given, Bracketed) and any(map(_SUSPECT.search, given.runs)):
        return "; if this list has a decimal comma, write a point"
    parts = given.values() if isinstance(given, dict) else given if isinstance(given, list) else ()
    return next(filter(None, map(hint, parts)), "")
