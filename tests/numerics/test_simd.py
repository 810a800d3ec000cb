"""The elementary functions, the cache of machine code, and equal bits on every CPU."""

import os
import platform
import subprocess
import sys
from functools import cache

import numpy as np
import pytest

from herdlab.numerics.simd import elementary, machine_code
from herdlab.numerics.simd.machine_code import ENTRY, Kernel

WIDTH = 8
FUNCTIONS = ("exp", "expm1", "log", "log1p", "sin", "cos", "tanh")
FIXED_POWERS = (-3, -0.5, 0.5, 2, 2.5, 7)


def trace(code):
    x, y = code.rows(2)
    with code.function(ENTRY):
        for name in FUNCTIONS:
            code.kept(getattr(elementary, name)(x))
        for exponent in FIXED_POWERS:
            code.kept(elementary.fixed_power(x, float(exponent)))
        code.kept(elementary.power(x, y))


@cache
def kernel():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(machine_code, "cache_folder", lambda identity: None)
        return Kernel("functions", WIDTH, trace)


def computed(x, y):
    memory, parts = kernel().memory(), []
    for pair in np.reshape([x, y], (2, -1, WIDTH)).swapaxes(0, 1):
        memory[:2] = pair
        kernel()(memory)
        parts.append(memory[2:].copy())
    return np.hstack(parts)


@np.errstate(all="ignore")
def test_the_functions_agree_with_numpy_to_the_last_places():
    random = np.random.default_rng(0)
    edges = [0, 1, -1, 5e-324, 1e-310, 709.7, 710, -744, -746, 1e4, -1e4, 0.5, 2, 3, 1e-17, np.nan]
    x = np.r_[random.choice([-1, 1], 4000) * 10 ** random.uniform(-20, 3, 4000), edges]
    x = np.r_[x, random.uniform(-4, 4, 4000)]
    values = computed(x, 0 * x)
    expected = [getattr(np, name)(x) for name in FUNCTIONS] + [x**p for p in FIXED_POWERS]
    for name, ours, theirs in zip((*FUNCTIONS, *FIXED_POWERS), values, expected, strict=False):
        np.testing.assert_allclose(ours, theirs, rtol=1e-15, atol=1e-320, err_msg=str(name))


@np.errstate(all="ignore")
def test_powers_and_infinities_follow_numpy():
    x, y = np.meshgrid([0, 1, -1, -2.5, 0.3, 1e-30, 7e20, np.inf], [0, 1, 2, -3, 0.5, -0.7, 5, 9.1])
    values = computed(x, y)
    np.testing.assert_allclose(values[-1], (x**y).ravel(), rtol=1e-13)
    at_infinity = dict(zip(FUNCTIONS, values[:, -1], strict=False))
    np.testing.assert_equal(at_infinity, {name: getattr(np, name)(np.inf) for name in FUNCTIONS})


def test_code_is_compiled_once_and_again_if_its_file_is_damaged(tmp_path, monkeypatch):
    monkeypatch.setattr(machine_code, "cache_folder", lambda identity: tmp_path / "new")
    traced = []

    def doubling(code):
        traced.append(code)
        with code.function(ENTRY):
            (row := code.row()).set(2 * row + 1)

    def result():
        memory = (doubler := Kernel("doubling", WIDTH, doubling)).memory()
        doubler(memory)
        return memory[0, 0], len(traced)

    assert [result(), result()] == [(1, 1), (1, 1)]
    (file,) = (tmp_path / "new").iterdir()
    file.write_bytes(file.read_bytes()[:-9])
    assert [result(), result()] == [(1, 2), (1, 2)]


_DIGEST = """
import hashlib, herdlab
equations = {"x": "x*(1 - x/K) - y*x^a + 0.1*x*sin(y)", "y": "s*(tanh(x) - log(1 + y) - 0.1*y)"}
studies = [
    {"model": "ode", "equations": equations, "parameters": {"a": 0.7, "t_end": 30},
     "sweep": {"K": [1, 2, 9], "s": [0.1, 3, 1e5], "y0": [0, 4]}, "outputs": ["trajectory"]},
    {"model": "bimatrix.mean_field", "sweep": {"x0": [0.1, 0.3, 0.4, 0.6, 0.9]},
     "outputs": ["trajectory"]},
]
for study in studies:
    data = herdlab.run_study(study)
    assert data.x_t.notnull().all()
    print(hashlib.sha256(data.x_t.values.tobytes() + data.y_t.values.tobytes()).hexdigest())
"""


@pytest.mark.slow
@pytest.mark.skipif(platform.machine() != "x86_64", reason="names x86 CPUs")
def test_trajectories_have_the_same_bits_on_every_cpu():
    def digest(**environment):
        command = [sys.executable, "-c", _DIGEST]
        return subprocess.check_output(command, env=os.environ | environment, text=True)

    # NumPy and the C library choose their code by the CPU too.
    old = {
        "NPY_DISABLE_CPU_FEATURES": "X86_V3 X86_V4",
        "GLIBC_TUNABLES": "glibc.cpu.hwcaps=-FMA,-AVX2",
    }
    host = digest()
    assert digest(NUMBA_CPU_NAME="x86-64", NUMBA_CPU_FEATURES="", **old) == host
    if "+avx2" in machine_code.target().features:
        assert digest(NUMBA_CPU_NAME="haswell", NUMBA_CPU_FEATURES="") == host
