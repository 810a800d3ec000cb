import copy

import numpy as np
import pytest
import xarray as xr
from lattice_batches import lattice_setup, random_cases
from lattice_setups import EVERY_STEP, reference_history

import herdlab
from herdlab.definition import Monitor
from herdlab.lattice.categories import PHASES
from herdlab.lattice.run import run as run_engine
from herdlab.models.bimatrix.lattice_results import results_of

ALL_OUTPUTS = {
    "time_series": {"per_decade": 10, "every": 0},
    "snapshots": {"times": [7, 150], "every": 0},
    "structure": {"samples": 3},
}


def run(setup, outputs, monitor):
    return results_of(run_engine(setup, outputs, monitor))


def study(**keys):
    return herdlab.run_study({"model": "group_hunting.lattice"} | keys)


def test_observables_follow_from_the_reference_history():
    setup = lattice_setup(random_cases(30), L=6, steps=201)
    history, results = reference_history(setup), run(setup, ALL_OUTPUTS, Monitor())
    x, y = (history // 2).mean(axis=(2, 3)), (history % 2).mean(axis=(2, 3))
    uniform = (x % 1 == 0) & (y % 1 == 0)
    absorbed = uniform[:, -1]
    assert 0 < absorbed.sum() < 30

    np.testing.assert_array_equal(
        results["absorption_time"], np.where(absorbed, uniform.argmax(axis=1), np.nan)
    )
    np.testing.assert_array_equal(results["phase"][absorbed], history[absorbed, -1, 0, 0])
    for name, share in (("x", x), ("y", y)):
        fixed = share[:, -1] % 1 == 0
        np.testing.assert_allclose(
            results[name], np.where(fixed, share[:, -1], share[:, 101:].mean(axis=1))
        )
        np.testing.assert_allclose(results[f"{name}_t"], share[:, results["time"][0]])
    density = (history == 1).mean(axis=(2, 3))[~absorbed, 101:]
    np.testing.assert_allclose(results["rho_01"][~absorbed], density.mean(axis=1))
    np.testing.assert_allclose(
        results["rho_01_variance"][~absorbed], density.var(axis=1), atol=1e-15
    )
    one_fixed = ~absorbed & ((x[:, -1] % 1 == 0) | (y[:, -1] % 1 == 0))
    assert (results["phase"][one_fixed] == PHASES.index("transient")).all()
    np.testing.assert_array_equal(results["snapshot"], history[:, [7, 150]])


class Saving(Monitor):
    def __init__(self, resumed=None):
        self.saved, self._resumed = [], resumed

    def checkpoint_due(self):
        return True

    def save(self, state):
        self.saved.append(copy.deepcopy(dict(state)))

    def restore(self):
        return self._resumed


def test_a_run_goes_on_from_any_checkpoint():
    cases = random_cases(40, alpha_start=[0.6])
    setup = lattice_setup(cases, L=6, steps=400, settle_steps=5, ramp_steps=3)
    whole = run(setup, ALL_OUTPUTS, monitor := Saving())
    assert len({state.get("state", state.get("plays")).dtype for state in monitor.saved}) > 1
    for state in monitor.saved:
        np.testing.assert_equal(run(setup, ALL_OUTPUTS, Saving(state)), whole)


def test_asking_for_outputs_changes_no_result():
    setup = lattice_setup(random_cases(20), L=8, steps=300)
    bare, watched = run(setup, {}, Monitor()), run(setup, EVERY_STEP, Monitor())
    for name in ("x", "y", "phase", "absorption_time", "rho_10", "x_variance"):
        np.testing.assert_array_equal(bare[name], watched[name])


def test_a_point_does_not_depend_on_its_batch_or_the_cores():
    keys = {"parameters": {"L": 12, "steps": 300}, "replicates": 2, "outputs": list(ALL_OUTPUTS)}
    betas = {"beta": {"start": 0.01, "stop": 0.99, "num": 99}}
    wide = study(sweep=betas, **keys)
    alone = study(sweep={"beta": [0.5]}, **keys)
    xr.testing.assert_equal(wide.sel(beta=[0.5]), alone)
    threaded = herdlab.run_study({"model": "group_hunting.lattice", "sweep": betas} | keys, cores=2)
    xr.testing.assert_identical(wide, threaded)


def test_points_share_random_numbers_unless_independent():
    # The temperature means nothing to the default rule, so only the stream can differ.
    keys = {"parameters": {"L": 20, "steps": 10}, "sweep": {"temperature": [1, 2]}, "replicates": 2}
    shared, apart = study(**keys).x.values, study(independent=True, **keys).x.values
    assert (shared[0] == shared[1]).all()
    assert shared[0, 0] != shared[0, 1]
    assert len(set(apart.ravel())) == 4


@pytest.mark.parametrize("point", [{"alpha": 0.2, "beta": "2/3"}, {"alpha": 1, "beta": 0.9}])
def test_an_indifferent_species_freezes_and_ends_the_run(point):
    data = study(parameters=point | {"L": 30, "steps": 10**10}).squeeze()
    assert PHASES[int(data.phase)] == "frozen"
    assert np.isnan(data.absorption_time)
    assert sorted([0 < data.x < 1, 0 < data.y < 1]) == [False, True]


def test_a_patch_start_is_a_disc():
    parameters = {"start": "patch", "invader": "01", "resident": "11", "steps": 1}
    first = study(parameters=parameters, outputs={"snapshots": {"times": [0]}}).snapshot.squeeze()
    assert (first[50, 50], first[0, 0]) == (1, 3)
    assert (first == 1).sum() == pytest.approx(np.pi * 25**2, rel=0.01)


def test_a_start_from_an_earlier_state_is_tiled(tmp_path):
    earlier = study(
        parameters={"L": 10, "steps": 5}, sweep={"alpha": [0.6, 0.7]}, outputs=["snapshots"]
    )
    earlier.to_netcdf(path := tmp_path / "data.nc")
    keys = {
        "start_from": {"file": path, "select": {"alpha": 0.7}},
        "outputs": {"snapshots": {"times": [0]}},
    }
    later = study(parameters={"L": 20, "steps": 1}, **keys)
    expected = np.tile(earlier.snapshot.sel(alpha=0.7).squeeze(), (2, 2))
    np.testing.assert_array_equal(later.snapshot.squeeze(), expected)
    with pytest.raises(herdlab.StudyError, match="multiple"):
        study(parameters={"L": 15}, **keys)
