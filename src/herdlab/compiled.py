"""numba compilation, with a disk cache that is safe to share between jobs."""

import hashlib
import inspect
import os
import tempfile
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from llvmlite import binding
from numba.extending import register_jitable

from herdlab.fingerprint import code_hash

Function = TypeVar("Function", bound=Callable[..., Any])

# No fastmath: it would let results differ between CPUs.
_OPTIONS = {"nogil": True, "no_cfunc_wrapper": True, "error_model": "numpy"}
_CONFIG_LOCK = threading.Lock()


def inner(function: Function, forceinline: bool = False) -> Function:
    """Compile a function where kernels call it. Called from Python, it stays plain Python.

    Unlike `njit`, this makes no wrappers, and compiles once however many constants the function
    is called with.
    """
    options = {"forceinline": forceinline, "no_cfunc_wrapper": True, "error_model": "numpy"}
    return cast(Function, register_jitable(**options)(function))


def inlined(function: Function) -> Function:
    """As `inner`, for a function that LLVM must inline into its caller."""
    return inner(function, forceinline=True)


def kernel(function: Function, variant: object = None) -> Function:
    """Compile a function that Python calls, always with the same argument types, and cache it.

    numba alone misses a change in a callee's file, and two jobs that compile for different CPUs
    or closures can overwrite each other's entry. A folder for each combination avoids both.
    `variant` tells apart the closures of one factory, by its `repr`.
    """
    identity = (code_hash(Path(inspect.getfile(function))), _target(), variant)
    root = _cache_root()
    if root is None:
        return cast(Function, numba.njit(**_OPTIONS)(function))
    with _CONFIG_LOCK:
        previous = numba.config.CACHE_DIR
        numba.config.CACHE_DIR = str(
            root / hashlib.sha256(repr(identity).encode()).hexdigest()[:16]
        )
        try:
            return cast(Function, numba.njit(cache=True, **_OPTIONS)(function))
        finally:
            numba.config.CACHE_DIR = previous


@cache
def _target() -> tuple[str, ...]:
    return (
        numba.__version__,
        str(numba.config.CPU_NAME or binding.get_host_cpu_name()),
        str(numba.config.CPU_FEATURES),
    )


@cache
def _cache_root() -> Path | None:
    home = Path(os.environ.get("XDG_CACHE_HOME") or "~/.cache").expanduser()
    root = Path(os.environ.get("NUMBA_CACHE_DIR") or home) / "herdlab"
    try:
        root.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=root).close()
    except OSError:
        return None
    return root
