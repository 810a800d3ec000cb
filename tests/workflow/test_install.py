"""An installed herdlab, far from the checkout."""

import os
import shutil
import subprocess
import sys
import zipfile

import pytest
import xarray as xr
from project import CHECKOUT

from herdlab import run_study
from herdlab.study.load import load

pytestmark = pytest.mark.install

KEYS = {"model": "false_attacks", "sweep": {"false_rate": [0, 0.1, 0.2]}}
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


def installed_and_used(folder, source, *commands):
    """Runs a user's study and then `commands`, and checks that the environment is untouched."""
    environment = folder / "my environment"
    run(sys.executable, "-m", "venv", "--without-pip", environment)
    python = environment / "bin" / "python"
    run(*PIP, "--python", python, "install", "--constraint", CHECKOUT / "constraints.txt", source)
    (folder / "study.yaml").write_text(f"studies: {{study: {KEYS}}}")
    variables = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    run("chmod", "-R", "a-w", environment)
    try:
        # Root ignores permissions, so also look for any change.
        before = contents(environment)
        for words in (["run", "study.yaml", "--out", "mine"], *commands):
            run(environment / "bin" / "herdlab", *words, cwd=folder, env=variables)
        assert contents(environment) == before
    finally:
        run("chmod", "-R", "u+w", environment)
        shutil.rmtree(environment)
    xr.testing.assert_equal(xr.load_dataset(folder / "mine/study/data.nc"), run_study(KEYS))
    assert (folder / "mine/study/figure.png").is_file()
    assert (folder / "mine/report.html").is_file()


def test_a_wheel_runs_a_study_and_makes_the_papers_figures(repository, tmp_path):
    run(*PIP, "wheel", "--no-deps", "--wheel-dir", tmp_path, repository)
    (wheel,) = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert "herdlab/_bundled/config/profiles/slurm/config.yaml" in archive.namelist()
    installed_and_used(tmp_path, wheel, ["paper", "--quick", "--out", "the papers"])
    studies = load(sorted(repository.glob("config/*.yaml")), quick=True)
    figures = [(name, figure["name"]) for name, each in studies.items() for figure in each.figures]
    assert figures
    for name, stem in figures:
        assert list((tmp_path / "the papers" / name).glob(f"{stem}.*")), (name, stem)


def test_a_git_url_runs_a_study_and_brings_the_papers(repository, tmp_path):
    installed_and_used(tmp_path, f"git+{repository.as_uri()}", ["paper", "--dry-run"])
