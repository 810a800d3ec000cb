"""The grid that an output covers when a study gives none. It follows each point's parameters."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Columns
from herdlab.dynamics.analysis_checks import given_or

_CAPACITIES = {"N": ("K", 1.0), "M": ("J", 1.0), "P": ("H", 2.0)}


def largest(species: str, columns: Columns, options: Mapping[str, Any]) -> NDArray[np.float64]:
    """The upper end of a grid over this species."""
    capacity, multiple = _CAPACITIES[species]
    return given_or(options[f"{species}_max"], multiple * columns[capacity])
