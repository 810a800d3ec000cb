"""What a function refers to, and which of that is installed and not the user's own."""

import dis
import site
import sys
import sysconfig
import types
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib import import_module, util
from pathlib import Path
from typing import Any

# With these, a function can reach what its code does not name.
_DYNAMIC = {"eval", "exec", "globals", "__import__", "import_module", "get_ipython"}


class UntraceableError(Exception):
    """Its text names something whose content cannot be read."""


@cache
def _library_folders() -> tuple[Path, ...]:
    folders = [sysconfig.get_path(name) for name in ("stdlib", "platstdlib", "purelib", "platlib")]
    folders += [*site.getsitepackages(), site.getusersitepackages(), str(Path(__file__).parents[1])]
    folders += [entry for entry in sys.path if entry.endswith(("site-packages", "dist-packages"))]
    return tuple(Path(folder).resolve() for folder in folders)


@cache
def _is_installed(file: str) -> bool:
    return any(map(Path(file).resolve().is_relative_to, _library_folders()))


def installed_as(name: object) -> str:
    """The name and version of an installed module; empty for a user's own."""
    if not isinstance(name, str) or name == "__main__" or name not in sys.modules:
        return ""
    file = vars(sys.modules[name]).get("__file__")
    package = name.partition(".")[0]
    if not (_is_installed(file) if file else package in sys.stdlib_module_names):
        return ""
    return f"{name} {vars(sys.modules.get(package, sys)).get('__version__', '')}"


def _instructions(code: types.CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _instructions(constant)


def referred_to(function: types.FunctionType) -> Iterator[tuple[str, object]]:
    """The globals that a function names, and the modules that it imports as it runs."""
    steps, module = list(_instructions(function.__code__)), ""
    for index, step in enumerate(steps):
        name, is_global = step.argval, step.opname in ("LOAD_GLOBAL", "LOAD_NAME")
        if is_global or step.opname in ("LOAD_ATTR", "LOAD_METHOD"):
            if name in _DYNAMIC and (is_global or name == "import_module"):
                raise UntraceableError(f"{function.__name__} calls {name}")
            if is_global and name in function.__globals__:
                yield name, function.__globals__[name]
        elif step.opname in ("IMPORT_NAME", "IMPORT_FROM"):
            with suppress(ImportError):
                if step.opname == "IMPORT_NAME":
                    level = [s for s in steps[:index] if s.opname != "EXTENDED_ARG"][-2].argval
                    package = function.__globals__.get("__package__")
                    module = util.resolve_name("." * level + name, package)
                    yield name, [import_module(module), sys.modules[module.partition(".")[0]]]
                else:
                    yield name, import_module(f"{module}.{name}")


def is_importable(value: Any) -> bool:
    """Not so for a class that a library made for its caller."""
    found: Any = sys.modules.get(value.__module__)
    for name in value.__qualname__.split("."):
        found = getattr(found, name, None)
    return found is value or value.__module__ == "builtins"
