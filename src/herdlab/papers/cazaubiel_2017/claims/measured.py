"""A value with its standard error, and what it can decide."""

from typing import NamedTuple

import numpy as np
import xarray as xr

from herdlab.figures.replicates import mean_and_error
from herdlab.report.verdict import Verdict, within


class Measured(NamedTuple):
    value: float
    error: float

    def __format__(self, spec: str) -> str:
        if np.isnan(self.value):
            return "not resolved"
        error = "(one run)" if np.isnan(self.error) else f"± {self.error:{spec}}"
        return f"{self.value:{spec}} {error}"

    def near(self, target: float, tolerance: float) -> Verdict:
        return within(self.value, target, tolerance, self.error)

    def above(self, bound: float) -> Verdict:
        """Decided only if two standard errors either side give the same answer."""
        if self.value - 2 * self.error > bound:
            return Verdict.REPRODUCED
        return Verdict.DIFFERS if self.value + 2 * self.error <= bound else Verdict.UNDECIDED

    def below(self, bound: float) -> Verdict:
        return Measured(-self.value, self.error).above(-bound)


def over_runs(runs: xr.DataArray) -> Measured:
    """NaN if any run lacks the value, since the rest would be a biased sample."""
    if runs.isnull().any():
        return Measured(np.nan, np.nan)
    return Measured(*map(float, mean_and_error(runs)))


def all_near_zero(differences: xr.DataArray, tolerance: float) -> tuple[Measured, Verdict]:
    """The largest of many mean differences, and whether all are within `tolerance`.

    One of many can stray by chance, so it takes three standard errors to differ.
    """
    mean, error = (each.values.ravel() for each in mean_and_error(differences))
    mean, error = abs(mean[~np.isnan(mean)]), error[~np.isnan(mean)]
    if not len(mean):
        return Measured(np.nan, np.nan), Verdict.UNDECIDED
    largest = Measured(float(mean.max()), float(error[mean.argmax()]))
    if (mean + 2 * error <= tolerance).all():
        return largest, Verdict.REPRODUCED
    return largest, Verdict.DIFFERS if (mean - 3 * error > tolerance).any() else Verdict.UNDECIDED


def unless_small(verdict: Verdict, large_enough: object) -> Verdict:
    return Verdict.UNDECIDED if verdict == Verdict.DIFFERS and not large_enough else verdict
