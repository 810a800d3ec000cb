"""Some points of a system, to run again from anywhere."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from numpy.typing import ArrayLike

from herdlab.dynamics.attractor.extended import Averaged
from herdlab.dynamics.system import System
from herdlab.dynamics.tracing import written
from herdlab.numerics.integrator.runs import Floats, Place, Runs, integrate


@dataclass(frozen=True)
class Points:
    """`parameters` has the shape (parameters, points)."""

    system: System
    parameters: Floats
    t_end: Floats
    tolerance: Floats
    report: Callable[[float], None]

    def __getitem__(self, points: Any) -> "Points":
        t_end, tolerance = self.t_end[points], self.tolerance[points]
        return replace(
            self, parameters=self.parameters[:, points], t_end=t_end, tolerance=tolerance
        )

    def run(self, starts: Floats | Place, time: ArrayLike) -> Runs:
        equations, parameters = written(self.system), list(self.parameters)
        return integrate(equations, parameters, starts, time, self.tolerance, report=self.report)

    def watch(self, starts: Place, time: ArrayLike, section: tuple[Any, Any] = (-1, 0)) -> Runs:
        """A run with its extremes. The variables are followed by their integrals."""
        return integrate(
            Averaged(self.system),
            list(self.parameters),
            starts.extended(0 * starts.y),
            time,
            self.tolerance,
            extremes=True,
            section=section,
            report=self.report,
        )
