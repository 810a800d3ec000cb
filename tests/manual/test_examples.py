"""The studies under config/examples, and the worked example of a user's own model."""

import shutil

import numpy as np
import pytest
import xarray as xr
from manual_pages import CHECKOUT

import herdlab
from herdlab.cli import main
from herdlab.figures.render import drawn
from herdlab.in_process import run_resolved
from herdlab.study.load import load

EXAMPLES = CHECKOUT / "config" / "examples"
OWN = {"model": "many_eyes", "model_file": EXAMPLES / "many_eyes.py"}


def only_study(file):
    (study,) = load([file]).values()
    return study


def test_many_eyes_matches_its_closed_form():
    attacks, sweep = (
        20_000,
        {"group_size": [1, 3, 10], "scan_rate": [0.02, 0.2], "approach": [1, 2]},
    )
    data = herdlab.run_study(OWN | {"parameters": {"attacks": attacks}, "sweep": sweep})
    unseen = np.exp(-data.group_size * data.scan_rate * data.approach)
    error = np.sqrt(unseen * (1 - unseen) / attacks)
    assert (abs(data.detection - (1 - unseen)) < 4 * error).all()
    assert (abs(data.risk * data.group_size - unseen) < 4 * error).all()


def test_many_eyes_sweeps_and_plots():
    study = only_study(EXAMPLES / "many_eyes.yaml")
    data = run_resolved(study)
    alone = herdlab.run_study(OWN | {"parameters": {"scan_rate": 0.05}, "replicates": 8})
    np.testing.assert_array_equal(alone.risk, data.risk.sel(group_size=5, scan_rate=0.05))
    assert alone.risk.std() > 0
    figure = drawn(study.figures[0], data)
    assert [len(ax.containers) for ax in figure.axes] == [3, 3]


def test_an_installed_model_works_like_one_in_a_file(tmp_path, monkeypatch, capsys):
    shutil.copy(EXAMPLES / "many_eyes.py", tmp_path / "vigilance_package.py")
    record = tmp_path / "vigilance_package-1.0.dist-info"
    record.mkdir()
    (record / "METADATA").write_text("Name: vigilance-package\nVersion: 1.0\n")
    entry = "[herdlab.models]\nmany_eyes = vigilance_package:MANY_EYES\n"
    (record / "entry_points.txt").write_text(entry)
    monkeypatch.syspath_prepend(tmp_path)

    assert main(["models"]) == 0
    assert "many_eyes" in capsys.readouterr().out
    assert main(["models", "many_eyes"]) == 0
    (tmp_path / "study.yaml").write_text(capsys.readouterr().out)
    study = only_study(tmp_path / "study.yaml")
    data = run_resolved(study)
    xr.testing.assert_equal(data, herdlab.run_study(study.recipe() | OWN))
    assert drawn(study.figures[0], data).axes[0].get_xscale() == "log"


@pytest.mark.parametrize("name", ["animation", "fermi"])
def test_a_lattice_example_finds_coexistence(name):
    phase = run_resolved(only_study(EXAMPLES / f"{name}.yaml")).phase
    assert phase.flag_meanings.split().index("coexistence") in phase


def test_the_second_study_starts_where_the_first_ends(tmp_path):
    folder = shutil.copytree(EXAMPLES / "continued", tmp_path / "config/examples/continued")
    first = run_resolved(only_study(folder / "first.yaml"))
    (tmp_path / "results/first/grown").mkdir(parents=True)
    first.to_netcdf(tmp_path / "results/first/grown/data.nc")
    second = run_resolved(only_study(folder / "second.yaml"))
    assert (second.snapshot.sel(snapshot_time=0) == first.snapshot[0, -1].values).all()
