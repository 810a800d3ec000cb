import networkx as nx
import numpy as np
import pytest
import xarray as xr
from lattice_setups import on_path

import herdlab

CYCLE = [[0, -1, 1], [1, 0, -1], [-1, 1, 0]]


def study(payoffs, **keys):
    with on_path("general"):
        return herdlab.run_study({"model": "matrix_game.lattice", "payoffs": payoffs} | keys)


@pytest.mark.parametrize("rule", ["proportional", "fermi", "imitate_best"])
def test_two_species_with_two_strategies_are_bimatrix_bit_for_bit(rule):
    entries = {
        "A11": 1,
        "A12": -0.3,
        "A21": 0.2,
        "A22": 0.7,
        "B11": 0,
        "B12": 1,
        "B21": 0.9,
        "B22": 0.1,
    }
    shared = {
        "L": 12,
        "steps": 30,
        "rule": rule,
        "x0": 0.6,
        "mutation": 0.01,
        "sites": "independent",
    }
    keys = {"outputs": ["snapshots", "convergence"], "replicates": 3}
    with on_path("general"):
        old = herdlab.run_study(
            {"model": "bimatrix.lattice", "parameters": shared | entries} | keys
        )
    payoffs = {m: [[f"{m}{i}{j}" for j in "12"] for i in "12"] for m in "AB"}
    new = study(payoffs, parameters=shared | entries | {"opponents": "neighbours_and_self"}, **keys)
    np.testing.assert_array_equal(new.snapshot, 3 - old.snapshot)
    np.testing.assert_allclose(new.share.sel(strategy="A").T, [old.x, old.y], rtol=1e-14)


def test_shares_series_and_errors_follow_from_the_snapshots():
    outputs = {"snapshots": {"every": 1}, "time_series": {"every": 1}, "convergence": {}}
    parameters = {"L": 9, "steps": 60, "rule": "fermi", "temperature": 2}
    data = study(CYCLE, parameters=parameters, outputs=outputs, replicates=40)
    shares = (data.snapshot.values[..., None] == np.arange(3)).mean(axis=(2, 3))
    np.testing.assert_array_equal(data.share_t, shares)
    fixed = shares[:, -1].max(1) == 1
    assert 0 < fixed.sum() < 40
    expected = np.where(fixed[:, None], shares[:, -1], shares[:, 31:].mean(1))
    np.testing.assert_allclose(data.share, expected, atol=1e-15)
    np.testing.assert_array_equal(data.winner, np.where(fixed, shares[:, -1].argmax(1), -1))
    times = np.where(fixed, (shares.max(2) == 1).argmax(1), np.nan)
    np.testing.assert_array_equal(data.absorption_time, times)
    np.testing.assert_array_equal((data.share_error == 0).all("strategy"), fixed)


def test_the_other_strategies_divide_the_rest_of_a_random_start():
    parameters = {"L": 100, "steps": 1, "x0": 0.4}
    data = study(np.eye(4), parameters=parameters, outputs=["time_series"])
    expected = np.array([0.4, 0.2, 0.2, 0.2])
    error = np.sqrt(expected * (1 - expected) / 100**2)
    assert (abs(data.share_t.sel(time=0) - expected) < 4 * error).all()


@pytest.mark.parametrize(
    ("neighbourhood", "volume"), [("ring", 0.5), ("moore", np.pi / 16), ("cubic", np.pi / 48)]
)
def test_a_patch_is_an_arc_a_disc_or_a_ball(neighbourhood, volume):
    parameters = {"L": 40, "steps": 1, "start": "patch", "invader": "B", "resident": "A"}
    data = study(
        CYCLE, parameters=parameters | {"neighbourhood": neighbourhood}, outputs=["time_series"]
    )
    np.testing.assert_allclose(data.share_t[0, 0], [1 - volume, volume, 0], rtol=0.02)


def test_a_start_from_an_earlier_run(tmp_path):
    earlier = study(np.eye(5), parameters={"L": 6, "steps": 1}, outputs=["snapshots"])
    earlier.to_netcdf(path := tmp_path / "data.nc")
    keys = {"start_from": {"file": path}, "outputs": {"snapshots": {"times": [0]}}, "replicates": 2}
    later = study(np.eye(5), parameters={"L": 12, "steps": 1}, **keys)
    assert (later.snapshot == np.tile(earlier.snapshot.squeeze(), (2, 2))).all()


def test_a_game_in_which_nobody_gains_ends_at_once():
    data = study([[1, 1], [1, 1]], parameters={"steps": 10**10})
    assert abs(data.share - 0.5).max() < 4 * 0.5 / 100
    assert data.winner == -1


def test_a_torus_given_as_a_graph_says_that_its_weights_are_ignored(capsys):
    graph = nx.grid_2d_graph(4, 4, periodic=True)
    nx.set_edge_attributes(graph, {((0, 0), (0, 1)): 2}, "weight")
    data = study(CYCLE, graph=graph, parameters={"steps": 2}, outputs=["snapshots"])
    assert data.snapshot.shape[-2:] == (1, 16)
    assert "They were ignored" in capsys.readouterr().err


def test_a_point_does_not_depend_on_its_batch():
    keys = {"parameters": {"L": 4, "steps": 9, "neighbourhood": "random_regular"}}
    payoffs = [[0, -1, "b"], [1, 0, -1], [-1, 1, 0]]
    wide = study(payoffs, sweep={"b": [0.5, 1, 2]}, replicates=30, **keys)
    alone = study(payoffs, sweep={"b": [1]}, replicates=1, **keys)
    xr.testing.assert_equal(wide.sel(b=[1], replicate=[0]), alone)
    assert len(np.unique(wide.share)) > 20
