"""Runs a user's model file, and notes all that it was made from."""

import hashlib
import os
import site
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cache, partial
from importlib import util
from pathlib import Path
from types import FrameType, ModuleType
from typing import Any

from herdlab.models.helpers import FromSource, Helpers


@dataclass(frozen=True)
class Loaded:
    """`inputs` are the helper modules and the data files, and `digest` is of their contents."""

    module: ModuleType
    helpers: Helpers
    inputs: frozenset[Path]
    digest: str


@dataclass
class _Opened:
    sources: set[str]
    read: set[Path] = field(default_factory=set)
    written: set[Path] = field(default_factory=set)


_LOADED: dict[tuple[Path, bytes, str], Loaded] = {}
_WATCHED: ContextVar[_Opened | None] = ContextVar("watched", default=None)


def load(path: Path) -> Loaded:
    """Again whenever a file has changed, as one does between two cells of a notebook."""
    source = path.read_bytes()
    key = (path, source, os.getcwd())  # noqa: PTH109
    last = _LOADED.get(key)
    if last is None or last.digest != _digest(last.inputs):
        first, opened = _run(path, source, "")
        # A second time, it finds the files that it wrote, and its kernels are filed by its data.
        again = opened.written or (opened.read and "numba" in first.helpers.imported)
        _LOADED[key] = last = _run(path, source, first.digest)[0] if again else first
    last.helpers.serve()
    return last


def _run(path: Path, source: bytes, data: str) -> tuple[Loaded, _Opened]:
    helpers = Helpers(path)
    identity = hashlib.sha256(source + (_digest(helpers.files) + data).encode()).hexdigest()[:16]
    name = f"_herdlab_model_{identity}"
    helpers.around = partial(_compiling, identity) if "numba" in helpers.imported else nullcontext
    spec = util.spec_from_file_location(name, path, loader=FromSource(name, str(path), helpers))
    if path.suffix != ".py" or spec is None or spec.loader is None:
        raise ImportError("the name must end in .py")
    helpers.serve()
    sys.modules[name] = module = util.module_from_spec(spec)
    with _watching(_Opened(set(map(str, (path, *helpers.files))))) as opened:
        spec.loader.exec_module(module)
    inputs = frozenset(helpers.files | (opened.read - opened.written - {path}))
    return Loaded(module, helpers, inputs, _digest(inputs)), opened


def _compiling(identity: str) -> AbstractContextManager[object]:
    """numba's own cache misses an edit to a helper or to data, and records the module's name."""
    from herdlab.compiled import cache_folder, caching_in

    folder = cache_folder(identity)
    return caching_in(folder) if folder else nullcontext()


def _digest(files: frozenset[Path] | set[Path]) -> str:
    """Of names and contents, so that a project can be moved. Empty for no files."""
    digests = []
    for path in files:
        try:
            with path.open("rb") as file:
                digests.append(path.name + hashlib.file_digest(file, "sha256").hexdigest())
        except OSError:
            digests.append(path.name)
    return hashlib.sha256(repr(sorted(digests)).encode()).hexdigest()[:16] if digests else ""


@contextmanager
def _watching(opened: _Opened) -> Iterator[_Opened]:
    _listen()
    watched = _WATCHED.set(opened)
    try:
        yield opened
    finally:
        _WATCHED.reset(watched)
    opened.read, opened.written = (set(filter(_is_data, f)) for f in (opened.read, opened.written))


@cache
def _listen() -> None:
    def heard(event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open" and (opened := _WATCHED.get()) and not isinstance(arguments[0], int):
            path, _, flags = arguments
            if _is_asked_by(opened.sources, sys._getframe(1)):
                files = opened.written if flags & (os.O_WRONLY | os.O_RDWR) else opened.read
                files.add(Path(os.fsdecode(path)).absolute())

    sys.addaudithook(heard)


def _is_asked_by(sources: set[str], frame: FrameType | None) -> bool:
    """Not what a library opens while it is imported, or what numba keeps of its own."""
    while frame and frame.f_code.co_filename not in sources:
        if frame.f_globals.get("__name__", "").startswith(("importlib", "_frozen", "numba")):
            return False
        frame = frame.f_back
    return frame is not None


def _is_data(path: Path) -> bool:
    libraries = (*site.getsitepackages(), Path(os.__file__).parent, Path(__file__).parents[1])
    system = ("/proc", "/sys", "/dev", "/etc", "/usr/share")
    return path.is_file() and not any(path.is_relative_to(str(f)) for f in (*libraries, *system))
