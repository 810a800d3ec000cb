"""`herdlab.table` and `herdlab export`."""

import csv
from itertools import product

import numpy as np
import openpyxl
import pandas as pd
import pytest
from figure_shapes import AWKWARD, computed

import herdlab
from herdlab import export
from herdlab.cli import main

LABELS = ["=1+1", "+a", "-5%", "@x", "'quoted", "#N/A", 'α, "β";', "007"]
CASES = [{"label": label, "u": (index + 1) / 8} for index, label in enumerate(LABELS)]


@pytest.fixture(scope="module")
def data():
    return computed(AWKWARD | {"cases": CASES, "sweep": {"count": [3, 1]}, "replicates": 2})[1]


@pytest.fixture
def file(data, tmp_path):
    data.to_netcdf(tmp_path / "data.nc")
    return tmp_path / "data.nc"


def test_each_row_is_one_point(data):
    frame = herdlab.table(data)
    assert list(frame) == [
        *("case", "label", "u", "count", "replicate"),
        *("height", "nothing", "gappy", "odd", "kind", "shares__first", "shares_$x_$"),
        *("shares_third", "v", "mode", "limit"),
    ]
    places = list(product(range(len(CASES)), (3, 1), range(2)))
    assert len(frame) == len(places)
    for (_, row), (case, count, replicate) in zip(frame.iterrows(), places, strict=True):
        point = data.sel(case=case, count=count, replicate=replicate)
        assert (row.label, row.u, row["count"]) == (LABELS[case], CASES[case]["u"], count)
        assert (row.height, row.shares_third) == (point.height, point.shares.sel(part="third"))
        assert (row.odd, row["mode"]) == (point.odd, "slow")
        assert pd.isna(row.kind) if row.u < 0.2 else row.kind == ("low_$_$", "high")[row.u > 0.6]
    assert frame.odd.dtype == bool and frame["count"].dtype == int and frame.limit.isna().all()


def test_a_narrowed_dataset_keeps_what_was_selected_as_columns(data):
    whole = herdlab.table(data)
    by_label = data.swap_dims(case="label")
    for narrowed, rows in [
        (data.sel(count=1), whole["count"] == 1),
        (by_label.sel(label=["+a", "@x"]), whole.label.isin(["+a", "@x"])),
        (data.isel(case=2, count=0, replicate=0), whole.index == 8),
    ]:
        expected = whole[rows].reset_index(drop=True)
        pd.testing.assert_frame_equal(herdlab.table(narrowed), expected, check_like=True)


def test_a_series_selected_alone_has_a_row_for_each_value(data):
    frame = herdlab.table(data[["trace"]])
    assert len(frame) == data.trace.size
    np.testing.assert_array_equal(frame.trace, frame.u * frame.time)


def test_a_sample_has_its_values_and_what_is_derived_from_them_and_its_indices_stand_apart():
    ranges = {name: {"start": 0, "stop": 1} for name in "uw"}
    sample = {"method": "sensitivity", "size": 16, "ranges": ranges}
    data = computed(AWKWARD | {"parameters": {"v": "k * w", "k": "1 + 2"}, "sample": sample})[1]
    frame = herdlab.table(data)
    assert len(frame) == 16 * 4 and not [name for name in frame if "_order" in name]
    np.testing.assert_allclose(frame.v, frame.k * frame.w, rtol=1e-14)
    indices = herdlab.table(data[["height_first_order", "height_total_order"]])
    assert indices.factor.tolist() == ["u", "w"]
    np.testing.assert_array_equal(indices.height_total_order, data.height_total_order)


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".xlsx"])
def test_an_export_serves_as_a_table_of_cases(data, tmp_path, suffix):
    once = data.isel(count=0, replicate=0)
    once.to_netcdf(tmp_path / "data.nc")
    assert main(["export", str(tmp_path / "data.nc"), str(tmp_path / f"points{suffix}")]) == 0
    again = computed(AWKWARD | {"cases": str(tmp_path / f"points{suffix}")})[1]
    assert again.label.values.tolist() == LABELS
    np.testing.assert_array_equal(again.height.squeeze(), once.height)


def test_a_refined_grid_lists_only_what_was_computed():
    keys = {"sweep": {"u": [0.25, 0.5, 0.75, 1], "v": [0, 1]}, "replicates": 2}
    data = computed(AWKWARD | keys | {"refine": {"variable": "kind", "levels": 2}})[1]
    frame = herdlab.table(data)
    assert len(frame) == 2 * data.computed.sum() < data.height.size
    assert "computed" not in frame and frame.height.notna().all()
    assert (frame.kind == "high").tolist() == (frame.u > 0.6).tolist()


def test_a_species_has_columns_only_for_its_own_strategies(data):
    shares = [[0.25, 0.75, np.nan], [np.nan, np.nan, 1]]
    names = {"species": ["fox", "hare"], "strategy": ["hunt", "wait", "hide"]}
    point = data[["height"]].isel(case=0, count=0, replicate=0).assign_coords(names)
    frame = herdlab.table(point.assign(share=(list(names), shares))).filter(like="share")
    assert frame.to_dict("records") == [
        {"share_fox_hunt": 0.25, "share_fox_wait": 0.75, "share_hare_hide": 1}
    ]


def test_a_mean_of_categories_is_not_given_a_name(data):
    mixed = data.isel(case=[1, -1], count=0, replicate=0).mean("case", keep_attrs=True)
    assert herdlab.table(mixed).kind.tolist() == [0.5]


def test_changing_the_table_leaves_the_data_alone(data):
    frame = herdlab.table(data)
    frame.loc[0, "height"] = -1
    assert data.height.min() > 0


@pytest.mark.parametrize(("name", "separator"), [("points.csv", ","), ("POINTS.TSV", "\t")])
def test_text_files_hold_every_digit_and_no_formula(data, file, capsys, name, separator):
    target = file.parent / "new folder" / name
    assert main(["export", str(file), str(target)]) == 0
    said = capsys.readouterr().out
    assert "32 rows" in said and "not one value a point: trace." in said
    assert target.read_bytes().startswith(b"\xef\xbb\xbf")
    with target.open(encoding="utf-8-sig", newline="") as text:
        rows = list(csv.DictReader(text, delimiter=separator))
    assert [row["label"] for row in rows[::4]] == [f"'{x}" for x in LABELS[:5]] + LABELS[5:]
    assert [float(row["height"]) for row in rows] == data.height.values.ravel().tolist()
    assert {row["kind"] for row in rows} == {"", "low_$_$", "high"}


def test_a_workbook_holds_every_digit_and_no_formula(data, file):
    assert main(["export", str(file), str(file.with_suffix(".xlsx"))]) == 0
    sheet = openpyxl.load_workbook(file.with_suffix(".xlsx")).active
    columns = {heading.value: cells for heading, *cells in sheet.columns}
    assert [(c.value, c.data_type) for c in columns["label"][::4]] == [(x, "s") for x in LABELS]
    assert [cell.value for cell in columns["height"]] == data.height.values.ravel().tolist()
    assert {cell.value for cell in columns["nothing"]} == {None}
    assert {cell.value for cell in columns["odd"]} == {True, False}
    assert "inf" in {cell.value for cell in columns["gappy"]}


@pytest.mark.parametrize(
    ("source", "target", "message"),
    [
        ("data.nc", "data.nc", "data.nc: must name a file that ends in .csv, .tsv or .xlsx"),
        ("data.nc", "points.xlsx", "a sheet cannot hold 32 rows"),
        ("absent.nc", "points.csv", "absent.nc: does not exist"),
        (".", "points.csv", "is a folder; give data.nc"),
        ("points.csv", "points.csv", "points.csv: is damaged or not NetCDF"),
        ("foreign.nc", "points.csv", "foreign.nc: is not from herdlab"),
    ],
)
def test_a_mistake_loses_nothing(data, file, monkeypatch, capsys, source, target, message):
    monkeypatch.chdir(file.parent)
    monkeypatch.setattr(export, "_SHEET_ROWS", 31)
    data.drop_attrs().to_netcdf("foreign.nc")
    file.with_name("points.csv").write_text("earlier")
    before = {path: path.read_bytes() for path in file.parent.iterdir()}
    assert main(["export", source, target]) == 2
    assert message in capsys.readouterr().err
    assert {path: path.read_bytes() for path in file.parent.iterdir()} == before
