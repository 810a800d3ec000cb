"""The equations of a bifurcation that moves in a plane of two parameters."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from herdlab.dynamics import normal_forms
from herdlab.dynamics.bifurcations import Bifurcation
from herdlab.dynamics.faces import Complexes, Face, Ranges
from herdlab.dynamics.subject import Floats
from herdlab.numerics.arclength import Curve, Point, differenced, located

Special = tuple[str, Point]


class Boundary(Curve):
    """An equilibrium on a face at which `condition` is 0. The unknowns begin with the face's."""

    longest_step = 0.1

    def __init__(self, kind: str, face: Face, invader: int = -1) -> None:
        self.kind, self.face, self.invader = kind, face, invader
        self.low, self.high = face.low, face.high

    def scale(self, z: Floats) -> Floats:
        return self.face.scale(z)

    def condition(self, rows: Floats) -> Floats:
        place = np.count_nonzero(~self.face.mask[: self.invader])
        return self.face.invasions(rows)[:, place]

    def linearised(self, z: Floats) -> tuple[Floats, Floats]:
        balances, slopes = self.face.linearised(z)
        value, gradient = differenced(lambda rows: self.condition(rows)[:, None], z, self.scale(z))
        size = abs(gradient * self.scale(z)).max() or 1.0
        return np.append(balances, value / size), np.vstack([slopes, gradient / size])

    def specials(self, a: Point, b: Point) -> Iterator[Special]:
        """Those within a step, in order."""
        return iter(())

    def has_ended(self, point: Point) -> bool:
        return False


class Fold(Boundary):
    def condition(self, rows: Floats) -> Floats:
        return np.linalg.det(self.face.linearised(rows)[1][..., : self.face.count])

    def _second_zero(self, point: Point) -> float:
        """The product of the eigenvalues other than the fold's."""
        values = self.face.eigenvalues(point.z)
        return float(sum(np.prod(np.delete(values, i)) for i in range(len(values))).real)

    def specials(self, a: Point, b: Point) -> Iterator[Special]:
        found, scale = [], self.scale(a.z)[-2:]
        heading = a.tangent[-2:] / scale**2
        # At a cusp both parameters stand still and turn back.
        if heading @ b.tangent[-2:] < 0:
            share, point = located(self, a, b, lambda point: float(heading @ point.tangent[-2:]))
            if abs(point.tangent[-2:] / scale).max() < 1e-6:
                found.append((share, "cusp", point))
        if self._second_zero(a) * self._second_zero(b) < 0:
            share, point = located(self, a, b, self._second_zero)
            found.append((share, "bogdanov_takens", point))
        return (each[1:] for each in sorted(found, key=lambda each: each[0]))


class Hopf(Boundary):
    """Two eigenvalues add up to 0. Their product is ω², until a Bogdanov–Takens point."""

    def __init__(self, face: Face, z: Floats, omega: float) -> None:
        super().__init__("hopf", face)
        self._pairs, self._pair = np.triu_indices(face.count, 1), np.array([1j, -1j]) * omega
        self.first_frequency = omega
        self.rebased(Point(z, z))

    def _critical(self, z: Floats) -> Complexes:
        """The two eigenvalues that are most like those of the last step."""
        values = self.face.eigenvalues(z)
        pairs = np.stack([values[..., index] for index in self._pairs], axis=-1)
        unlike = abs(pairs.sum(-1)) + abs(np.sqrt(pairs.prod(-1)) - np.sqrt(self._pair.prod()))
        best = np.argmin(unlike, axis=-1)[..., None, None]
        return np.take_along_axis(pairs, best, axis=-2)[..., 0, :]

    def rebased(self, point: Point) -> Point:
        self._pair = self._critical(point.z)
        return point

    def condition(self, rows: Floats) -> Floats:
        return self._critical(rows).sum(axis=-1).real

    def squared_frequency(self, point: Point) -> float:
        return float(self._critical(point.z).prod().real)

    def coefficient(self, point: Point) -> float:
        return normal_forms.lyapunov_coefficient(self.face, point.z)

    def has_ended(self, point: Point) -> bool:
        return self.squared_frequency(point) < 0

    def specials(self, a: Point, b: Point) -> Iterator[Special]:
        ends = [located(self, a, b, self.squared_frequency)[1]] if self.has_ended(b) else []
        if ends:
            # The coefficient has no limit at the end, so look just short of it.
            short = 1e-3 * self.squared_frequency(a)
            b = located(self, a, b, lambda point: self.squared_frequency(point) - short)[1]
        before, after = self.coefficient(a), self.coefficient(b)
        if before * after < 0:
            point = located(self, a, b, self._uncancelled)[1]
            # It also changes sign through a pole, where a third eigenvalue is 0.
            smooth = abs(self._uncancelled(point)) < 1e-4 * max(abs(before), abs(after))
            yield "bautin" if smooth else "", point
        yield from (("bogdanov_takens", point) for point in ends)

    def _uncancelled(self, point: Point) -> float:
        return normal_forms.lyapunov_coefficient(self.face, point.z, 0.0)


class Crossing(Boundary):
    """Of two branches on one face. The further unknowns are those of Moore's system."""

    def __init__(self, kind: str, face: Face, along: int) -> None:
        super().__init__(kind, face)
        self._along, free = along, np.full(face.count + 1, np.inf)
        self.low, self.high = np.append(face.low, -free), np.append(face.high, free)

    def scale(self, z: Floats) -> Floats:
        return np.append(self.face.scale(z[: len(self.face.low)]), np.ones(self.face.count + 1))

    def linearised(self, z: Floats) -> tuple[Floats, Floats]:
        equations = partial(normal_forms.crossing_equations, self.face, along=self._along)
        return differenced(equations, z, self.scale(z))

    def has_ended(self, point: Point) -> bool:
        """The branches need not go on crossing as the other parameter moves."""
        return bool(abs(point.z[-1]) > 1e-8)


def boundary_through(event: Bifurcation, ranges: Ranges) -> tuple[Boundary, Floats]:
    """For a bifurcation along one of the two parameters: its curve, and its unknowns there."""
    (varied,), face = event.face.ranges, event.face.changed(ranges=ranges)
    place = [event.z[-1] if name == varied else face.values[name] for name in ranges]
    z = np.append(event.z[:-1], place)
    if event.kind == "fold":
        return Fold("fold", face), z
    if event.kind == "hopf":
        return Hopf(face, z, normal_forms.hopf_mode(face, z)[0]), z
    if event.invader >= 0:
        return Boundary(event.kind, face, event.invader), z
    along = face.count + list(ranges).index(varied)
    return Crossing(event.kind, face, along), normal_forms.crossing_unknowns(face, z)
