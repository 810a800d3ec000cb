"""The equilibria with one set of populations, as a curve along a parameter."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.dynamics.equilibria import FLOOR, TINY
from herdlab.dynamics.subject import Floats, Mask, Subject, Values
from herdlab.numerics.arclength import Curve

Complexes = NDArray[np.complex128]
Ranges = Mapping[str, tuple[float, float]]


class Face(Curve):
    """Its unknowns z are the variables that are present, then the parameters in `ranges`.

    `sizes` holds, for each variable, the size below which its changes count as absolute.
    Methods that take z also take rows of it.
    """

    def __init__(
        self, subject: Subject, present: Mask, values: Values, ranges: Ranges, sizes: Floats
    ) -> None:
        self.subject, self.field, self.values, self.ranges = subject, subject.field, values, ranges
        self.mask, self.sizes, self.present = (
            present,
            sizes,
            tuple(np.flatnonzero(present).tolist()),
        )
        self.count, self.populations = len(self.present), self.field.populations[present]
        self._names = [*(self.field.variables[i] for i in self.present), *ranges]
        self._fixed = {**values, **dict.fromkeys(self.field.variables, TINY)}
        self._linearised = self.field.linearised(self.present, tuple(ranges))
        starts, stops = np.transpose(list(ranges.values()))
        # A branch may run along a bound, as a share of 1 does.
        margin = np.where(self.field.populations, -FLOOR, 1e-9) * sizes
        self.low = np.concatenate([(subject.low - margin)[present], starts])
        self.high = np.concatenate([(subject.high + 1e-9 * sizes)[present], stops])
        # A positive parameter matters in proportion, but not all the way down to 0.
        spans = stops - starts
        least = np.where(starts > 0, np.maximum(starts, 1e-4 * spans), 0.01 * spans - starts)
        self._least = np.concatenate([sizes[present], least])
        self._most = np.concatenate([np.full(self.count, np.inf), 0.5 * spans])

    def scale(self, z: Floats) -> Floats:
        return np.minimum(abs(z) + self._least, self._most)

    def inputs(self, z: Floats) -> dict[Any, Any]:
        return self._fixed | dict(
            zip(self._names, z.transpose(-1, *range(z.ndim - 1)), strict=True)
        )

    def state(self, z: Floats) -> Floats:
        """Every variable."""
        state = np.zeros((*z.shape[:-1], len(self.mask)))
        state[..., self.mask] = z[..., : self.count]
        return state

    def balances(self, z: Floats) -> Floats:
        return self.field.balances(self.inputs(z), z.shape[:-1])[..., self.mask]

    def linearised(self, z: Floats) -> tuple[Floats, Floats]:
        shape = z.shape[:-1]
        values = self._linearised(self.inputs(z), shape)
        slopes = values[..., self.count :].reshape(*shape, self.count, z.shape[-1])
        return values[..., : self.count], slopes

    def jacobian(self, z: Floats) -> Floats:
        """Of the rates of those present, at an equilibrium."""
        per_head = np.where(self.populations, z[..., : self.count], 1.0)
        return self.linearised(z)[1][..., : self.count] * per_head[..., None]

    def eigenvalues(self, z: Floats) -> Complexes:
        """Among those present, by falling real part; NaN where the Jacobian is not finite."""
        jacobian = self.jacobian(z)
        finite = np.expand_dims(np.isfinite(jacobian).all(axis=(-2, -1)), -1)
        values = np.linalg.eigvals(np.where(finite[..., None], jacobian, 0.0)).astype(complex)
        return np.where(finite, -np.sort(-values), np.nan)

    def invasions(self, z: Floats) -> Floats:
        """How fast a few of each absent population would grow."""
        absent = np.flatnonzero(~self.mask)
        if not len(absent):
            return z[..., :0]
        if len(absent) == 1:
            return self.field.invasions(self.inputs(z), z.shape[:-1])[..., absent]
        # Each far outnumbers the other absent ones, which matters in a ratio such as x/(x + y).
        few = np.where(np.eye(len(absent)), 1e50 * TINY, TINY)
        inputs = self.inputs(z[..., None, :])
        inputs |= {self.field.variables[i]: row for i, row in zip(absent, few, strict=True)}
        rates = self.field.invasions(inputs, (*z.shape[:-1], len(absent)))
        return rates[..., np.arange(len(absent)), absent]

    def derivative(self, z: Floats, *directions: Any) -> Complexes:
        """Of the rates at one z, along each direction in turn."""
        entries = {(k, i): x for k, each in enumerate(directions) for i, x in enumerate(each)}
        return self.field.form(self.present, len(directions))(self.inputs(z) | entries)

    def changed(self, present: Mask | None = None, ranges: Ranges | None = None) -> "Face":
        mask = self.mask if present is None else present
        return Face(self.subject, mask, self.values, ranges or self.ranges, self.sizes)
