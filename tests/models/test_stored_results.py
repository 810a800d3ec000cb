"""A built-in model's numbers change only with its version.

`stored` holds small `data.nc` files, each of which records its own study. If a test fails and the
change is meant, raise `version` in the model's definition and replace the file with that of
`herdlab run tests/models/stored/NAME.nc`.
"""

from pathlib import Path

import numpy as np
import pytest
import xarray as xr

from herdlab.in_process import run_resolved
from herdlab.models import registry, versions
from herdlab.storage import remake

FILES = sorted(Path(__file__).with_name("stored").glob("*.nc"))
# A solver's error over a short run: a thousand of its steps' tolerances, which are 1e-9 or less.
SOLVER_TOLERANCE = 1e-6


def version_of(data):
    return versions.recorded_version(data.model, data.attrs.get("model_version", 0), data.code_hash)


def on_grid(data, options):
    """A branch has a point at each of the `num` values. The others are the solver's choice."""
    grid, values = np.linspace(options["start"], options["stop"], options["num"]), data.branch_value
    curves = data[[name for name in data if "branch_point" in data[name].dims]]
    kept = [curves.where(abs(values - at) < 1e-12).mean("branch_point") for at in grid]
    return data.drop_vars(list(curves)).assign(xr.concat(kept, "branch_point").data_vars)


def test_every_built_in_model_has_stored_results_of_its_version():
    stored = {(data.model, version_of(data)) for data in map(xr.load_dataset, FILES)}
    assert stored == {(name, entry.version) for name, entry in registry.built_in().items()}


@pytest.mark.parametrize(
    "path",
    [pytest.param(p, id=p.stem, marks=[pytest.mark.slow] * ("options" in p.stem)) for p in FILES],
)
def test_the_numbers_are_those_stored(path):
    stored, study = xr.load_dataset(path), remake.study_of(path)
    computed = run_resolved(study)
    if options := study.outputs.get("branches"):
        stored, computed = on_grid(stored, options), on_grid(computed, options)
    assert set(computed.variables) == set(stored.variables)
    for name, old in stored.variables.items():
        new = computed.variables[name]
        assert new.sizes == old.sizes, name
        meanings = old.attrs.get("flag_meanings", "")
        assert new.attrs.get("flag_meanings", "").startswith(meanings), name
        if old.dtype.kind != "f":
            np.testing.assert_array_equal(new, old, name)
        else:
            # The lattice is exact, but a Fourier transform's last digit depends on the CPU.
            exact = 1e-12 if name == "correlation_length" else 0
            tolerance = exact if study.model.stochastic else SOLVER_TOLERANCE
            np.testing.assert_allclose(new, old, tolerance, tolerance, err_msg=name)
