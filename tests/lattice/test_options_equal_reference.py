"""Each set of options is another kernel to compile, so the options are tested in bundles."""

import numpy as np
import pytest
from lattice_batches import lattice_setup, random_cases
from lattice_setups import engine_history, on_path, reference_history

PER_LANE = {
    "mutation": [0, 0.02, 1],
    "mobility": [0, 0.3, 1],
    "temperature": [0.01, 0.3],
    "alpha_patch": [0.1, 0.9, None],
    "beta_patch": [0.7, None],
}
PATCHES = {"patch_share": 0.4, "patch_size": 3}
VARIANTS = {"copier": "either", "sites": "independent", "rewiring": 0.3} | PATCHES


@pytest.mark.parametrize(
    ("lanes", "options"),
    [
        (64, VARIANTS),
        (64, VARIANTS | {"rule": "fermi"}),
        (16, {"rule": "imitate_best", "neighbourhood": "moore"} | PATCHES),
        (16, {"neighbourhood": "moore", "copier": "either"}),
        (16, {"neighbourhood": "well_mixed"} | PATCHES),
    ],
    ids=str,
)
def test_options(lanes, options):
    cases = random_cases(lanes, **PER_LANE)
    for case in cases[: lanes // 2 + 1]:
        case |= {"mutation": 0.01, "mobility": 0.1}
    setup = lattice_setup(cases, L=11, steps=10, **options)
    with on_path(lanes):
        np.testing.assert_array_equal(engine_history(setup), reference_history(setup))


@pytest.mark.parametrize("point", [{"alpha": 0.7, "beta": 0.4}, {"alpha": 1, "beta": "2/3"}])
def test_imitate_best_alone_and_with_ties(point):
    setup = lattice_setup([point], L=11, steps=10, rule="imitate_best")
    np.testing.assert_array_equal(engine_history(setup), reference_history(setup))
