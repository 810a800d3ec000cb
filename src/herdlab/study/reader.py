"""Reads a YAML 1.2 file into mappings, lists and text, and remembers each key's line.

Scalars stay text. Only the schema knows whether `no` or `010` is a name or a number.
"""

import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML, events
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.reader import ReaderError

from herdlab.study import limits
from herdlab.study.commas import DECIMAL_COMMA, Bracketed
from herdlab.study.encoding import plain_text, storable, with_code_page
from herdlab.study.errors import Key, StudyError, shown

_NULLS = ("", "~", "null", "Null", "NULL")
_SHORTER = "write long axes as {start, stop, num}, or split the file"


@dataclass
class Document:
    path: Path
    content: Any = None
    lines: dict[Key, int] = field(default_factory=dict)

    def located(self, error: StudyError) -> StudyError:
        """The same error, with this file and the line nearest to its key."""
        key = error._key
        nearest = (key[:length] for length in range(len(key), 0, -1))
        line = next((self.lines[part] for part in nearest if part in self.lines), None)
        return StudyError(error._problem, key, _place(self.path, line))


def read(path: Path) -> Document:
    text = _decoded(path)
    document = Document(path)
    try:
        stream = iter(YAML(typ="safe", pure=True).parse(text))
        builder = _Builder(document, stream)
        for event in stream:
            if isinstance(event, events.DocumentStartEvent):
                content = builder.value(next(stream), ())
                if content is not None and document.content is not None:
                    raise builder.fault("a second document starts; remove this '---'", event, ())
                document.content = document.content if content is None else content
    except MarkedYAMLError as error:
        raise _syntax_error(path, text, error) from None
    except ReaderError as error:
        line = text.count("\n", 0, error.position) + 1
        problem = "holds a control character; save the study as plain text"
        raise StudyError(problem, place=_place(path, line)) from None
    except (YAMLError, AssertionError, OverflowError, ValueError) as error:
        if isinstance(error, StudyError):
            raise
        raise StudyError(f"is not valid YAML: {shown(error)}", place=str(path)) from None
    return document


def _place(path: Path, line: int | None) -> str:
    return f"{path}, line {line}" if line else str(path)


def _decoded(path: Path) -> str:
    try:
        with path.open("rb") as file:
            raw = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        problem = f"cannot be read ({error.strerror}); give the path of a study file"
        raise StudyError(problem, place=str(path)) from None
    if len(raw) > limits.FILE_BYTES:
        problem = f"is larger than the limit of {limits.FILE_BYTES:,} bytes; {_SHORTER}"
        raise StudyError(problem, place=str(path))
    return plain_text(raw)


def _syntax_error(path: Path, text: str, error: MarkedYAMLError) -> StudyError:
    mark = error.problem_mark or error.context_mark
    line = mark.line + 1
    typed = text.split("\n")[mark.line]
    if typed.startswith("```"):
        problem = "is the fence of a code block; remove the lines with ```"
    elif "\t" in typed:
        problem = "a tab stands where YAML needs spaces; replace it with spaces"
    else:
        problem = f"is not valid YAML: {error.problem}"
        if error.context and error.context_mark and error.context_mark.line != mark.line:
            problem += f", {error.context} from line {error.context_mark.line + 1}"
        problem += "; check the indent and the brackets, and quote text that holds ': '"
    return StudyError(problem, place=_place(path, line))


class _Builder:
    """Builds values from parser events, so that the limits hold before anything grows."""

    def __init__(self, document: Document, stream: Iterator[Any]) -> None:
        self._document, self._stream = document, stream
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._values = self._aliased = 0
        self._warned = False

    def fault(self, problem: str, event: Any, key: Key) -> StudyError:
        return StudyError(problem, key, _place(self._document.path, event.start_mark.line + 1))

    def value(self, event: Any, key: Key) -> Any:
        if len(key) > limits.NESTING:
            raise self.fault(f"nests deeper than {limits.NESTING} levels; flatten it", event, ())
        if isinstance(event, events.AliasEvent):
            return self._alias(event, key)
        if event.tag and not str(event.tag).endswith((":str", ":int", ":float", ":map", ":seq")):
            raise self.fault(f"the tag {shown(event.tag)} has no use here; remove it", event, key)
        before = self._values
        self._values += 1
        if self._values - self._aliased > limits.TYPED_VALUES:
            problem = f"has more than the limit of {limits.TYPED_VALUES:,} values; {_SHORTER}"
            raise self.fault(problem, event, ())
        value: Any
        if isinstance(event, events.ScalarEvent):
            value = None if not event.style and event.value in _NULLS else self._text(event)
        elif isinstance(event, events.SequenceStartEvent):
            value = self._sequence(event, key)
        else:
            value = self._mapping(key, in_braces=event.flow_style)
        if event.anchor:
            self._anchors[event.anchor] = value, self._values - before
        return value

    def _text(self, event: Any) -> str:
        text = with_code_page(event.value)
        if text != event.value and not self._warned:
            self._warned = True
            doubt = f"is not UTF-8, so it is read as {shown(text)}; if that is wrong, save as UTF-8"
            print(f"herdlab: {self.fault(doubt, event, ())}", file=sys.stderr)
        return storable(text)

    def _alias(self, event: Any, key: Key) -> Any:
        if event.anchor not in self._anchors:
            problem = f"the alias {shown(event.anchor)} needs a finished &anchor above it"
            raise self.fault(problem, event, key)
        value, size = self._anchors[event.anchor]
        self._values += size
        self._aliased += size
        if self._aliased > limits.ALIASED_VALUES:
            problem = f"aliases repeat more than {limits.ALIASED_VALUES:,} values; use fewer"
            raise self.fault(problem, event, key)
        return value

    def _children(self) -> Iterator[Any]:
        while not isinstance(event := next(self._stream), events.CollectionEndEvent):
            yield event

    def _sequence(self, opening: Any, key: Key) -> list[Any]:
        items, end = Bracketed(), -2
        items.runs, items.place = [], _place(self._document.path, opening.start_mark.line + 1)
        for event in self._children():
            self._document.lines[*key, len(items)] = event.start_mark.line + 1
            items.append(self.value(event, (*key, len(items))))
            bare = isinstance(event, events.ScalarEvent) and not event.style
            text = event.value if bare else ""
            if bare and event.start_mark.index == end + 1:
                text = f"{items.runs.pop()},{text}"
            items.runs.append(text[-100:])
            end = event.end_mark.index if bare and opening.flow_style else -2
        return items

    def _mapping(self, key: Key, in_braces: bool) -> dict[str, Any]:
        entries: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        for event in self._children():
            if not isinstance(event, events.ScalarEvent):
                raise self.fault("a key must be a plain name", event, key)
            name = self._text(event)
            value = self.value(next(self._stream), (*key, name))
            if in_braces and entries and value is None:
                previous, text = next(reversed(entries.items()))
                if isinstance(text, str) and text.count("(") > text.count(")"):
                    raise self.fault("a comma splits this text; quote it", event, (*key, previous))
                if name[:1].isdigit():
                    problem = f"a comma splits this number; {DECIMAL_COMMA}"
                    raise self.fault(problem, event, (*key, previous))
            if name in entries:
                first = self._document.lines[*key, name]
                problem = f"is given twice, first on line {first}; keep one"
                raise self.fault(problem, event, (*key, name))
            self._document.lines[*key, name] = event.start_mark.line + 1
            entries[name] = value
        inherited = entries.pop("<<", [])
        for source in inherited if isinstance(inherited, list) else [inherited]:
            if not isinstance(source, dict):
                problem = "must be a mapping or an alias of one"
                raise self._document.located(StudyError(problem, (*key, "<<")))
            merged = source | merged
        return merged | entries
