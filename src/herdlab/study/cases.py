"""The cases of a study, from a list or from a table, before their values are checked."""

import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import NDArray

from herdlab.study.errors import Key, StudyError

LEFT_OUT = object()


@dataclass(frozen=True)
class Cases:
    """A column of `cells` is a list of what was given, or an array of finite numbers as meant.

    A table has a `source`, and its own number for each of its `rows`.
    """

    count: int = 0
    cells: dict[str, list[Any] | NDArray[Any]] = field(default_factory=dict)
    labels: list[str] = field(default_factory=list)
    source: str = ""
    rows: Sequence[int] = ()

    def first_row(self, name: str) -> int:
        return next((row for row, cell in enumerate(self.cells[name]) if cell is not LEFT_OUT), 0)

    def gaps(self, name: str) -> list[int]:
        cells = self.cells[name]
        listed = cells if isinstance(cells, list) else ()
        return [row for row, cell in enumerate(listed) if cell is LEFT_OUT]

    @contextmanager
    def locating(self, key: Key) -> Iterator[None]:
        """Gives a mistake in a case its place in the table. `key` is that of the study."""
        try:
            yield
        except StudyError as error:
            match error._key[len(key) :]:
                case ("cases", int(row), name) if self.source:
                    place = f"{self.source}, row {self.rows[row]}, column {name}"
                    raise StudyError(f"{place}: {error._problem}", (*key, "cases")) from None
            raise


def is_one_line(text: str) -> bool:
    """Joiners, as in emoji and in Persian, are not printable but belong to the text."""
    return text.isprintable() or not {"Cc", "Cs", "Zl", "Zp"} & set(map(unicodedata.category, text))


def listed_cases(given: list[dict[str, Any]], key: Key) -> Cases:
    if not given:
        raise StudyError("is empty; list a case, or remove the key", key)
    labels = []
    for index, case in enumerate(given):
        label = case.get("label")
        if isinstance(label, dict | list) or not is_one_line(str(label)):
            raise StudyError("must be one line of text", (*key, index, "label"))
        labels.append(str(index if label is None else label))
    names = dict.fromkeys(name for case in given for name in case)
    cells = {n: [case.get(n, LEFT_OUT) for case in given] for n in names if n != "label"}
    return Cases(len(given), {**cells}, labels if "label" in names else [])
