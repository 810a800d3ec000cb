"""Compiles a generic algorithm for one system of equations."""

from collections.abc import Callable
from typing import Any

from herdlab.compiled import Function, inner


def specialised_for(*functions: Callable[..., Any]) -> Callable[[Function], Function]:
    """Compile a closure over `functions`, under a name that no other such closure has.

    numba names machine code after the function and a counter of its process. Two closures of one
    factory, cached by two processes and loaded into a third, could else call each other's code.
    """

    def compile_closure(closure: Function) -> Function:
        owners = "_".join(f"{f.__module__}.{f.__qualname__}" for f in functions)
        closure.__qualname__ = f"{closure.__name__}_{owners.replace('.', '_')}"
        return inner(closure)

    return compile_closure
