"""What the page holds, read back without a browser."""

import base64
import json
import re
import sys
import zlib

import numpy as np
import pytest
import xarray as xr
from explored import TIMES, explored

from herdlab.cli import main
from herdlab.explorer import selection
from herdlab.explorer.page import page
from herdlab.storage.reading import checked


def unpacked(item):
    if "packed" not in item:
        return item
    kind = np.dtype(f"<{item['type']}")
    planes = np.frombuffer(zlib.decompress(base64.b64decode(item["packed"])), np.uint8)
    return planes.reshape(kind.itemsize, -1).T.copy().view(kind).ravel()


def part(text, name):
    return json.loads(re.search(rf'id="{name}-data">(.*?)</script>', text)[1], object_hook=unpacked)


def totals(overview):
    """What the model gives at the points that the page says it holds."""
    a, b = (axis["at"] for axis in overview["axes"])
    return np.add.outer(a, 10 * b).ravel()


def test_it_holds_means_errors_and_the_commonest_class_in_the_order_of_its_axes():
    data = explored(sweep={"a": [3, 1, 2], "b": [2.5, 1.5]}, replicates=3)
    text, notes = page(checked(data), "")
    results = {result["name"]: result for result in part(text, "overview")["results"]}
    ordered = data.sortby(["a", "b"])
    assert results["total"]["values"].tolist() == [16, 26, 17, 27, 18, 28]
    np.testing.assert_allclose(
        results["tiny"]["values"], 1e-60 * np.array([16, 26, 17, 27, 18, 28])
    )
    error = ordered.noisy.std("replicate", ddof=1) / np.sqrt(3)
    np.testing.assert_allclose(results["noisy"]["spread"], error.values.ravel(), rtol=1e-6)
    assert results["side"]["values"].tolist() == [0, 0, 1, 0, 1, 1]
    assert notes == [
        *(
            f"{what} are those of the first of 3 replicates."
            for what in ("Lattices", "Curves", "Lists")
        ),
        "These results are not on the page: field.",
    ]


def test_a_thinned_page_holds_the_right_values_and_says_what_it_lacks(monkeypatch):
    monkeypatch.setattr(selection, "_VALUES_AT_ONCE", 3000)
    axes = np.random.default_rng(0).random((2, 60))
    text, notes = page(checked(explored(sweep={"a": axes[0], "b": axes[1]})), "", limit=100_000)
    assert len(text.encode()) <= 100_000
    overview, details = part(text, "overview"), part(text, "details")
    np.testing.assert_allclose(overview["results"][0]["values"], totals(overview), rtol=1e-6)
    np.testing.assert_allclose(overview["axes"][0]["at"][[0, -1]], np.sort(axes[0])[[0, -1]])
    series = details["groups"][0]["fields"][0]["values"]
    expected = np.outer(totals(overview)[details["points"]], TIMES)
    np.testing.assert_allclose(series, expected.ravel(), rtol=1e-6)
    assert notes[0].startswith(f"The page holds {len(totals(overview)):,} of 3,600 points")
    assert f"kept for {len(details['points']):,} points" in notes[1]
    assert all(note in text for note in notes)


def test_a_sample_stands_at_its_values_and_brings_its_indices():
    ranges = {name: {"start": 0, "stop": 1} for name in "ab"}
    sample = {"method": "sensitivity", "size": 16, "ranges": ranges}
    data = explored(sample=sample, sweep={"c": [1, 0]})
    text, notes = page(checked(data), "")
    overview = part(text, "overview")
    axes = {axis["name"]: axis["at"] for axis in overview["axes"]}
    total = overview["results"][0]
    expected = np.add.outer(axes["a"] + 10 * axes["b"], 100 * axes["c"])
    np.testing.assert_allclose(total["values"], expected.ravel(), rtol=1e-6)
    rows = total["indices"]["rows"].reshape(2, 6, 2)
    np.testing.assert_allclose(rows[:, 4], data.total_total_order_low.sortby("c"), rtol=1e-6)
    assert notes == ["These results are not on the page: field."]


def test_a_refined_grid_is_filled_in_but_has_series_only_where_it_was_computed():
    sweep = {"a": [0, 1, 2, 3], "b": [0, 0.5, 1]}
    data = explored(sweep=sweep, refine={"variable": "side", "levels": 2})
    text, _ = page(checked(data), "")
    overview = part(text, "overview")
    assert 0 < overview["computed"].sum() == data.computed.sum() < data.computed.size
    # Interpolation is exact for a sum.
    np.testing.assert_allclose(overview["results"][0]["values"], totals(overview), rtol=1e-6)
    assert part(text, "details")["points"].tolist() == np.flatnonzero(data.computed).tolist()


@pytest.mark.slow
def test_a_million_points_of_noise_take_less_than_20_megabytes(tmp_path, capsys):
    random = np.random.default_rng(0)
    noise = {name: (("a", "b"), random.random((1000, 1000))) for name in "uvwxyz"}
    noise["x_t"] = (("a", "b", "time"), random.random((1000, 1000, 4)))
    axes = {"a": np.arange(1000.0), "b": np.arange(1000.0), "time": TIMES[:4]}
    attributes = explored(sweep={"a": [0], "b": [0]}).attrs
    xr.Dataset(noise, axes, attributes).to_netcdf(tmp_path / "data.nc")
    assert main(["explore", str(tmp_path / "data.nc")]) == 0
    assert 15e6 < (tmp_path / "explore.html").stat().st_size < 20e6
    assert "of 1,000,000 points" in capsys.readouterr().out


@pytest.mark.parametrize("out", ["data.nc", "."])
def test_the_page_cannot_replace_the_data(tmp_path, monkeypatch, capsys, out):
    monkeypatch.chdir(tmp_path)
    explored().to_netcdf("data.nc")
    assert main(["explore", "data.nc", "--out", out]) == 2
    assert "must name a file that ends in .html" in capsys.readouterr().err
    assert xr.load_dataset("data.nc").total.item() == 0


def test_a_missing_extra_names_its_install_command(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "plotly", None)
    assert main(["explore", "data.nc"]) == 1
    assert "pip install" in capsys.readouterr().err
