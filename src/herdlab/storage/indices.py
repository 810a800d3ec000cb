"""Sobol's sensitivity indices of the results of a study with `method: sensitivity`."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Variable
from herdlab.storage.gather import Gathered, slabs
from herdlab.study.resolved import Study

Floats = NDArray[np.float64]

ORDERS = ("first_order", "total_order")
_NORMAL_95 = 1.959964
# With fewer complete runs of points than this, an interval means nothing.
_FEWEST = 4


def indices_of(
    study: Study, gathered: Gathered, variable: Variable, shape: list[int]
) -> Iterator[tuple[str, tuple[str, ...], NDArray[Any], str]]:
    """Each new variable's name, dimensions, values and meaning."""
    values = np.empty((study.point_count, *shape))
    for _, start, stop in slabs([study.point_count], math.prod(shape)):
        values[start:stop] = gathered.read(variable, start, stop, shape)
    dims = [*study.sizes, *variable.dims]
    values = values.reshape([*study.sizes.values(), *shape])
    if "replicate" in dims:
        with np.errstate(invalid="ignore"):
            values = values.mean(axis=dims.index("replicate"))
        dims.remove("replicate")
    values = np.moveaxis(values, dims.index("sample"), -1)
    dims.remove("sample")
    outer, size = values.shape[:-1], study.sample["size"]
    found = np.array([estimates(each) for each in values.reshape(math.prod(outer), size, -1)])
    for order, (middle, half) in zip(ORDERS, np.moveaxis(found, 0, 2), strict=True):
        meaning = f"{order.replace('_', '-')} sensitivity index of {variable.name}"
        for suffix, value, words in (
            ("", middle, meaning),
            ("_low", middle - half, f"lower end of the 95% interval of the {meaning}"),
            ("_high", middle + half, f"upper end of the 95% interval of the {meaning}"),
        ):
            name = f"{variable.name}_{order}{suffix}"
            yield name, (*dims, "factor"), value.reshape(*outer, -1), words
    failed = np.asarray((~np.isfinite(values)).sum(axis=-1), np.int32)
    yield (
        f"{variable.name}_failed",
        tuple(dims),
        failed,
        f"points without a value of {variable.name}",
    )


def estimates(runs: Floats) -> Floats:
    """From (size, 2 + factors) to (order, estimate or half-width of its interval, factors).

    A run with a point that has no value is left out whole. Without variance there is no index.
    """
    from scipy.stats import sobol_indices

    factors = runs.shape[1] - 2
    runs = runs[np.isfinite(runs).all(axis=1)]
    if len(runs) < _FEWEST or runs[:, :2].min() == runs[:, :2].max():
        return np.full((2, 2, factors), np.nan)
    runs = runs / np.abs(runs).max()
    runs -= runs[:, :2].mean()
    # SciPy needs a power of two. Runs at the mean add nothing to either side of its ratios.
    count = 1 << (len(runs) - 1).bit_length()
    padded = np.pad(runs, ((0, count - len(runs)), (0, 0))).T[:, None]
    # It fails for one factor, so A and B go in as two more, whose indices are dropped.
    found = sobol_indices(func={"f_A": padded[0], "f_B": padded[1], "f_AB": padded}, n=count)

    # Each index is a ratio of two means, so its error follows from the residuals of that ratio.
    # A bootstrap tends to the same, at a thousand times the cost.
    a, b, mixed = runs[:, :1], runs[:, 1:2], runs[:, 2:]
    variance = (a**2 + b**2) / 2
    shift = (mixed - a).mean(axis=0) * (a + b) / 2
    terms = {"first_order": b * (mixed - a) - shift, "total_order": (mixed - a) ** 2 / 2}
    result = np.empty((2, 2, factors))
    for row, order in zip(result, ORDERS, strict=True):
        row[0] = getattr(found, order)[2:]
        spread = (terms[order] - row[0] * variance).std(axis=0, ddof=1)
        row[1] = _NORMAL_95 * spread / variance.mean() / math.sqrt(len(runs))
    return result
