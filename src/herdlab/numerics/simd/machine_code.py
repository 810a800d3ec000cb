"""Compiles traced code for this CPU, keeps it on disk, and loads it."""

import ctypes
import hashlib
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from llvmlite import binding
from numpy.typing import NDArray

from herdlab.alignment import aligned_zeros
from herdlab.compiled import cache_folder, target
from herdlab.numerics.simd.code import Code

ENTRY = "entry"
_DIGEST_BYTES, _COUNT_BYTES = 32, 8
_NARROW = 4
# LLVM's context is shared by all threads.
_LOCK = threading.Lock()


def width_for(points: int) -> int:
    """Two registers of lanes, so that one works while the other waits for a result."""
    if points <= _NARROW:
        return _NARROW
    return 16 if "+avx512f" in target().features else 8


class Kernel:
    """The function `ENTRY` that `trace` writes. `identity` is all that decides it, by `repr`."""

    def __init__(self, identity: object, width: int, trace: Callable[[Code], object]) -> None:
        self._width = width
        folder = cache_folder((identity, width))
        file = folder and folder / "lanes.bin"
        with _LOCK:
            if not (stored := file and _read(file)):
                stored = _compiled(width, trace)
                if file:
                    _write(file, stored)
            self._engine = binding.create_mcjit_compiler(binding.parse_assembly(""), _machine())
            self._engine.add_object_file(binding.ObjectFileRef.from_data(stored[_COUNT_BYTES:]))
            self._engine.finalize_object()
            self._entry = ctypes.CFUNCTYPE(None)(self._engine.get_function_address(ENTRY))
        self._rows = int.from_bytes(stored[:_COUNT_BYTES], "little")

    def memory(self) -> NDArray[np.float64]:
        """Zeros of shape (rows, lanes)."""
        return aligned_zeros((self._rows, self._width), np.float64)

    def __call__(self, *arguments: NDArray[np.float64] | int) -> None:
        """With the memory, then contiguous arrays and integers. Other threads run meanwhile."""
        self._entry(
            *(ctypes.c_void_p(a if isinstance(a, int) else a.ctypes.data) for a in arguments)
        )


def _machine() -> Any:
    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    family = binding.Target.from_triple(binding.get_process_triple())
    # As numba chooses them for its own code.
    relocation = "static" if family.name.startswith("x86") else "default"
    return family.create_target_machine(
        target().cpu, target().features, 2, relocation, "jitdefault", jit=True
    )


def _compiled(width: int, trace: Callable[[Code], object]) -> bytes:
    code, machine = Code(width), _machine()
    trace(code)
    module = binding.parse_assembly(code.text())
    module.triple, module.data_layout = binding.get_process_triple(), str(machine.target_data)
    module.verify()
    return code.row_count.to_bytes(_COUNT_BYTES, "little") + bytes(machine.emit_object(module))


def _read(file: Path) -> bytes | None:
    """A cache only saves time, so a missing or damaged file costs no more than that."""
    with suppress(OSError):
        contents = file.read_bytes()
        if hashlib.sha256(stored := contents[_DIGEST_BYTES:]).digest() == contents[:_DIGEST_BYTES]:
            return stored
    return None


def _write(file: Path, stored: bytes) -> None:
    # Jobs that race write the same bytes, and a reader of half a file compiles for itself.
    with suppress(OSError):
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(hashlib.sha256(stored).digest() + stored)
