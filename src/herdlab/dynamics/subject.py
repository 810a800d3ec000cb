"""What a model hands to the analysis."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Columns
from herdlab.dynamics.field import Field, field_of
from herdlab.dynamics.system import System

Floats = NDArray[np.float64]
Codes = NDArray[np.int8]
Mask = NDArray[np.bool_]
Values = Mapping[str, Any]


class Equilibria(NamedTuple):
    """By point, then by kind, then by state; padded with NaN or −1.

    Eigenvalues are by falling real part, and an infinite one is NaN. A list is `complete` if that
    is proven. One that is not `solved` is empty.
    """

    kind: Codes
    states: Floats
    eigenvalues: NDArray[np.complex128]
    stability: Codes
    solved: Mask
    complete: Mask


@dataclass(frozen=True)
class Subject:
    """Equations, the box in which their equilibria count, and a way to list those.

    `high` may be infinite. `kind` gives the code for a mask of the variables that are not 0.
    """

    system: System
    low: Floats
    high: Floats
    equilibria: Callable[[Columns], Equilibria]
    kind: Callable[[Mask], NDArray[np.integer]]

    @property
    def field(self) -> Field:
        return field_of(self.system, tuple(self.low == 0))
