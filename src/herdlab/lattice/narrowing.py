"""Whether a narrower path is worth its compiling. Every path gives the same numbers."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

from herdlab.compiled import is_compiled
from herdlab.lattice import cost, paths
from herdlab.lattice.setup import Setup

_COMPILE_SECONDS = 2.5
# What this process has lost by doing without each kernel.
_forgone: defaultdict[Callable[..., Any], float] = defaultdict(float)


def pays(
    kernel: Callable[..., Any], setup: Setup, width: int, live: int, done: int, last_call: int
) -> bool:
    """For the `live` lattices that are left in lanes of `width` after `done` steps.

    Many short batches pay for a kernel together, so what each goes without is added up.
    """
    if is_compiled(kernel):
        return True
    a_step = cost.saved_by_narrowing(paths.job_of(setup), width, live) / setup.steps
    _forgone[kernel] += a_step * last_call
    return _forgone[kernel] + a_step * (setup.steps - done) >= _COMPILE_SECONDS
