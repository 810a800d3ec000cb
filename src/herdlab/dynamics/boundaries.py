"""The curves of folds, Hopf points and crossings in a plane of two parameters.

They are followed from the bifurcations along a few lines across the plane, and Hopf curves also
from each Bogdanov–Takens point.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from herdlab.dynamics.boundary_curves import Boundary, Hopf, boundary_through
from herdlab.dynamics.branches import diagram
from herdlab.dynamics.faces import Face, Ranges
from herdlab.dynamics.normal_forms import criticality
from herdlab.dynamics.subject import Floats, Subject, Values
from herdlab.numerics.arclength import LostError, Point, corrected, first_point, steps
from herdlab.numerics.paths import passes, returns

_MOST_CURVES = 200
_VALUES_ON_A_LINE = 21
_ASIDE = 2**-10


class Arc(NamedTuple):
    """Rows of a face's z. A Hopf curve is cut into arcs of one `criticality`; others have −1."""

    kind: str
    face: Face
    z: Floats
    criticality: int


class Special(NamedTuple):
    kind: str
    face: Face
    z: Floats


class Boundaries(NamedTuple):
    arcs: list[Arc]
    specials: list[Special]
    solved: bool
    complete: bool


def boundaries(subject: Subject, values: Values, ranges: Ranges, lines: int) -> Boundaries:
    plane, complete = _Plane(), True
    for varied, held in (tuple(ranges), tuple(ranges)[::-1]):
        # The edges and round values are often degenerate, so the lines keep just clear of them.
        shares = np.clip(np.linspace(0, 1, lines) + _ASIDE, _ASIDE, 1 - _ASIDE)
        for value in np.interp(shares, (0, 1), ranges[held]):
            grid = np.linspace(*ranges[varied], _VALUES_ON_A_LINE)
            found = diagram(subject, {**values, held: value}, varied, grid)
            plane.solved &= found.solved
            complete &= found.complete
            for event in found.bifurcations:
                plane.follow(*boundary_through(event, ranges))
    for special in [each for each in plane.specials if each.kind == "bogdanov_takens"]:
        plane.follow_hopf_from(special)
    specials = sorted(plane.specials, key=lambda each: (each.kind, *each.z[-2:]))
    arcs = sorted(plane.arcs, key=lambda each: (each.kind, *each.z[0, -2:]))
    return Boundaries(arcs, specials, plane.solved, complete)


class _Plane:
    def __init__(self) -> None:
        self.arcs: list[Arc] = []
        self.specials: list[Special] = []
        self.solved = True
        self._paths: list[tuple[Boundary, Floats]] = []

    def _has(self, curve: Boundary, z: Floats) -> bool:
        return any(
            (other.kind, other.face.present, other.invader)
            == (curve.kind, curve.face.present, curve.invader)
            and passes(other.face, path, z[None, : path.shape[1]])[0]
            for other, path in self._paths
        )

    def follow(self, curve: Boundary, z: Floats) -> None:
        if self._has(curve, z):
            return
        start = first_point(curve, z) if len(self._paths) < _MOST_CURVES else None
        if start is None:
            self.solved = False
            return
        ahead = list(self._onward(curve, start))
        closed = bool(ahead) and ahead[-1][1] is start
        if isinstance(curve, Hopf):
            curve = Hopf(curve.face, z, curve.first_frequency)
        behind = [] if closed else list(self._onward(curve, start.reversed()))
        self._keep(curve, [*behind[::-1], (None, start), *ahead])

    def follow_hopf_from(self, special: Special) -> None:
        curve = Hopf(special.face, special.z, 0.0)
        if self._has(curve, special.z):
            return
        origin = first_point(curve, special.z)
        for heading in (origin.tangent, -origin.tangent) if origin else ():
            row = heading / curve.scale(special.z) ** 2
            point = corrected(curve, special.z + 1e-4 * heading, row)
            if point and not curve.has_ended(point):
                self.follow(curve, point.z)
                return
        self.solved = False

    def _onward(self, curve: Boundary, start: Point) -> Iterator[tuple[str | None, Point]]:
        """Each point with its special kind, which is "" for a cut without a name."""
        try:
            for count, (here, there) in enumerate(steps(curve, start)):
                closed = count > 3 and returns(curve, here, there, start)
                yield from curve.specials(here, start if closed else there)
                if curve.has_ended(there):
                    return
                yield None, start if closed else there
                if closed:
                    return
        except LostError:
            self.solved = False

    def _keep(self, curve: Boundary, path: list[tuple[str | None, Point]]) -> None:
        if len(path) < 2:
            return
        face = curve.face
        z = np.array([point.z[: len(face.low)] for _, point in path])
        self._paths.append((curve, z))
        for (kind, _), at in zip(path, z, strict=True):
            if kind and not any(
                (other.kind, other.face.present) == (kind, face.present)
                and face.length(at, other.z - at) < 1e-5
                for other in self.specials
            ):
                self.specials.append(Special(kind, face, at))
        if not isinstance(curve, Hopf):
            self.arcs.append(Arc(curve.kind, face, z, -1))
            return
        cuts = {0, len(z) - 1, *(i for i, (kind, _) in enumerate(path) if kind is not None)}
        for first, last in pairwise(sorted(cuts)):
            verdict = criticality(curve.coefficient(path[(first + last) // 2][1]))
            self.arcs.append(Arc("hopf", face, z[first : last + 1], verdict))
