"""`herdlab.plot`: the figure of a study file, from a dataset alone."""

import io
import math
import shutil
import warnings
from pathlib import Path

import matplotlib as mpl
import numpy as np
import pytest
import xarray as xr
from figure_shapes import AWKWARD, U, computed
from matplotlib.figure import Figure

import herdlab
from herdlab import StudyError
from herdlab.explorer.page import page
from herdlab.figures.render import render
from herdlab.storage.reading import opened, plain_results, point_dims, swept

TESTS = Path(__file__).parent
SWEEP = AWKWARD | {"sweep": {"u": U, "count": [1, 2], "mode": ["slow", "fast"]}, "replicates": 3}
# Settings that matplotlib reads as a figure is made, as it is drawn and as it is saved.
HOSTILE_SETTINGS = {
    "text.usetex": True,
    "font.sans-serif": ["STIXGeneral"],
    "mathtext.fontset": "cm",
    "axes.facecolor": "black",
    "axes.grid": True,
    "axes.unicode_minus": False,
    "xtick.direction": "in",
    "figure.dpi": 31,
    "figure.constrained_layout.h_pad": 0.5,
    "lines.antialiased": False,
    "path.sketch": (3, 50, 2),
    "savefig.bbox": "tight",
    "savefig.transparent": True,
    "pdf.use14corefonts": True,
}


@pytest.fixture(scope="module")
def data():
    return computed(SWEEP)[1]


def png(figure):
    figure.savefig(buffer := io.BytesIO(), format="png")
    return buffer.getvalue()


def heights(ax):
    return [container[0].get_ydata().astype(float) for container in ax.containers]


def test_it_is_the_workflows_figure_whatever_the_users_settings():
    keys = {"kind": "curves", "variables": "height", "title": "Heights"}
    (request,), data = computed(AWKWARD | {"sweep": {"u": U}, "replicates": 2, "figures": [keys]})
    files = render(request, data)
    with mpl.rc_context(HOSTILE_SETTINGS):
        before = dict.copy(mpl.rcParams)
        figure = herdlab.plot(data, **keys)
        assert isinstance(figure, Figure)
        assert png(figure) == files["png"]
        figure.canvas.print_figure(io.BytesIO(), format="png", bbox_inches="tight")
        assert render(request, data) == files
        assert dict.copy(mpl.rcParams) == before


@pytest.mark.parametrize(
    "keys",
    [
        {"kind": "curve"},
        {"colour": "u"},
        {"variables": ["hieght"]},
        {"variables": "trace"},
        {"x": "v"},
        {"x": "u", "hue": "u"},
        {"y": "u", "hue": "count"},
        {"kind": "time_series", "x": "u"},
        {"kind": "snapshots"},
        {"x": ["u"]},
        {"name": "../up"},
    ],
    ids=str,
)
def test_a_mistake_gets_the_message_of_a_study_file(data, keys):
    with pytest.raises(StudyError) as in_a_study:
        computed(SWEEP | {"figures": [keys]})
    with pytest.raises(StudyError) as here:
        herdlab.plot(data, **keys)
    assert str(here.value) == str(in_a_study.value).removeprefix("figures[0]").lstrip(".: ")


def test_a_narrowed_dataset_shows_what_was_selected(data):
    narrowed = data.sel(count=2, mode="fast", u=slice(0.3, 1))
    untouched = narrowed.copy(deep=True)
    (ax,) = herdlab.plot(narrowed, variables="height").axes
    np.testing.assert_allclose(heights(ax), [narrowed.height.mean("replicate")])
    xr.testing.assert_identical(narrowed, untouched)
    with pytest.raises(StudyError, match="x: unknown free dimension 'count'"):
        herdlab.plot(narrowed, x="count")


@pytest.mark.parametrize(
    ("narrow", "keys"),
    [
        (lambda d: d.isel(u=1, count=0, mode=0, replicate=0), {}),
        (lambda d: d.isel(u=[1], mode=0), {"variables": "kind"}),
        (lambda d: d.isel(count=0, mode=0).sel(part="third"), {"variables": "shares"}),
        (lambda d: d.isel(count=0, mode=0, time=-1), {"variables": "trace"}),
        (lambda d: d.isel(count=0, mode=0).transpose(), {"kind": "time_series"}),
        (lambda d: d.isel(mode=0).where(d.u > 0.3), {"kind": "map", "variables": "kind"}),
        (lambda d: d.isel(mode=0).assign(mine=lambda d: d.height.drop_attrs())[["mine"]], {}),
    ],
)
def test_other_selections_draw(data, narrow, keys):
    with warnings.catch_warnings(action="error", category=UserWarning):
        ax = herdlab.plot(narrow(data), **keys).axes[0]
    assert ax.lines or ax.collections
    assert "no value at any point" not in [text.get_text() for text in ax.texts]


def test_one_time_of_a_lattice_can_be_selected():
    lattice = xr.load_dataset(TESTS / "models" / "stored" / "hunting_lattice.nc")
    frame = lattice.isel(dict.fromkeys(swept(lattice), 0) | {"snapshot_time": -1})
    (ax,) = herdlab.plot(frame, kind="snapshots").axes
    np.testing.assert_array_equal(ax.images[0].get_array(), frame.snapshot[0])


def test_a_users_model_need_not_be_at_hand(tmp_path):
    model = Path(shutil.copy(TESTS / "support" / "awkward_model.py", tmp_path))
    model.write_text(model.read_text().replace("stochastic=True", "plotted=('odd', 'height')"))
    herdlab.run_study(AWKWARD | {"model_file": model, "sweep": {"u": U}}).to_netcdf(
        tmp_path / "d.nc"
    )
    model.unlink()
    figure = herdlab.plot(xr.load_dataset(tmp_path / "d.nc"))
    assert [ax.get_ylabel()[:9] for ax in figure.axes] == ["Whether u", "Sum of th"]


def test_a_released_file_draws():
    released = xr.load_dataset(TESTS / "storage" / "format_1.nc")
    assert all(ax.has_data() for ax in herdlab.plot(released).axes)


@pytest.mark.slow
@pytest.mark.parametrize("file", sorted(TESTS.glob("models/stored/*.nc")), ids=lambda f: f.stem)
def test_the_data_of_every_model_can_be_drawn_listed_and_explored(file):
    with opened(file) as data:
        assert any(ax.has_data() for ax in herdlab.plot(data).axes)
        assert len(herdlab.table(data)) == math.prod(data.sizes[dim] for dim in point_dims(data))
        text, _ = page(data, "")
        assert all(f'"name": "{name}' in text for name in plain_results(data))


@pytest.mark.parametrize(
    ("spoil", "keys", "message"),
    [
        (lambda d: d.height, {}, r"not a DataArray; select with two brackets.*\[\['height'\]\]"),
        (lambda d: "data.nc", {}, "not a str; give what run_study or xarray.open_dataset"),
        (lambda d: d.drop_attrs(), {}, "has lost its attributes"),
        (lambda d: d.assign_attrs(format_version=99), {}, "upgrade herdlab"),
        (lambda d: d.sel(u=slice(7, 8)), {}, "has no values along 'u'"),
        (lambda d: d, {"kind": "animation"}, "use 'snapshots'"),
        (lambda d: d, {"kind": "wolf_mangel.capture"}, "kind: cannot draw these data"),
        (lambda d: d, {"kind": "wolf_mangel.capture", "with": "b"}, "with: must be a Dataset"),
    ],
)
def test_what_cannot_be_drawn_is_named(data, spoil, keys, message):
    with pytest.raises(StudyError, match=message):
        herdlab.plot(spoil(data), **keys)
