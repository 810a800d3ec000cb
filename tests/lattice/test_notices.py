from pathlib import Path

import numpy as np

from herdlab.in_process import run_resolved
from herdlab.lattice.categories import PHASES
from herdlab.lattice.notices import of_phases
from herdlab.storage.notices import notices_of
from herdlab.study.resolve import resolve


def told(*groups):
    """Each group is a number of lattices, and how they differ from ones that have settled."""
    usual = {"L": 50, "steps": 1000, "phase": "coexistence", "absorption_time": np.nan}
    rows = [usual | {"settled": True} | changes for count, changes in groups for _ in range(count)]
    points = {name: np.array([row[name] for row in rows]) for name in rows[0]}
    points["phase"] = np.array([PHASES.index(phase) for phase in points["phase"]])
    return list(of_phases(points, {}))


def absorbed(time, **more):
    return {"phase": "11", "absorption_time": time} | more


def test_early_absorption_and_rare_exceptions_are_not_mentioned():
    assert not told((98, {}), (50, absorbed(500)), (1, absorbed(900)), (1, {"settled": False}))


def test_late_absorption_matters_only_where_others_outlived_it():
    assert not told((10, absorbed(900)), (10, {"L": 100}))
    (notice,) = told((7, {}), (2, absorbed(501)), (1, {"phase": "transient"}), (5, absorbed(20)))
    assert "still absorbing" in notice and "3 of the 10 " in notice
    assert "Raise 'steps' (now 1000)" in notice


def test_long_runs_do_not_hide_short_ones():
    (notice,) = told((2, {"steps": 100, "settled": False}), (1, {"steps": 100}), (500, {}))
    assert "still drifting at L = 50: 2 of the 3 " in notice and "(now 100)" in notice


def notices(outputs=(), **parameters):
    keys = {"model": "group_hunting.lattice", "parameters": parameters, "outputs": list(outputs)}
    study = resolve("test", keys | {"replicates": 8}, (), Path())
    return " ".join(notices_of(study, run_resolved(study)))


def test_the_notices_of_real_runs():
    assert "still drifting" in notices(["convergence"], L=40, steps=100)
    assert "Add 'convergence'" in notices(L=40, steps=100)
    assert "still absorbing" in notices(L=12, steps=600)
    assert not notices(alpha=0.2, L=16, steps=5000)
