"""The cache of kernels saves time and can never stop a run."""

import os
import resource
import subprocess
import sys

import pytest

from herdlab import caches

KERNEL = """
from herdlab.compiled import kernel

@kernel
def twice(x):
    return 2 * x

print(twice(21), "loaded" if twice.stats.cache_hits else "compiled")
"""


@pytest.fixture
def run(tmp_path):
    (tmp_path / "twice.py").write_text(KERNEL)

    def said(preexec_fn=None, **variables):
        variables = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")} | variables
        command = [sys.executable, "-B", tmp_path / "twice.py"]
        return subprocess.check_output(command, env=variables, preexec_fn=preexec_fn).split()

    return said


@pytest.mark.slow
@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_an_emptied_file_is_compiled_again_and_mended(run, tmp_path, suffix):
    run()
    (file,) = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(b"")
    assert run() == [b"42", b"compiled"]
    assert run() == [b"42", b"loaded"]


def test_a_cache_without_room_only_costs_time(run, tmp_path):
    said = run(lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)))
    assert said == [b"42", b"compiled"]
    assert not list(tmp_path.rglob("*.nbc"))


@pytest.mark.slow
@pytest.mark.skipif(os.uname().machine != "x86_64", reason="AVX belongs to x86")
def test_other_features_of_the_cpu_get_another_folder(run, tmp_path):
    run(NUMBA_ENABLE_AVX="0")
    run(NUMBA_ENABLE_AVX="1")
    assert len(list((tmp_path / "cache/herdlab").iterdir())) == 2


@pytest.fixture
def homeless(tmp_path, monkeypatch):
    """Even root cannot make a folder below a file."""
    (tmp_path / "file").touch()
    monkeypatch.setenv("HOME", str(tmp_path / "file" / "home"))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    for name in ("XDG_CACHE_HOME", "NUMBA_CACHE_DIR"):
        monkeypatch.delenv(name, raising=False)
    return tmp_path / f"herdlab-cache-{os.getuid()}"


def test_without_a_home_the_chosen_folder_serves_and_else_a_private_one(homeless, monkeypatch):
    assert caches.kernel_cache() == homeless / "herdlab"
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(homeless.with_name("chosen")))
    assert caches.cache_home() == homeless.with_name("chosen")


def test_a_temporary_folder_that_others_can_write_is_not_trusted(homeless):
    homeless.mkdir()
    homeless.chmod(0o777)
    assert caches.kernel_cache() is None
