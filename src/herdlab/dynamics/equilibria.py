"""Every equilibrium of any system in a box, with its eigenvalues."""

from collections.abc import Iterator
from functools import partial
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Columns
from herdlab.dynamics.field import Field, Program, field_of
from herdlab.dynamics.names import MOST_NAMED_VARIABLES, STABILITIES
from herdlab.dynamics.subject import Codes, Equilibria, Floats, Mask, Subject
from herdlab.dynamics.system import System
from herdlab.numerics.boxes import Boxes, Indices
from herdlab.numerics.enclosure import Roots, roots_in
from herdlab.numerics.intervals import Range

STABLE, SADDLE, UNSTABLE, DEGENERATE = range(len(STABILITIES))
# A population below this share of its bound counts as absent.
FLOOR = 1e-12
# A real part below this share of the fastest rate is 0, for all one can tell.
ROUNDING = 1e-12
# Stands for an absent population where 0 itself would give 0/0.
TINY = np.float64(1e-150)
_MOST_DOUBTFUL = 12


def in_box(system: System, low: Floats, high: Floats) -> Subject:
    return Subject(system, low, high, partial(_equilibria, system, low, high), _kind)


def _kind(present: Mask) -> NDArray[np.integer]:
    if present.shape[-1] > MOST_NAMED_VARIABLES:
        return np.asarray(present.any(axis=-1).astype(int) + present.all(axis=-1))
    return present @ 2 ** np.arange(present.shape[-1])


def stability_of(real_parts: Floats, noise: Any) -> Codes:
    """Over the last axis."""
    growing = real_parts > 0
    verdict = np.where(growing.all(-1), UNSTABLE, np.where(growing.any(-1), SADDLE, STABLE))
    return np.where((abs(real_parts) > noise).all(-1), verdict, DEGENERATE).astype(np.int8)


class _Balances(NamedTuple):
    field: Field
    columns: Columns

    def _ranges(self, program: Program, box: Range, problem: Indices) -> Range:
        inputs = {name: (column[problem],) * 2 for name, column in self.columns.items()}
        ends = zip(*(np.ascontiguousarray(end.T) for end in box), strict=True)
        inputs |= dict(zip(self.field.variables, ends, strict=True))
        return program.ranges(inputs, problem.shape)

    def values(self, box: Range, problem: Indices) -> Range:
        return self._ranges(self.field.balances, box, problem)

    def slopes(self, box: Range, problem: Indices) -> Range:
        low, high = self._ranges(self.field.slopes, box, problem)
        shape = (*box[0].shape, box[0].shape[1])
        return low.reshape(shape), high.reshape(shape)


def _equilibria(system: System, low: Floats, high: Floats, columns: Columns) -> Equilibria:
    field, count = field_of(system, tuple(low == 0)), len(next(iter(columns.values())))
    # Points that differ only in their starts share one search.
    table = np.transpose([np.zeros(count), *(columns[name] for name in system.parameters)])
    table, original = np.unique(table, axis=0, return_inverse=True)
    columns = dict(zip(system.parameters, table.T[1:], strict=True))
    parts = zip(*_searches(field, low, high, columns, len(table)), strict=True)
    roots = Roots(*map(np.concatenate, parts))
    x, point, simple = _distinct(roots, field.populations, low, high)
    at = {name: column[point] for name, column in columns.items()}
    values, defined = _eigenvalues(field, x, at)
    fastest = np.where(np.isfinite(values), abs(values), 0).max(axis=1, keepdims=True)
    stability = np.where(simple, stability_of(values.real, ROUNDING * fastest), DEGENERATE)
    values[~np.isfinite(values)] = complex(np.nan, np.nan)
    point = point[defined]
    rank = np.arange(len(point)) - np.searchsorted(point, point)

    def padded(rows: NDArray[Any], fill: Any) -> NDArray[Any]:
        result = np.full((len(table), rank.max(initial=0) + 1, *rows.shape[1:]), fill)
        result[point, rank] = rows[defined]
        return result[original]

    return Equilibria(
        padded(_kind(x != 0), np.int8(-1)),
        padded(x, np.nan),
        padded(values, complex(np.nan, np.nan)),
        padded(stability, np.int8(-1)),
        np.ones(count, bool),
        roots.complete[original],
    )


def _searches(
    field: Field, low: Floats, high: Floats, columns: Columns, count: int
) -> Iterator[Roots]:
    """One box for each set of populations, and as many points at a time as memory allows."""
    choices = [(False, True) if population else (True,) for population in field.populations]
    present = np.array(list(product(*choices)))
    lows, highs = present * np.where(field.populations, FLOOR * high, low), present * high
    group = max(1, 2048 // len(low) ** 3)
    for first in range(0, count, group):
        size = min(group, count - first)
        some = {name: column[first : first + size] for name, column in columns.items()}
        problem = np.repeat(np.arange(size), len(present))
        boxes = Boxes(np.tile(lows, (size, 1)), np.tile(highs, (size, 1)), problem)
        roots = roots_in(_Balances(field, some), boxes, high - low, field.populations)
        yield roots._replace(problem=roots.problem + first)


def _distinct(
    roots: Roots, populations: Mask, low: Floats, high: Floats
) -> tuple[Floats, Indices, Mask]:
    """Those within the box, each once, in their final order."""
    sizes = high - low
    x = np.where(~populations & (abs(roots.x) < 1e-14 * sizes), 0.0, roots.x)
    faint = populations & (x != 0) & (x < FLOOR * sizes)
    kept = np.all((x >= low - 1e-10 * sizes) & (x <= high + 1e-10 * sizes) & ~faint, axis=1)
    x, point, simple = np.clip(x[kept], low, high), roots.problem[kept], roots.simple[kept]
    # Along a slanted line, only equal roots are neighbours.
    face = ((x != 0) & populations) @ 2 ** np.arange(len(low))
    order = np.lexsort(((x / sizes * np.exp(np.arange(len(low)) / 7)).sum(axis=1), face, point))
    x, point, simple, face = x[order], point[order], simple[order], face[order]
    proven = (simple[1:] & simple[:-1])[:, None]
    blur = np.where(proven, 1e-7, 1e-4) * abs(x[1:])
    apart = abs(np.diff(x, axis=0)) > blur + np.where(proven, 1e-12, 1e-7) * ~populations * sizes
    new = np.ones(len(x), bool)
    new[1:] = apart.any(axis=1) | (np.diff(point) != 0) | (np.diff(face) != 0)
    # A few stand for a whole line of equilibria.
    doubtful = np.flatnonzero(new & ~simple)
    rank = np.arange(len(doubtful)) - np.searchsorted(point[doubtful], point[doubtful])
    stride = np.bincount(point[doubtful])[point[doubtful]] // _MOST_DOUBTFUL + 1
    new[doubtful] = rank % stride == 0
    x, point, simple = x[new], point[new], simple[new]
    order = np.lexsort((*np.round(x / sizes, 12).T[::-1], _kind(x != 0), point))
    return x[order], point[order], simple[order]


def _eigenvalues(field: Field, x: Floats, columns: Columns) -> tuple[NDArray[np.complex128], Mask]:
    """Those among the present, and each absent population's own. Also where the rates exist."""
    count, size = x.shape
    absent, diagonal = field.populations & (x == 0), np.arange(size)

    def evaluated(program: Program, state: Floats) -> Floats:
        return program({**columns, **dict(zip(field.variables, state.T, strict=True))}, (count,))

    def at_limit(program: Program) -> Floats:
        exact = evaluated(program, x)
        return np.where(np.isnan(exact), evaluated(program, np.where(absent, TINY, x)), exact)

    invasions = evaluated(field.invasions, x)
    for i in np.flatnonzero((absent & np.isnan(invasions)).any(axis=0)):
        along_axis = evaluated(field.invasions, np.where(diagonal == i, TINY, x))[:, i]
        invasions[:, i] = np.where(np.isnan(invasions[:, i]), along_axis, invasions[:, i])
    jacobians = at_limit(field.slopes).reshape(count, size, size)
    jacobians *= np.where(field.populations, x, 1)[:, :, None]
    values = np.where(absent, invasions, np.nan).astype(complex)
    for face in np.unique(absent, axis=0):
        rows, present = np.flatnonzero((absent == face).all(axis=1)), np.flatnonzero(~face)
        blocks = jacobians[np.ix_(rows, present, present)]
        finite = np.isfinite(blocks).all(axis=(1, 2))
        values[np.ix_(rows[finite], present)] = np.linalg.eigvals(blocks[finite])
    # A rate such as x^a − x is taken to vanish with x, which a ≤ 0 would belie.
    defined = ~np.any(absent & (abs(at_limit(field.rates)) > 1e-10), axis=1)
    defined &= ~np.any(~absent & ~np.isfinite(at_limit(field.balances)), axis=1)
    return -np.sort(-values, axis=1), defined
