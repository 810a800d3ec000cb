"""Runs of one system at many points, from NumPy."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from herdlab.fingerprint import code_hash
from herdlab.numerics.integrator.equations import Equations, Kind
from herdlab.numerics.integrator.kernel import Loop
from herdlab.numerics.integrator.state import DONE, State
from herdlab.numerics.simd.code import Code
from herdlab.numerics.simd.machine_code import Kernel, width_for
from herdlab.numerics.simd.memory import Row, Rows

Floats = NDArray[np.float64]
# Rows a power of two apart would crowd into one set of the CPU's cache.
_PADDING = 8


@dataclass(frozen=True)
class Place:
    """Where runs are, in the integrator's own terms, each of shape (points, variables).

    A run that goes on from here remembers a population that is too small for a float.
    """

    y: Floats
    unit: Floats
    peak: Floats

    def __getitem__(self, points: Any) -> "Place":
        return Place(self.y[points], self.unit[points], self.peak[points])

    def __setitem__(self, points: Any, other: "Place") -> None:
        self.y[points], self.unit[points], self.peak[points] = other.y, other.unit, other.peak

    def logarithms(self) -> Floats:
        """Of the variables' sizes."""
        return np.where(self.unit != 0, np.log(abs(self.unit)) + self.y, np.log(abs(self.y)))

    def extended(self, values: Floats) -> "Place":
        """With further variables at the end."""
        parts = zip((self.y, self.unit, self.peak), (values, 0 * values, abs(values)), strict=True)
        return Place(*map(np.hstack, parts))


@dataclass(frozen=True)
class Runs:
    """By point, then by time and variable. `reached` is the state at `t`, where the run stopped.

    `lowest`, `highest`, `turns` and `crossing_step` are filled only if extremes were asked for.
    """

    status: Floats
    t: Floats
    reached: Floats
    place: Place
    extinction_times: Floats
    samples: Floats
    lowest: Floats
    highest: Floats
    turns: Floats
    crossing_step: Floats

    @property
    def solved(self) -> NDArray[np.bool_]:
        return np.asarray(self.status == DONE)

    @property
    def final(self) -> Floats:
        """NaN where the run failed."""
        return np.where(self.solved[:, None], self.reached, np.nan)


@lru_cache(maxsize=256)
def _kernel(equations: Equations, extremes: bool, width: int) -> tuple[Kernel, State]:
    sources = code_hash(Path(__file__), Path(inspect.getfile(type(equations))))
    identity = (sources, equations, extremes)
    kernel = Kernel(identity, width, lambda code: Loop(code, equations, extremes))
    return kernel, State(Code(1), equations)


def _entered(equations: Equations, starts: Floats) -> Place:
    # A free variable that starts at 0 borrows its scale from the others.
    sizes = abs(starts)
    free = np.array([kind is Kind.FREE for kind in equations.kinds])
    if free.any():
        largest = sizes.max(axis=1, keepdims=True)
        sizes = np.where(free & (sizes == 0), np.where(largest > 0, largest, 1), sizes)
    return Place(starts, np.zeros_like(starts), sizes)


def integrate(
    equations: Equations,
    parameters: Sequence[ArrayLike],
    starts: Floats | Place,
    t_end: ArrayLike,
    tolerance: ArrayLike,
    *,
    times: Floats | None = None,
    extremes: bool = False,
    section: tuple[ArrayLike, ArrayLike] = (-1, 0),
    report: Callable[[float], None] = lambda done: None,
) -> Runs:
    """Run from time 0. Each parameter, `t_end` and `tolerance` is a number or has one a point.

    `times` rise from 0 or more to `t_end` or less, with one row for all points or a row for each;
    samples that a failed run did not reach are NaN. `extremes` excludes them, and with it the runs
    stop before the variable `section[0]` rises through the level `section[1]`.
    """
    place = starts if isinstance(starts, Place) else _entered(equations, starts)
    count = len(place.y)
    kernel, s = _kernel(equations, extremes, width_for(count))
    padded = np.empty((s.inputs.stop, count + _PADDING))
    table = padded[:, :count]

    def part(rows: Row | Rows) -> Any:
        if isinstance(rows, Row):
            return table[rows.index]
        return table[rows.first : rows.first + len(rows)].T

    part(s.y)[:], part(s.unit)[:], part(s.peak)[:] = place.y, place.unit, place.peak
    population = [kind is Kind.POPULATION for kind in equations.kinds]
    absent = (part(s.y) == 0) & (part(s.unit) == 0) & population
    part(s.extinction_time)[:] = np.where(absent, 0, np.nan)
    rows = (s.t_end, s.tolerance, s.section_variable, s.section_level, *s.parameters)
    for row, values in zip(rows, (t_end, tolerance, *section, *parameters), strict=True):
        part(row)[:] = values

    times = np.atleast_2d(np.empty(0) if times is None else times)
    ended = np.hstack([times, np.full((len(times), 1), np.inf)])
    stride = ended.shape[1] if len(times) > 1 else 0
    samples = np.full((count, times.shape[1], s.size), np.nan)
    memory = kernel.memory()
    while True:
        kernel(memory, padded, padded.shape[1], count, ended, stride, samples, times.shape[1])
        if memory[s.finished.index, 0]:
            break
        report(max(memory[s.next_point.index, 0] - memory.shape[1], 0) / count)

    if times.size:
        last = (times >= part(s.t)[:, None]) & (part(s.status) == DONE)[:, None]
        np.copyto(samples, part(s.value)[:, None], where=last[..., None])
        if not isinstance(starts, Place):
            np.copyto(samples, starts[:, None], where=times[..., None] == 0)
    return Runs(
        part(s.status),
        part(s.t),
        part(s.value),
        Place(part(s.y), part(s.unit), part(s.peak)),
        part(s.extinction_time),
        samples,
        part(s.lowest),
        part(s.highest),
        part(s.turns),
        part(s.crossing_step),
    )
