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
Rows = list[tuple[int, list[str]]]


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
    rows = _without_headings([(n, [*map(str, row)]) for n, row in enumerate(given, 1) if row])
    _check_shape(rows)
    ends = _numbered([word for _, row in rows for word in row[:2]]).reshape(-1, 2)
    if len(loops := np.flatnonzero(ends[:, 0] == ends[:, 1])):
        line, row = rows[loops[0]]
        raise Mistake(
            f"line {line} links '{row[0]}' to itself; give a line for each link between two sites. "
            "For a game with oneself, set 'opponents: neighbours_and_self'",
            "graph",
        )
    lower, higher = np.divmod(np.unique(np.sort(ends) @ [2**32, 1]), 2**32)
    steps = np.stack([np.diff(lower, prepend=0), higher - lower]).astype("<u4")
    packed = {"packed": base64.b64encode(zlib.compress(steps.tobytes())).decode()}
    return packed | ({"ignored": "columns"} if len({tuple(row[2:]) for _, row in rows}) > 1 else {})


def _without_headings(rows: Rows) -> Rows:
    market = bool(rows) and rows[0][1][0].lower() == "%%matrixmarket"
    rows = [(line, row) for line, row in rows if not row[0].startswith("%")]
    if market:  # Its first line holds its size.
        return rows[1:]
    if len(rows) < 2:
        return rows
    first, rest = rows[0][1], rows[1:]
    names = [word.lower() for word in first]
    for pair in _HEADINGS:
        if set(pair) <= set(names):
            unnamed = max(len(rest[0][1]) - len(first), 0)  # The index of a data frame.
            kept = [names.index(name) + unnamed for name in pair]
            kept += [k + unnamed for k, name in enumerate(names) if name == "weight"]
            return [(line, [row[k] for k in kept if k < len(row)]) for line, row in rest]
    unnamed = int(first[0] == "" or len(rest[0][1]) == len(first) + 1 == 3)
    heading = [word for word in first if word][:2]
    numbered_columns = heading == ["0", "1"] and (unnamed and rest[0][1][0] == "0")
    sites = (word for _, row in rest for word in row[unnamed : unnamed + 2])
    named = all(_whole(word) is None for word in heading)
    if numbered_columns or (named and not any(word in heading for word in sites)):
        return [(line, row[unnamed:]) for line, row in rest]
    return rows


def _check_shape(rows: Rows) -> None:
    if not rows:
        raise Mistake(
            "has no links; give a line for each, with the names of its two sites", "graph"
        )
    widths = {len(row) for _, row in rows}
    for line, row in rows if len(widths) > 1 or min(widths) < 2 else ():
        plain = not any("{" in word for word in (*row[2:3], *rows[0][1][2:3]))
        if len(row) < 2 or (plain and len(row) != len(rows[0][1])):
            raise Mistake(
                f"line {line} has {len(row)} {'entry' if len(row) == 1 else 'entries'}; give a "
                "line for each link, with the names of its two sites, and quote a name with spaces",
                "graph",
            )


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
