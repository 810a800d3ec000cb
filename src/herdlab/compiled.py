"""numba compilation, with a disk cache that is safe to share between jobs."""

import hashlib
import inspect
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, TypeVar, cast

import numba
from llvmlite import binding
from numba.core.caching import FunctionCache
from numba.core.codegen import get_host_cpu_features
from numba.extending import register_jitable

from herdlab.caches import kernel_cache
from herdlab.fingerprint import code_hash

Function = TypeVar("Function", bound=Callable[..., Any])

# No fastmath: it would let results differ between CPUs.
_OPTIONS = {"nogil": True, "no_cfunc_wrapper": True, "error_model": "numpy"}
_CONFIG_LOCK = threading.RLock()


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
    dispatcher = numba.njit(**_OPTIONS)(function)
    folder = cache_folder((code_hash(Path(inspect.getfile(function))), variant))
    if folder and not numba.config.DISABLE_JIT:
        with caching_in(folder), suppress(RuntimeError):  # Raised if the folder cannot be made.
            # What `cache=True` does, but numba offers no choice of class.
            dispatcher._cache = _ForgivingCache(function)
    return cast(Function, dispatcher)


def is_compiled(function: Any) -> bool:
    """Whether a `kernel` is in memory, or likely to be in the cache."""
    if numba.config.DISABLE_JIT or function.signatures:
        return True
    folder = function.stats.cache_path
    return bool(folder) and any(Path(folder).glob("*.nbc"))


def cache_folder(identity: object) -> Path | None:
    """For code compiled for this CPU, by the `repr` of all else that decides it. Not yet made."""
    root = _cache_root()
    return root and root / hashlib.sha256(repr((identity, target())).encode()).hexdigest()[:16]


@contextmanager
def caching_in(folder: Path) -> Iterator[None]:
    """Functions that are decorated within the block keep their code in `folder`."""
    with _CONFIG_LOCK:
        previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            yield
        finally:
            numba.config.CACHE_DIR = previous


class _ForgivingCache(FunctionCache):
    """A cache only saves time, so a damaged file or a full disk must cost no more than that."""

    def load_overload(self, signature: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(signature, target_context)
        except Exception:
            with suppress(OSError):
                self.flush()  # Else saving would stumble over the same index.
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(Exception):
            super().save_overload(signature, compiled)


class Target(NamedTuple):
    numba_version: str
    cpu: str
    features: str


@cache
def target() -> Target:
    features = numba.config.CPU_FEATURES
    return Target(
        numba.__version__,
        str(numba.config.CPU_NAME or binding.get_host_cpu_name()),
        # One name covers CPUs with different features, and NUMBA_ENABLE_AVX hides some.
        get_host_cpu_features() if features is None else features,
    )


_cache_root = cache(kernel_cache)
