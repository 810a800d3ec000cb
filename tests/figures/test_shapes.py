"""The general figures: that every shape draws, and that it shows the data."""

import io

import matplotlib as mpl
import numpy as np
import pytest
import xarray as xr
from figure_shapes import AWKWARD, HOSTILE, SHAPES, U, computed
from PIL import Image

from herdlab import StudyError
from herdlab.figures import facets, style
from herdlab.figures.render import drawn, render
from herdlab.figures.replicates import commonest, mean_and_error


def figure_of(keys, **request):
    (request,), data = computed(AWKWARD | keys | {"figures": [request]})
    return drawn(request, data), data


def legend_texts(legend):
    return [text.get_text() for text in legend.get_texts()]


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_fits_its_page(shape):
    variables = ["height"] if shape == "four_axes" else ["gappy", "kind", "odd"]
    with mpl.rc_context(style.RC):
        figure, _ = figure_of(SHAPES[shape], variables=variables)
        figure.draw_without_rendering()
        ink = figure.get_tightbbox()
    page = figure.bbox_inches.padded(0.05)
    assert page.contains(*ink.min) and page.contains(*ink.max)


def test_curves_show_the_mean_and_its_standard_error():
    figure, data = figure_of({"sweep": {"u": [0.9, 0.1, 0.5]}, "replicates": 5}, variables="height")
    line, _, (bars,) = figure.axes[0].containers[0]
    height = data.height.sortby("u")
    np.testing.assert_allclose(
        line.get_xydata().astype(float).T, [height.u, height.mean("replicate")]
    )
    lengths = [np.ptp(segment[:, 1]) for segment in bars.get_segments()]
    np.testing.assert_allclose(lengths, 2 * height.std("replicate", ddof=1) / np.sqrt(5))


def test_a_map_puts_each_value_in_its_cell():
    sweep = {"u": [1, 0, 0.01, 0.1, 0.001], "count": [128, 16, 32, 64]}
    figure, data = figure_of({"sweep": sweep}, variables="height")
    ax = figure.axes[0]
    ordered = data.height.isel(replicate=0).sortby(["u", "count"])
    np.testing.assert_allclose(ax.collections[0].get_array(), ordered.transpose("count", "u"))
    edges = ax.collections[0].get_coordinates()[0, :, 0]
    assert np.all((edges[:-1] < ordered.u.values) & (ordered.u.values < edges[1:]))
    assert (ax.get_xscale(), ax.get_yscale()) == ("symlog", "log")


def test_a_labelled_dimension_gives_curves_or_else_panels():
    figure, data = figure_of({"sweep": {"u": U}}, variables="shares")
    (ax,) = figure.axes
    assert legend_texts(ax.get_legend()) == ["_first", r"\$x_\$", "third"]
    np.testing.assert_allclose(ax.lines[2].get_ydata().astype(float), data.shares[:, 0, 2])
    for second in ([0, 1], U):
        figure, _ = figure_of({"sweep": {"u": U, "v": second}}, variables="shares")
        assert [ax.get_title() for ax in figure.axes][::2] == ["part _first", "part third"]


def test_categories_stand_at_their_names():
    figure, _ = figure_of({"sweep": {"u": [0.1, 0.4, 0.9]}}, variables="kind")
    ax = figure.axes[0]
    np.testing.assert_array_equal(ax.lines[0].get_ydata(), [np.nan, 0, 1])
    assert ax.get_yticklabels()[1].get_text() == "high"


def test_the_figure_says_what_it_leaves_out():
    figure, _ = figure_of({"sweep": {"u": U, "count": list(range(9))}}, kind="curves", x="u")
    assert "8 of 9 values of count shown" in figure.get_supxlabel()
    assert [text.get_text() for text in figure.axes[1].texts] == ["no value at any point"]


def test_close_values_get_labels_that_differ():
    _, data = computed(AWKWARD | {"sweep": {"v": [0.70001, 0.70002, 1 / 3, 20000]}})
    labels = [facets.tick_label(data, "v", index) for index in range(4)]
    assert labels == ["0.70001", "0.70002", "0.3333", "20000"]


def test_files_survive_any_title_and_symbol_and_do_not_change():
    keys = {"sweep": {"v": [1, 2]}, "title": HOSTILE, "figures": [{"variables": "height"}]}
    (request,), data = computed(AWKWARD | keys)
    files = render(request, data)
    assert Image.open(io.BytesIO(files["png"])).format == "PNG"
    assert files["pdf"].startswith(b"%PDF")
    assert render(request, data) == files


def test_replicates_without_a_value_are_left_out():
    numbers = xr.DataArray([[1, 3, np.nan], [np.nan] * 3], dims=("u", "replicate"))
    np.testing.assert_allclose(mean_and_error(numbers), [[2, np.nan], [1, np.nan]])
    flags = numbers.copy(data=[[1, 0, 1], [-1] * 3]).assign_attrs(flag_values=[0, 1])
    assert commonest(flags).values.tolist() == [1, -1]


@pytest.mark.parametrize(
    ("request_keys", "complaint"),
    [
        ({"kind": "curve"}, "did you mean 'curves'"),
        ({"kind": "map"}, "needs more swept parameters"),
        ({"variables": "trace"}, "unknown variable"),
        ({"x": "v"}, "unknown free dimension"),
        ({"hue": "u"}, "leaves no dimension"),
        ({"kind": "animation"}, "has nothing to draw"),
        ({"kind": "time_series", "x": "u"}, "has no effect"),
    ],
)
def test_a_request_that_cannot_be_drawn_is_refused(request_keys, complaint):
    with pytest.raises(StudyError, match=complaint):
        figure_of({"sweep": {"u": U}}, **request_keys)
