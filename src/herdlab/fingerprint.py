"""Hashes of source code, which decide when stored results and compiled kernels are stale."""

import ast
import hashlib
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parent
# These describe or compile a model and cannot change its numbers.
_INERT = {"herdlab.definition", "herdlab.compiled", "herdlab.fingerprint"}
_IMPORT = re.compile(rb"^ *((?:from|import) herdlab\b[^(\n]*(?:\([^)]*\))?)", re.MULTILINE)


def source_file(module: str) -> Path:
    """Where a herdlab module's source would be, without importing it."""
    return _PACKAGE.joinpath(*module.split(".")[1:]).with_suffix(".py")


@cache
def _imported_files(path: Path) -> tuple[Path, ...]:
    source = path.read_bytes()
    if path.is_relative_to(_PACKAGE):
        # These are formatted alike, and parsing them whole would double the time of a dry run.
        source = b"\n".join(_IMPORT.findall(source))

    def names() -> Iterator[str]:
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.module:
                yield node.module
                yield from (f"{node.module}.{alias.name}" for alias in node.names)

    modules = {name for name in names() if name.startswith("herdlab.")} - _INERT
    return tuple(file for file in map(source_file, modules) if file.is_file())


@cache
def code_hash(*files: Path) -> str:
    """Hash `files` and every herdlab module that they import, directly or not."""
    seen: set[Path] = set()
    waiting = list(files)
    while waiting:
        path = waiting.pop()
        if path not in seen:
            seen.add(path)
            waiting.extend(_imported_files(path))
    # Contents only, so the hash is the same in every install folder and with any line ending.
    digests = sorted(
        hashlib.sha256(path.read_bytes().replace(b"\r\n", b"\n")).digest() for path in seen
    )
    return hashlib.sha256(b"".join(digests)).hexdigest()[:16]
