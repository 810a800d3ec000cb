"""What a family must supply to get the mean-field and the lattice model of its game."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Columns, Parameter


@dataclass(frozen=True, kw_only=True)
class Game:
    """
    Attributes
    ----------
    matrices
        Maps columns to payoffs by point, species, own strategy and the opponent's strategy.
        The strategy that x and y count has index 1.
    varying
        The parameters that can be ramped, or differ on patches.
    x, y
        What the two shares mean.
    """

    parameters: tuple[Parameter, ...]
    matrices: Callable[[Columns], NDArray[np.float64]]
    varying: tuple[str, ...]
    x: str
    y: str

    def replaced(self, columns: Columns, suffix: str) -> dict[str, NDArray[np.float64]]:
        """The columns, with `alpha_start` and the like in place of `alpha` where they are set."""
        others = {name: columns[f"{name}_{suffix}"] for name in self.varying}
        return {**columns} | {n: np.where(np.isnan(v), columns[n], v) for n, v in others.items()}


def from_papers_order(
    A: list[list[NDArray[np.float64]]], B: list[list[NDArray[np.float64]]]
) -> NDArray[np.float64]:
    """Papers write the counted strategy first."""
    return np.moveaxis(np.array([A, B]), -1, 0)[:, :, ::-1, ::-1]
