"""An installed herdlab, far from the checkout."""

import json
import os
import shutil
import subprocess
import sys
import tomllib
import zipfile
from contextlib import contextmanager
from pathlib import Path

import pytest
import xarray as xr
from project import CHECKOUT

from herdlab import run_study
from herdlab.study.load import load

pytestmark = pytest.mark.install

PROJECT = tomllib.loads((CHECKOUT / "pyproject.toml").read_text())["project"]
STUDIES = {
    "attacks": {"model": "false_attacks", "sweep": {"false_rate": [0, 0.1, 0.2]}},
    "lattice": {
        "model": "group_hunting.lattice",
        "parameters": {"L": 16, "steps": 100},
        "sweep": {"alpha": [0.6, 0.7]},
    },
}
PINS = ("--constraint", CHECKOUT / "constraints.txt")
PLATFORMS = ("x86_64-manylinux_2_28", "aarch64-manylinux_2_28", "aarch64-apple-darwin")
# That package of Snakemake's is plain Python, and is published only as source.
WHEELS = ("--only-binary", ":all:", "--no-binary", "connection-pool", "--no-binary", "herdlab")
UV = [sys.executable, "-m", "uv", "--quiet", "pip"]
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The files of the checkout as they are now, committed or not."""
    folder = tmp_path_factory.mktemp("repository")
    for name in run("git", "ls-files", "-coz", "--exclude-standard", cwd=CHECKOUT).split("\0"):
        if (CHECKOUT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(CHECKOUT / name, folder / name)
    git = ("git", "-C", folder, "-c", "user.name=Test", "-c", "user.email=test@example.org")
    run(*git, "init")
    run(*git, "add", ".")
    run(*git, "-c", "commit.gpgsign=false", "commit", "--message", "Everything")
    return folder


def contents(folder):
    return {path: path.lstat().st_mtime_ns for path in folder.rglob("*")}


@contextmanager
def installed(folder, python, *what):
    """Also checks that using the environment leaves it untouched."""
    environment = folder / "my environment"
    run(python, "-m", "venv", "--without-pip", environment)
    run(*PIP, "--python", environment / "bin" / "python", "install", "--no-compile", *what)
    run("chmod", "-R", "a-w", environment)
    try:
        # Root ignores permissions, so also look for any change.
        before = contents(environment)
        yield environment
        assert contents(environment) == before
    finally:
        run("chmod", "-R", "u+w", environment)
        shutil.rmtree(environment)


def used(folder, environment, *commands):
    """Runs a user's studies and then `commands`."""
    (folder / "study.yaml").write_text(json.dumps({"studies": STUDIES}))
    unset = ("PYTHONPATH", "PYTHONDONTWRITEBYTECODE")
    variables = {name: value for name, value in os.environ.items() if name not in unset}
    # Compiling only what is imported takes a fraction of the time that pip would.
    variables["PYTHONPYCACHEPREFIX"] = str(folder / "bytecode")
    for words in (["run", "study.yaml", "--out", "mine"], *commands):
        run(environment / "bin" / "herdlab", *words, cwd=folder, env=variables)
    for name, keys in STUDIES.items():
        data = xr.load_dataset(folder / "mine" / name / "data.nc")
        xr.testing.assert_allclose(data, run_study(keys), rtol=1e-9)
        assert (folder / "mine" / name / "figure.png").is_file()
    assert (folder / "mine/report.html").is_file()


def test_a_wheel_runs_a_study_and_makes_a_figure_of_the_papers(repository, tmp_path):
    run(*PIP, "wheel", "--no-deps", "--wheel-dir", tmp_path, repository)
    (wheel,) = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert "herdlab/_bundled/config/profiles/slurm/config.yaml" in archive.namelist()
    # CI's own `make` draws all the others.
    study = load([repository / "config/wolf_mangel_2007.yaml"], quick=True)["wolf_game"]
    figure = f"wolf_game/{study.figures[0]['name']}.png"
    with installed(tmp_path, sys.executable, *PINS, wheel) as environment:
        used(tmp_path, environment, ["paper", "--quick", "--out", "the papers", "--", figure])
    assert (tmp_path / "the papers" / figure).read_bytes().startswith(b"\x89PNG")


def newest_pythons():
    """Those on the path and those of pyenv, the newest first."""
    pyenv = Path(os.environ.get("PYENV_ROOT", "~/.pyenv")).expanduser()
    folders = [*map(Path, os.get_exec_path()), *pyenv.glob("versions/*/bin")]
    for minor in range(30, sys.version_info.minor, -1):
        for python in filter(Path.exists, (folder / f"python3.{minor}" for folder in folders)):
            if not subprocess.run([python, "-c", "import venv"], capture_output=True).returncode:
                yield python
                break
    yield Path(sys.executable)


def test_a_git_url_runs_a_study_on_the_newest_python_and_libraries(repository, tmp_path):
    def resolves(python):
        command = [*UV, "compile", "--python", python, *WHEELS, repository / "pyproject.toml"]
        return not subprocess.run(command, capture_output=True).returncode

    python = next(filter(resolves, newest_pythons()))
    print(run(python, "--version"))
    with installed(tmp_path, python, f"git+{repository.as_uri()}") as environment:
        used(tmp_path, environment, ["paper", "--dry-run"])


def test_the_oldest_snakemake_passes_the_workflow_s_tests(repository, tmp_path):
    (needed,) = (text for text in PROJECT["dependencies"] if text.startswith("snakemake>="))
    oldest = needed.partition(",")[0].replace(">=", "==")
    run(*UV, "install", "--python", sys.executable, "--target", tmp_path, oldest)
    variables = os.environ | {"PYTHONPATH": str(tmp_path)}
    version = run(sys.executable, "-m", "snakemake", "--version", env=variables)
    assert version.strip() == oldest.partition("==")[2]
    chosen = "becomes_data or failure_gives or dear_rounds or reads_the_data or ends_calmly"
    pytest_command = [sys.executable, "-m", "pytest", "tests/workflow", "-m", "", "-k", chosen]
    assert "5 passed" in run(*pytest_command, cwd=CHECKOUT, env=variables)


@pytest.mark.parametrize("python", ["3.11", "3.12", "3.13"])
@pytest.mark.parametrize("system", PLATFORMS)
def test_the_pins_have_wheels_on_each_platform_that_the_readme_names(system, python):
    extras = [f"--extra={name}" for name in ("cluster", "explore", "test", "lint")]
    target = ("--python-platform", system, "--python-version", python, *extras)
    command = [*UV, "compile", *target, *WHEELS, *PINS, CHECKOUT / "pyproject.toml"]
    assert "numba==" in run(*command, env=os.environ | {"MACOSX_DEPLOYMENT_TARGET": "15.0"})
