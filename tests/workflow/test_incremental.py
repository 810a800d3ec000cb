"""Nothing stale, and nothing done twice."""

import shutil
from pathlib import Path

import pytest
import xarray as xr
from project import Project

from herdlab.cli import main
from herdlab.storage import pieces
from herdlab.storage.atomic import write_text

STUDY = {"sweep": {"drift": [1, 2, 3]}, "replicates": 2}


@pytest.fixture
def project(tmp_path):
    project = Project(tmp_path)
    project.write(a=STUDY)
    project.run_jobs()
    assert len(project.calls()) == 6
    return project


def stored_files(project):
    return sorted(project.layout.store("").glob("*/*"))


def pretend_to_draw(project, plan):
    layout = project.layout
    for file in (*plan.figure_files(layout), layout.report):
        write_text(Path(file), "drawn")
    for stem, figure in plan.studies["a"].figures.items():
        write_text(layout.drawn("a", stem), figure["digest"])
    write_text(layout.published, plan.report_digest)


def clean(project, *more):
    assert main(["clean", "--out", str(project.layout.root), *more]) == 0


def test_a_new_axis_value_computes_only_its_points(project):
    before = project.data()
    project.write(a=STUDY | {"sweep": {"drift": [0.5, 1, 2, 3]}})
    project.run_jobs()
    assert project.calls() == ["0.5 from 0"] * 2
    xr.testing.assert_equal(project.data().sel(drift=[1, 2, 3]), before)
    project.assert_right()


def test_a_new_replicate_computes_only_its_points(project):
    before = project.data()
    project.write(a=STUDY | {"replicates": 3})
    project.run_jobs()
    assert project.calls() == ["1 from 0", "2 from 0", "3 from 0"]
    xr.testing.assert_equal(project.data().sel(replicate=[0, 1]), before)


def test_a_fixed_value_that_becomes_an_axis_is_kept(project):
    project.write(a=STUDY | {"sweep": {"drift": [1, 2, 3], "steps": [10, 11]}})
    project.run_jobs()
    assert len(project.calls()) == 6
    project.assert_right()


def test_fewer_points_simulate_nothing_but_change_the_data(project):
    project.write(a=STUDY | {"sweep": {"drift": [3, 1]}})
    project.run_jobs()
    assert project.calls() == []
    project.assert_right()


@pytest.mark.parametrize("change", [{"parameters": {"steps": 11}}, {"seed": 5}])
def test_a_change_recomputes_and_changing_back_costs_nothing(project, change):
    before = project.data()
    project.write(a=STUDY | change)
    project.run_jobs()
    assert len(project.calls()) == 6
    assert (project.data().end != before.end).all()
    project.write(a=STUDY)
    project.run_jobs()
    assert project.calls() == []
    xr.testing.assert_identical(project.data(), before)


def test_new_model_code_recomputes_and_the_old_code_finds_its_results(project):
    before, source = project.data(), project.model.read_text()
    project.model.write_text(source.replace("SPREAD = 1.0", "SPREAD = 0.0"))
    project.run_jobs()
    assert len(project.calls()) == 6
    assert project.data().end.values.tolist() == [[10, 10], [20, 20], [30, 30]]
    project.model.write_text(source)
    project.run_jobs()
    assert project.calls() == []
    xr.testing.assert_identical(project.data(), before)


def test_another_spelling_leaves_everything_current(project):
    pretend_to_draw(project, project.plan().plan)
    project.file.write_text(
        "# The same study\nstudies:\n  a:\n    replicates: 2.0\n    figures: []\n"
        "    sweep: {drift: {start: 1.0, stop: 3, step: 1}}  # three\n"
        "    parameters: {steps: 010}\n    model_file: ./walk_model.py\n    model: walk\n"
    )
    assert project.plan().outdated == []


def test_a_figure_is_outdated_by_its_request_and_its_data_until_it_is_drawn(project):
    def outdated(title, caption="", **keys):
        project.write(a=STUDY | {"figures": [{"title": title, "caption": caption}]} | keys)
        return set(project.run_jobs().outdated)

    def draw():
        pretend_to_draw(project, project.plan().plan)

    products = {"a/figure.png", "a/figure.pdf", "report.html"}
    assert outdated("one") == products
    draw()
    assert outdated("one") == set()
    assert outdated("two") == products
    assert outdated("two") == products
    draw()
    assert outdated("two", "a caption") == {"report.html"}
    assert project.calls() == []
    assert outdated("two", "a caption", replicates=1) == products | {"a/data.nc"}


def test_studies_share_the_points_they_have_in_common(project):
    project.write(b={"sweep": {"drift": [3, 4, 5]}}, c={"cases": [{"drift": 5}, {"drift": 6}]})
    run = project.run_jobs()
    assert project.calls() == ["4 from 0", "5 from 0", "6 from 0"]
    assert set(run.plan.receipts(project.layout, "b")) < set(run.plan.receipts(project.layout, "c"))
    project.assert_right("c")


@pytest.mark.parametrize("kept", [0, 0.5, 0.99])
def test_a_truncated_piece_is_computed_again(project, kept):
    (piece,) = stored_files(project)
    piece.write_bytes(piece.read_bytes()[: int(kept * piece.stat().st_size)])
    project.run_jobs()
    assert len(project.calls()) == 6
    project.assert_right()


def test_a_piece_with_a_flipped_bit_never_reaches_the_data(project):
    (piece,) = stored_files(project)
    content = bytearray(piece.read_bytes())
    content[content.index(project.data().end.values[0, 0].tobytes())] ^= 1
    piece.write_bytes(content)
    project.layout.data("a").unlink()
    with pytest.raises(OSError, match="damaged"):
        project.run_jobs()
    project.run_jobs()
    project.assert_right()


def test_truncated_data_are_merged_again_without_simulating(project):
    path = project.layout.data("a")
    path.write_bytes(path.read_bytes()[:-100])
    project.run_jobs()
    assert project.calls() == []
    project.assert_right()


def test_saving_after_every_batch_leaves_one_piece(project, monkeypatch):
    monkeypatch.setattr("herdlab.storage.keeper._SAVE_SECONDS", -1)
    project.write(a=STUDY | {"replicates": 9})
    project.run_jobs()
    assert len(stored_files(project)) == 2
    project.assert_right()


def test_a_failing_batch_keeps_those_before_it(project):
    project.write(a={"sweep": {"drift": [4, 5, -1]}})
    with pytest.raises(ValueError, match="backwards"):
        project.run_jobs()
    assert project.plan().plan.studies["a"].missing == 1


def test_clean_removes_only_what_no_study_uses(project, capsys):
    (old,) = stored_files(project)
    project.write(a=STUDY | {"seed": 1})
    project.run_jobs()
    (used,) = set(stored_files(project)) - {old}
    for name in (".0.partial", "0.checkpoint", "0.0.nc"):
        (used.parent / name).write_text("left by a kill")
    clean(project, "--dry-run")
    assert "Would remove 4 unused files" in capsys.readouterr().out
    assert old.exists()
    clean(project)
    assert stored_files(project) == [used]
    assert project.plan().plan.studies["a"].missing == 0
    project.assert_right()


def test_clean_keeps_an_earlier_study_until_its_folder_is_deleted(project):
    project.write(b={"sweep": {"drift": [7]}})
    project.run_jobs()
    family = stored_files(project)[0].parent
    clean(project)
    assert len(pieces.stored_keys(family)) == 7
    shutil.rmtree(project.layout.data("a").parent)
    clean(project)
    assert len(pieces.stored_keys(family)) == 1


def test_clean_keeps_the_checkpoints_of_an_unfinished_study(project):
    (piece,) = stored_files(project)
    checkpoint = piece.rename(piece.with_name("0.checkpoint"))
    clean(project)
    assert checkpoint.exists()
