"""The limit cycles along one parameter.

Branches start at each Hopf point and where a cycle doubles or is invaded. Short runs at a few
values look for those that start in none of these ways within the range.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from herdlab.dynamics import cycle_starts
from herdlab.dynamics.bifurcations import Bifurcation
from herdlab.dynamics.branches import Diagram
from herdlab.dynamics.cycle_path import NEUTRAL, Cycle, described, followed
from herdlab.dynamics.cycle_starts import Start
from herdlab.dynamics.equilibria import stability_of
from herdlab.dynamics.faces import Face
from herdlab.dynamics.normal_forms import hopf_mode
from herdlab.dynamics.orbits import Orbits, charted
from herdlab.dynamics.subject import Floats

_MOST_BRANCHES = 40
_SEARCHED_VALUES = 5
_NEAR = 0.05


class Stretch(NamedTuple):
    """Cycles of one stability, by rising parameter."""

    cycles: list[Cycle]
    stability: int


class Cycles(NamedTuple):
    stretches: list[Stretch]
    bifurcations: list[Cycle]
    solved: bool


def cycles(diagram: Diagram, whole: Face, start: Floats, grid: Floats, doublings: int) -> Cycles:
    """`whole` is the face with every variable, and `start` a state from which to look."""
    search = _Search(grid, doublings)
    hopf_points = [each for each in diagram.bifurcations if each.kind == "hopf"]
    search.origins += [
        _Origin(_at_rest(each), cycle_starts.at_hopf(each.face, each.z), 0) for each in hopf_points
    ]
    search.follow_origins()
    for value in grid[np.unique(np.linspace(0, len(grid) - 1, _SEARCHED_VALUES).astype(int))]:
        for face, u, backwards in _runs(diagram, whole, start, value):
            if not search.knows(face, value, backwards):
                search.follow_both_ways(cycle_starts.from_run(face, u, value, backwards))
    events = {id(cycle): cycle for path in search.paths for cycle in path if cycle.kind}.values()
    stretches = [stretch for path in search.paths for stretch in _stretches(path)]
    return Cycles(
        sorted(stretches, key=lambda each: (each.cycles[0].value, each.cycles[1].period)),
        sorted(events, key=lambda each: each.value),
        search.solved and all(each.kind != "lost" for each in events),
    )


def _at_rest(hopf: Bifurcation) -> Cycle:
    state, period = hopf.face.state(hopf.z), 2 * np.pi / hopf_mode(hopf.face, hopf.z)[0]
    return Cycle(hopf.z[-1], period, state, state, np.zeros(len(state) - 1), "hopf")


class _Origin(NamedTuple):
    cycle: Cycle
    start: Start | None
    doublings: int


class _Search:
    def __init__(self, grid: Floats, doublings: int) -> None:
        self.grid, self.doublings, self.solved = grid, doublings, True
        self.origins: list[_Origin] = []
        self.paths: list[list[Cycle]] = []
        self._on_grid: dict[float, list[Cycle]] = {value: [] for value in grid}

    def knows(self, face: Face, value: float, unstable: bool) -> bool:
        return any(
            np.array_equal((cycle.high != 0) | ~face.field.populations, face.mask)
            and (cycle.growth[0] > 0) == unstable
            for cycle in self._on_grid[value]
        )

    def _is_new(self, cycle: Cycle) -> bool:
        if any(map(cycle.is_like, known := self._on_grid.get(cycle.value, []))):
            return False
        known.append(cycle)
        return True

    def _has_room(self) -> bool:
        self.solved &= len(self.paths) < _MOST_BRANCHES
        return len(self.paths) < _MOST_BRANCHES

    def follow_origins(self) -> None:
        while self.origins and self._has_room():
            cycle, start, doublings = self.origins.pop(0)
            first = _twice(cycle) if doublings else cycle
            if self._joins_an_end(first, cycle.kind):
                continue
            lost = [cycle._replace(kind="lost")]
            self.paths.append([first, *(self._onward(start, doublings) if start else lost)])

    def _joins_an_end(self, origin: Cycle, kind: str) -> bool:
        """A branch may have arrived there already. It then gets the exact end."""
        ends = [(path, i) for path in self.paths for i in (0, -1) if path[i].last]
        gaps = [self._gap(origin, path[i]) if path[i].kind == kind else 1.0 for path, i in ends]
        if min(gaps, default=1.0) > _NEAR:
            return False
        path, i = ends[int(np.argmin(gaps))]
        path[i] = origin
        return True

    def _gap(self, origin: Cycle, end: Cycle) -> float:
        size = np.max(abs(end.high) + 100 * (end.high - end.low))
        along = abs(origin.value - end.value) / np.ptp(self.grid)
        longer = abs(np.log(origin.period / end.period))
        return float(along + longer + abs(origin.high - end.high).max() / size)

    def follow_both_ways(self, start: Start | None) -> None:
        if start is None or not self._has_room():
            return
        orbits, point = start
        twin = Start(Orbits(orbits.face, orbits.mesh, orbits.values(point.z)), point.reversed())
        if self._is_new(first := described(orbits, point.z)):
            ahead = self._onward(start, 0)
            if ahead and ahead[-1].is_like(first) and any(cycle.kind for cycle in ahead):
                # A closed branch is opened at a bifurcation.
                cut = next(i for i, cycle in enumerate(ahead) if cycle.kind)
                self.paths.append([*ahead[cut:], *ahead[: cut + 1]])
            else:
                behind = _one_way(self._onward(twin, 0), first)
                self.paths.append([*behind[::-1], first, *_one_way(ahead, first)])
            self.follow_origins()

    def _onward(self, start: Start, doublings: int) -> list[Cycle]:
        path: list[Cycle] = []
        for cycle in followed(start, self.grid, doublings > 0):
            if cycle.last:
                return [*path[:-1], cycle]
            path.append(cycle)
            if cycle.kind == "period_doubling" and doublings < self.doublings:
                self.origins.append(_Origin(cycle, cycle.offshoot, doublings + 1))
            if cycle.kind == "transcritical" and cycle.offshoot:
                self.origins.append(_Origin(cycle, cycle.offshoot, 0))
            if not cycle.kind and not self._is_new(cycle):
                break
        return path


def _one_way(path: list[Cycle], first: Cycle) -> list[Cycle]:
    """A doubled cycle that a run has found passes through its doubling, and comes back."""
    if not path or any(cycle.kind for cycle in path) or path[-1].value != first.value:
        return path
    return path[: int(np.argmax([abs(cycle.value - first.value) for cycle in path])) + 1]


def _twice(cycle: Cycle) -> Cycle:
    """A doubling, as the doubled branch sees it. The single one has listed it already."""
    return cycle._replace(period=2 * cycle.period, growth=np.minimum(2 * cycle.growth, 0), kind="")


def _runs(
    diagram: Diagram, whole: Face, start: Floats, value: float
) -> Iterator[tuple[Face, Floats, bool]]:
    """Where to start, and whether backwards. In a plane, that makes an unstable cycle attract."""
    rest = [
        (branch.face, z)
        for branch in diagram.branches
        for z in branch.z[branch.z[:, -1] == value][:1]
    ]
    for face, z in rest:
        if face.count < 2:
            continue
        real = face.eigenvalues(z).real
        if real[1] > 0 or (face.count == 2 and real[0] < 0):
            yield face, charted(face, z[:-1]) + 0.05 / np.arange(1, face.count + 1), real[0] < 0
    far = 2 * np.max([whole.sizes, *(abs(face.state(z)) for face, z in rest)], axis=0)
    for state in (start, np.minimum(far, 0.97 * whole.subject.high)):
        face = whole.changed((state != 0) | ~whole.field.populations)
        if face.count > 1 and np.isfinite(u := charted(face, state[face.mask])).all():
            yield face, u, False


def _stretches(path: list[Cycle]) -> Iterator[Stretch]:
    cuts = sorted({0, len(path) - 1, *(i for i, cycle in enumerate(path) if cycle.kind)})
    for first, last in pairwise(cuts):
        part = path[first : last + 1]
        growth = np.array([cycle.growth for cycle in part[1:-1] or part if not cycle.kind])
        if len(growth):
            verdict = int(np.bincount(stability_of(growth, NEUTRAL)).argmax())
            yield Stretch(part if part[0].value <= part[-1].value else part[::-1], verdict)
