"""The ranges that an output covers when a study gives none. They follow each point's parameters."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Columns

_CAPACITIES = {"N": ("K", 1.0), "M": ("J", 1.0), "P": ("H", 2.0)}


def _given_or(option: float | None, fallback: NDArray[Any]) -> NDArray[np.float64]:
    return fallback if option is None or np.isnan(option) else np.full(np.shape(fallback), option)


def largest(species: str, columns: Columns, options: Mapping[str, Any]) -> NDArray[np.float64]:
    """The upper end of a grid over this species."""
    capacity, multiple = _CAPACITIES[species]
    return _given_or(options[f"{species}_max"], multiple * columns[capacity])


def branch_ends(columns: Columns, options: Mapping[str, Any]) -> tuple[NDArray[np.float64], ...]:
    value = columns[options["parameter"]]
    return _given_or(options["start"], value / 2), _given_or(options["stop"], value * 2)
