"""The study key `graph`: an edge list, packed into the study so that its data can be made again."""

import base64
import zlib
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.typed import Mistake

MOST_SITES = 2**24
_LARGEST_PACKED = 2**30
_HEADINGS = (("source", "target"), ("from", "to"))
_FORM = "give a line for each link, with the names of its two sites, and quote a name with spaces"
Rows = list[list[Any]]


def read(given: Any) -> dict[str, str]:
    """From rows of words: those of a file, or pairs from a study."""
    if isinstance(given, Mapping) and isinstance(given.get("packed"), str):
        edges_of(given["packed"])
        return {key: str(given[key]) for key in ("packed", "ignored") if key in given}
    if hasattr(given, "edges"):  # A graph of networkx.
        given = [["source", "target", "weight"], *map(list, given.edges(data="weight"))]
    elif hasattr(given, "columns"):  # A data frame.
        given = [list(given.columns), *map(list, given.itertuples(index=False))]
    if not isinstance(given, list) or not all(isinstance(row, list) for row in given):
        raise Mistake("must name an edge list's file, or list pairs of sites", "graph")
    ends, further = _links(given)
    lower, higher = np.divmod(np.unique(np.sort(ends) @ [2**32, 1]), 2**32)
    steps = np.stack([np.diff(lower, prepend=0), higher - lower]).astype("<u4")
    packed = {"packed": base64.b64encode(zlib.compress(steps.tobytes(), 1)).decode()}
    return packed | ({"ignored": "columns"} if further else {})


def _links(given: Rows) -> tuple[NDArray[np.int64], bool]:
    """The sites of each line, and whether the lines differ in anything else."""

    def mistake(row: list[Any], problem: str) -> Mistake:
        line = next(line for line, each in enumerate(given, 1) if each is row)
        return Mistake(f"line {line} {problem}; {_FORM}", "graph")

    rows = [row for row in given if row and not str(row[0]).startswith("%")]
    if given and given[0] and str(given[0][0]).lower() == "%%matrixmarket":
        rows = rows[1:]  # That line holds its size.
    rows, (a, b), others = _layout(rows)
    if not rows:
        raise Mistake(f"has no links; {_FORM}", "graph")
    for row in rows if set(map(len, rows)) != {max(len(rows[0]), a + 1, b + 1)} else ():
        # networkx adds a dictionary, of any length.
        uneven = len(row) != len(rows[0]) and "{" not in f"{row[2:3]}{rows[0][2:3]}"
        if uneven or len(row) <= max(a, b):
            raise mistake(row, f"has {len(row)} {'entry' if len(row) == 1 else 'entries'}")
    ends = _numbered([str(row[k]) for row in rows for k in (a, b)]).reshape(-1, 2)
    for loop in np.flatnonzero(ends[:, 0] == ends[:, 1]):
        advice = "which only 'opponents: neighbours_and_self' may do"
        raise mistake(rows[loop], f"links '{rows[loop][a]}' to itself, {advice}")
    return ends, any(row[others] != rows[0][others] for row in rows)


def _layout(rows: Rows) -> tuple[Rows, tuple[int, int], slice]:
    """The rows without a heading, the columns of the two sites, and those that may hold weights."""
    if len(rows) < 2:
        return rows, (0, 1), slice(2, None)
    first, rest = [str(word) for word in rows[0]], rows[1:]
    names = [word.lower() for word in first]
    for pair in _HEADINGS:
        if set(pair) <= set(names):
            unnamed = max(len(rest[0]) - len(first), 0)  # The index of a data frame.
            a, b, weight = ([*names, "weight"].index(name) + unnamed for name in (*pair, "weight"))
            return rest, (a, b), slice(weight, weight + 1)
    at = int(first[0] == "" or len(rest[0]) == len(first) + 1 == 3)
    heading = [word for word in first if word][:2]
    # Words that name no site head the columns, as do the 0 and 1 of a bare data frame.
    named = all(_whole(word) is None for word in heading)
    named = named and not any(str(word) in heading for row in rest for word in row[at : at + 2])
    if named or (heading == ["0", "1"] and at and str(rest[0][0]) == "0"):
        return rest, (at, at + 1), slice(at + 2, None)
    return rows, (0, 1), slice(2, None)


def _whole(word: str) -> int | None:
    """NumPy writes 1 as 1.000000000000000000e+00."""
    try:
        return int(word) if word.isdecimal() else int(x) if (x := float(word)) % 1 == 0 else None
    except ValueError:
        return None


def _numbered(words: list[str]) -> NDArray[np.int64]:
    """Sites are in the order of their numbers, or else of their names."""
    keys: dict[str, Any] = {word: _whole(word) for word in set(words)}
    if None in keys.values():
        keys = {word: word for word in keys}
    places = {key: place for place, key in enumerate(sorted(set(keys.values())))}
    numbers = {word: places[key] for word, key in keys.items()}
    return np.fromiter(map(numbers.__getitem__, words), np.int64)


@lru_cache(maxsize=4)
def edges_of(packed: str) -> NDArray[np.int64]:
    """Shape (links, 2). Every site from 0 to the largest has a link."""
    try:
        raw = zlib.decompressobj().decompress(base64.b64decode(packed), _LARGEST_PACKED)
        steps, lengths = np.frombuffer(raw, "<u4").reshape(2, -1).astype(np.int64)
        edges = np.cumsum(steps)[:, None] + np.stack([0 * lengths, lengths], axis=1)
        if lengths.all() and edges.max() < MOST_SITES and np.bincount(edges.ravel()).all():
            return edges
    except (ValueError, zlib.error):
        pass
    raise Mistake("is not a packed graph; name an edge list's file instead", "graph")
