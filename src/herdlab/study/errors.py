"""The one error for bad input."""

import difflib
import traceback
from collections.abc import Iterable

Key = tuple[str | int, ...]


class StudyError(ValueError):
    """A mistake in a study. The message names the file, the line, the key and the fix."""

    def __init__(self, problem: str, key: Key = (), place: str = "") -> None:
        self._problem, self._key = problem, key
        dotted = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in key)
        parts = (place, shortened(dotted.removeprefix("."), 200), problem)
        super().__init__(": ".join(part for part in parts if part))


def shortened(text: str, length: int = 60) -> str:
    printable = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text[:length])
    return printable if len(text) <= length else printable + "..."


def shown(value: object) -> str:
    """A user's value, fit for a message."""
    if value is None:
        return "nothing"
    if isinstance(value, dict | list):
        return "a mapping" if isinstance(value, dict) else "a list"
    return f"'{shortened(str(value))}'"


def nearest(name: object, known: Iterable[str]) -> str:
    folded = {option.casefold(): option for option in reversed(list(known))}
    close = difflib.get_close_matches(str(name)[:100].casefold(), folded, n=1)
    return folded[close[0]] if close else ""


def unknown(what: str, name: object, known: Iterable[str]) -> str:
    """Say that `name` is not among `known`, and suggest the nearest."""
    known = list(known)
    if near := nearest(name, known):
        return f"unknown {what} {shown(name)}; did you mean '{near}'?"
    fix = f"choose from {', '.join(known)}" if known else "none is offered here, so remove it"
    return f"unknown {what} {shown(name)}; {fix}"


def described(error: BaseException, source: str = "") -> str:
    """An exception in one line, with its last place in the file `source` or else anywhere."""
    frames = [f for f in traceback.extract_tb(error.__traceback__) if source in ("", f.filename)]
    place = f" ({frames[-1].filename}, line {frames[-1].lineno})" if frames else ""
    return f"{type(error).__name__}: {shortened(' '.join(str(error).split()), 400)}{place}"
