"""An output folder that the first release wrote: every model, and a lattice run cut short.

The archive also holds its study files, and `unbroken.nc`, the data of that run left to finish.
"""

import shutil
import tarfile
from dataclasses import replace
from pathlib import Path

import pytest
import xarray as xr
from project import Project

from herdlab.cli import main
from herdlab.models import registry

ARCHIVE = Path(__file__).with_name("format_1_folder.tar.xz")


@pytest.fixture
def project(tmp_path):
    project = Project(tmp_path)
    with tarfile.open(ARCHIVE) as archive:
        archive.extractall(tmp_path, filter="data")
    return project


def clean(project):
    assert main(["clean", "--out", str(project.layout.root)]) == 0


def test_nothing_is_computed_even_after_cleaning(project):
    # The folder has moved, so cleaning cannot load the model of one's own.
    clean(project)
    studies = project.plan().plan.studies
    assert len(studies) == 10
    assert {name: study.missing for name, study in studies.items()} == dict.fromkeys(studies, 0)


def test_its_store_gives_its_data_again(project):
    before = {name: project.data(name) for name in project.plan().studies}
    for name in before:
        project.layout.data(name).unlink()
    project.run_jobs()
    for name, old in before.items():
        new = project.data(name)
        # Only a coordinate's last digit may be mended.
        xr.testing.assert_allclose(new, old, rtol=1e-15, atol=0)
        assert new.code_hash == old.code_hash


def test_only_data_with_inexact_times_are_merged_again(project):
    assert 0.3 not in project.data("hunting_field").time
    outdated = project.run_jobs().outdated
    assert ("hunting_field/data.nc" in outdated, "own/data.nc" in outdated) == (True, False)
    assert project.data("hunting_field").time.values.tolist() == [t / 10 for t in range(11)]
    # New points have exact times, and share the axis with the stored ones.
    project.file.write_text(project.file.read_text().replace("[0.4, 0.7]", "[0.4, 0.7, 0.9]"))
    project.run_jobs()
    assert project.data("hunting_field").x_t.sel(time=0.3).shape == (3, 3)


def test_its_checkpoint_is_taken_up(project, capsys):
    project.file = project.folder / "unfinished.yaml"
    clean(project)
    project.run_jobs()
    assert capsys.readouterr().out.count("Going on from the checkpoint") == 1
    unbroken = xr.load_dataset(project.folder / "unbroken.nc")
    xr.testing.assert_equal(project.data("unfinished"), unbroken)


def test_new_points_join_the_stored_ones_and_both_codes_are_named(project):
    old = project.data("bimatrix_field")
    project.file.write_text(project.file.read_text().replace("B11: [0, 2]", "B11: [0, 2, 3]"))
    run = project.run_jobs()
    assert sum(study.missing for study in run.plan.studies.values()) == 3
    codes = {old.code_hash, run.studies["bimatrix_field"].code_hash}
    assert set(project.data("bimatrix_field").code_hash.split()) == codes


def test_an_edit_to_the_engine_leaves_the_data_alone(project, monkeypatch):
    project.run_jobs()
    source_hash = registry.Registered.source_hash.fget
    edited = property(lambda entry: "another hash" if entry.version else source_hash(entry))
    monkeypatch.setattr(registry.Registered, "source_hash", edited)
    run = project.plan()
    assert run.studies["hunting_lattice"].code_hash == "another hash"
    assert not [name for name in run.outdated if "hunting" in name]


def test_a_new_version_is_announced_and_the_earlier_data_stay_until_cleaning(
    project, monkeypatch, capsys
):
    name, old = "bimatrix.mean_field", project.data("bimatrix_field")
    family = registry._family("bimatrix")
    with monkeypatch.context() as upgrade:
        upgrade.setitem(family, name, replace(family[name], version=2))
        assert main(["run", str(project.file), "--out", str(project.layout.root), "-n"]) == 0
        (line,) = [line for line in capsys.readouterr().out.splitlines() if "version" in line]
        assert f"bimatrix_field: {name} went from version 1 to 2" in line
        kept = Path(line.partition(" stay in ")[2].partition(" until ")[0])
        assert not kept.exists()
        assert project.run_jobs().plan.studies["bimatrix_field"].missing == 6
        assert project.data("bimatrix_field").model_version == 2
        xr.testing.assert_identical(xr.load_dataset(kept), old)
        downgraded = Project(shutil.copytree(project.folder, project.folder / "copy"))
        clean(project)
        assert not kept.exists()
    assert downgraded.plan().plan.studies["bimatrix_field"].missing == 0
    assert project.plan().plan.studies["bimatrix_field"].missing == 6
