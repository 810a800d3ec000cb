"""Reads an object and all that it holds into one hash."""

import _thread
import copyreg
import hashlib
import io
import os
import pickle
import sys
import types
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from pathlib import Path, PurePath
from typing import Any

import numpy as np

from herdlab.object_hash.references import (
    UntraceableError,
    installed_as,
    is_importable,
    referred_to,
)

_ATOMS = (type(None), type(...), bool, int, float, complex, range)
_CODE = ("code", "consts", "names", "varnames", "freevars", "cellvars", "flags", "exceptiontable")
_COUNTS = ("argcount", "posonlyargcount", "kwonlyargcount")
_BOOKKEEPING = {
    *("__builtins__", "__cached__", "__doc__", "__file__", "__loader__", "__path__", "__spec__"),
    *("__dict__", "__weakref__", "__slotnames__", "__firstlineno__", "_abc_impl"),
    *("__annotations__", "__annotate_func__", "__annotations_cache__", "__warningregistry__"),
    "__dataclass_fields__",
}
_INERT = (_thread.LockType, _thread.RLock, types.MemberDescriptorType, types.GetSetDescriptorType)


class ObjectHash:
    """The hash is `text`.

    Attributes
    ----------
    remembering
        The functions met that keep compiled code or results, callees first.
    files
        The digests of the files whose paths were met.
    """

    def __init__(self, *values: object) -> None:
        self.remembering: list[Any] = []
        self.files: set[bytes] = set()
        # Only what is being read: whether equal things are one object must not matter.
        self._open: dict[int, int] = {}
        # Holds each object too, so that its id is not given to another.
        self._done: dict[int, tuple[object, bytes]] = {}
        try:
            self.text = self._digest(values).hex()[:16]
        except RecursionError:
            raise UntraceableError("it holds objects that are nested too deeply") from None

    def _digest(self, value: Any) -> bytes:
        if type(value) in _ATOMS:
            return (hex(value) if type(value) is int else repr(value)).encode()
        if id(value) in self._open:
            return b"cycle %d" % self._open[id(value)]
        if id(value) not in self._done:
            self._open[id(value)] = len(self._open)
            digest = hashlib.sha256(type(value).__name__.encode())
            for part in self._parts(value):
                content = part if type(part) is bytes else self._digest(part)
                digest.update(b"%d %d:" % (content is part, len(content)))
                digest.update(content)
            del self._open[id(value)]
            self._done[id(value)] = value, digest.digest()
        return self._done[id(value)][1]

    def _parts(self, value: Any) -> Iterator[object]:
        kind = type(value)
        if kind is bytes:
            yield value
        elif kind is str or isinstance(value, PurePath):
            yield str(value).encode(errors="surrogatepass")
            if os.path.isfile(value):  # noqa: PTH113 (Path raises on a name that is too long)
                with suppress(OSError), Path(value).open("rb") as file:
                    self.files.add(content := hashlib.file_digest(file, "sha256").digest())
                    yield content
        elif kind in (tuple, list):
            yield from value
        elif kind in (dict, types.MappingProxyType):
            yield from list(value.items())
        elif kind in (set, frozenset):
            yield from sorted(map(self._digest, value))
        elif kind is np.ndarray:
            yield from (str(value.dtype), value.shape)
            yield value.tolist() if value.dtype.hasobject else value.tobytes()
        elif kind is types.CodeType:
            yield from (getattr(value, f"co_{name}") for name in (*_CODE, *_COUNTS))
        elif kind is types.CellType:
            with suppress(ValueError):
                yield value.cell_contents
        elif kind is types.FunctionType:
            yield from _function(value)
        elif isinstance(value, types.ModuleType):
            yield installed_as(value.__name__) or _module(value)
        elif isinstance(value, type):
            library = installed_as(value.__module__) if is_importable(value) else ""
            yield from (value.__qualname__, library or (value.__bases__, _members(vars(value))))
        elif isinstance(value, staticmethod | classmethod | types.MethodType):
            yield from (value.__func__, getattr(value, "__self__", None))
        elif isinstance(value, property | cached_property):
            yield [getattr(value, name, None) for name in ("fget", "fset", "func")]
        elif kind.__name__ in ("CPUDispatcher", "_lru_cache_wrapper"):
            yield from (value.__wrapped__, getattr(value, "targetoptions", None))
            yield getattr(value, "locals", None)
            if not installed_as(value.__module__):
                self.remembering.append(value)
        elif not (isinstance(value, _INERT) or value is sys.stdout or value is sys.stderr):
            yield from _pickled(value)


def _members(members: Mapping[str, object]) -> dict[str, object]:
    return {name: member for name, member in members.items() if name not in _BOOKKEEPING}


def _module(module: types.ModuleType) -> object:
    if module.__name__ == "__main__":
        raise UntraceableError("it imports __main__")
    # Compiled code cannot be read from memory, and a file's name stands for its content.
    file = vars(module).get("__file__") or ""
    return _members(vars(module)), "" if file.endswith(".py") else file


def _function(function: types.FunctionType) -> Iterator[object]:
    if library := installed_as(function.__globals__.get("__name__")):
        yield from (library, function.__qualname__)
        if installed_as(function.__module__) and is_importable(function):
            return
    else:
        yield from (function.__code__, dict(referred_to(function)))
    yield from (function.__defaults__, function.__kwdefaults__, function.__closure__)
    yield _members(vars(function))


def _pickled(value: Any) -> Iterator[object]:
    """The parts from which pickle would make it again."""
    kind = type(value)
    problem = UntraceableError(f"it refers to a {kind.__name__}, whose content cannot be read")
    # Numba's other objects keep code that was compiled from values since changed.
    if isinstance(value, io.IOBase) or (kind.__module__.startswith("numba.np") and callable(value)):
        raise problem
    reduce: Callable[[Any], Any] | None = copyreg.dispatch_table.get(kind)
    try:
        parts = reduce(value) if reduce else value.__reduce_ex__(4)
        if isinstance(parts, str):
            # A bare name says what it is only if a module holds it under that name.
            pickle.dumps(value)
    except Exception:
        raise problem from None
    if isinstance(parts, str):
        yield from (parts, sys.modules.get(pickle.whichmodule(value, parts)))  # type: ignore[attr-defined]
    else:
        yield from (list(part) if isinstance(part, Iterator) else part for part in parts)
