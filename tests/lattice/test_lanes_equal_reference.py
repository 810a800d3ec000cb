import hashlib
import os
import platform
import subprocess
import sys
from pathlib import Path

import numba
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lattice_batches import lattice_setup, random_cases
from lattice_setups import engine_history, reference_history

from herdlab.lattice import cost, narrowing, paths, reference


def assert_equal_histories(setup):
    expected = reference_history(setup)
    np.testing.assert_array_equal(engine_history(setup), expected)
    return expected


@pytest.mark.parametrize("lanes", [1, 2, 9, 17, 64])
def test_the_papers_rule_at_every_width(lanes):
    history = assert_equal_histories(lattice_setup(random_cases(lanes), L=17, steps=12))
    assert (history[:, 0] != history[:, -1]).any(axis=(1, 2)).all()


def test_repacking_as_lanes_absorb():
    cases = [*random_cases(63), {"alpha": 0.2, "beta": 0.666}]
    history = assert_equal_histories(lattice_setup(cases, L=4, steps=600))
    still_mixed = (history.min(axis=(2, 3)) != history.max(axis=(2, 3))).sum(axis=0)
    assert still_mixed[0] == 64
    assert still_mixed[-1] <= 16


def test_a_narrower_kernel_is_compiled_once_the_batches_together_pay_for_it(monkeypatch):
    monkeypatch.setattr(narrowing, "_COMPILE_SECONDS", 2.5)
    setup = lattice_setup(random_cases(64), L=100, steps=2000)
    kernel = numba.njit(lambda: 0)
    saved = cost.saved_by_narrowing(paths.job_of(setup), 64, 1)
    answers = [narrowing.pays(kernel, setup, 64, 1, 2000, 2000) for _ in range(50)]
    assert answers.index(True) == int(2.5 / saved) > 1
    long = lattice_setup(random_cases(64), L=100, steps=200_000)
    assert narrowing.pays(numba.njit(lambda: 0), long, 64, 1, 0, 0)
    compiled = numba.njit("int64()")(lambda: 0)
    assert narrowing.pays(compiled, setup, 64, 1, 1999, 0)


def test_a_lattice_large_enough_for_prefetching():
    setup = lattice_setup(random_cases(64), L=190, steps=2)
    np.testing.assert_array_equal(engine_history(setup)[63], list(reference.history(setup, 63)))


def test_degenerate_and_extreme_games():
    cases = [
        *({"alpha": a, "beta": b} for a in (0, 0.5, 1) for b in (0, "1/3", "2/3", 1)),
        *({"p": 0}, {"G": 0}, {"G": 1e6, "F": 1e-300}, {"x0": 0}, {"y0": 1}, {"start": "patch"}),
    ]
    assert_equal_histories(lattice_setup(cases, L=9, steps=20))


@settings(max_examples=15, deadline=None, derandomize=True)
@given(
    seed=st.integers(0, 2**64 - 1),
    L=st.integers(3, 12),
    lanes=st.integers(1, 20),
    rule=st.sampled_from(["proportional", "fermi"]),
)
def test_any_seed_size_and_temperature(seed, L, lanes, rule):
    cases = random_cases(lanes, seed, temperature=[1e-9, 0.003, 0.1, 5, 1e9])
    assert_equal_histories(lattice_setup(cases, seed, L=L, steps=8, rule=rule))


def test_a_ramp():
    cases = random_cases(9, alpha_start=[0.1, 0.9, None], beta_start=[0.5, None])
    ramped = lattice_setup(cases, L=10, steps=24, settle_steps=3, ramp_steps=7)
    plain = lattice_setup(random_cases(9), L=10, steps=24)
    assert (assert_equal_histories(ramped) != engine_history(plain)).any()


@pytest.mark.skipif(platform.machine() != "x86_64", reason="names x86 CPUs")
@pytest.mark.parametrize(
    ("cpu", "masks"),
    [("haswell", False), ("x86-64", False), pytest.param("haswell", True, marks=pytest.mark.slow)],
)
def test_the_code_for_other_cpus(cpu, masks, tmp_path):
    # LLVM can lower the code meant for mask registers to any CPU. It must not reach the cache.
    program = (
        f"from herdlab.lattice import vectors; vectors.has_mask_registers = lambda: {masks}\n"
        "import hashlib; from lattice_batches import *; from lattice_setups import *\n"
        "history = engine_history(lattice_setup(random_cases(64), L=17, steps=12))\n"
        "print(hashlib.sha256(history.tobytes()).hexdigest())"
    )
    support = Path(__file__).parents[1] / "support"
    paths = os.pathsep.join([str(support), os.environ.get("PYTHONPATH", "")])
    # Without the empty feature list numba would add the host's features to the named CPU.
    target = {"NUMBA_CPU_NAME": cpu, "NUMBA_CPU_FEATURES": "", "PYTHONPATH": paths}
    target |= {"NUMBA_CACHE_DIR": str(tmp_path)} if masks else {}
    printed = subprocess.check_output([sys.executable, "-c", program], env=os.environ | target)
    expected = reference_history(lattice_setup(random_cases(64), L=17, steps=12))
    assert printed.decode().strip() == hashlib.sha256(expected.astype("i1").tobytes()).hexdigest()
