from functools import cache
from pathlib import Path

import numpy as np
import pytest
from manual_pages import CHECKOUT
from typed_equations import ROSENZWEIG_MACARTHUR

import herdlab
from herdlab.figures.render import finished
from herdlab.in_process import run_resolved
from herdlab.study.load import load
from herdlab.study.resolve import resolve

ENRICHED = {
    "model": "ode",
    "equations": ROSENZWEIG_MACARTHUR,
    "bounds": {"x": [0, 5], "y": [0, 4]},
    "parameters": {"m": 0.2, "K": 4},
}
ALONG_K = {"parameter": "K", "start": 0.5, "stop": 3, "num": 3}
PLANE = {"ranges": {"m": {"start": 0.1, "stop": 0.3}, "K": {"start": 0.5, "stop": 3}}, "lines": 2}


@cache
def bifurcations():
    return herdlab.run_study(ENRICHED | {"outputs": {"cycles": ALONG_K, "boundaries": PLANE}})


def legend(figure):
    """Its texts, once it is seen to cover no panel."""
    (box,) = figure.legends
    assert not any(box.get_window_extent().overlaps(ax.get_tightbbox()) for ax in figure.axes)
    return [text.get_text() for text in box.texts]


@pytest.mark.parametrize(
    ("outputs", "kinds"),
    [
        (["trajectory"], ["time_series"]),
        (["equilibria"], ["phase_portrait"]),
        (["nullclines"], ["phase_portrait"]),
        (["basins"], ["basins"]),
        ({"cycles": {}, "boundaries": PLANE}, ["two_parameter_diagram", "bifurcation_diagram"]),
    ],
)
def test_each_output_has_its_default_figure(outputs, kinds):
    study = resolve("study", ENRICHED | {"outputs": outputs}, (), Path())
    assert [figure["kind"] for figure in study.figures] == ["auto", *kinds]


@pytest.mark.parametrize(
    ("figure", "message"),
    [
        ({"kind": "basins"}, "has nothing to draw"),
        ({"kind": "phase_portrait", "variables": ["x"]}, "one variable for each axis"),
        ({"kind": "phase_portrait", "variables": ["x", "z"]}, "unknown variable"),
    ],
)
def test_a_figure_that_cannot_be_drawn_is_refused(figure, message):
    with pytest.raises(herdlab.StudyError, match=message):
        resolve("study", ENRICHED | {"outputs": ["equilibria"], "figures": [figure]}, (), Path())


def test_starts_share_a_portrait_and_each_stability_has_its_symbol():
    keys = {"parameters": {"m": 0.2}, "sweep": {"K": [1.5, 4], "x0": [1, 2, 3]}}
    outputs = {"equilibria": {}, "trajectory": {}, "nullclines": {"samples": 11}}
    data = herdlab.run_study(ENRICHED | keys | {"outputs": outputs})
    figure = herdlab.plot(data, kind="phase_portrait", variables=["y", "x"])
    assert [ax.get_title() for ax in figure.axes] == ["$K$ = 1.5", "$K$ = 4"]
    assert {"$x$ steady", "Run", "Stable", "Saddle", "Source"} <= set(legend(figure))
    assert [sum(line.get_marker() == "s" for line in ax.lines) for ax in figure.axes] == [3, 3]
    marks = [line for ax in figure.axes for line in ax.lines if line.get_marker() == "o"]
    assert len({(mark.get_mfc(), mark.get_fillstyle()) for mark in marks}) == 3
    assert marks[-1].get_xydata()[0] == pytest.approx([25 / 18, 2 / 3])


def test_a_bifurcation_diagram_shows_the_cycles_and_their_period():
    data = bifurcations()
    figure = herdlab.plot(data, kind="bifurcation_diagram")
    assert [ax.get_ylabel() for ax in figure.axes] == ["$x$", "$y$", "Period, $T$"]
    assert "Supercritical Hopf, $K$ = 2.3333" in legend(figure)
    heights = [line.get_ydata() for line in figure.axes[0].lines]
    assert any(np.array_equal(each, data.cycle_x_min[0]) for each in heights)


def test_a_plane_keeps_the_order_of_its_ranges_and_takes_cycles_from_a_sweep():
    keys = {"parameters": {"K": 1}, "sweep": {"m": [0.1, 0.2]}, "outputs": {"cycles": ALONG_K}}
    sweep = {"with": herdlab.run_study(ENRICHED | keys)}
    figure = herdlab.plot(bifurcations(), kind="two_parameter_diagram", **sweep)
    (ax,) = figure.axes
    assert (ax.get_xlabel(), ax.get_ylim()) == ("$m$", (0.5, 3))
    assert legend(figure) == ["Supercritical Hopf", "Transcritical", "Stable cycle"]
    corners = np.unique(ax.collections[0].get_paths()[0].vertices.round(6), axis=0)
    np.testing.assert_allclose(corners, [[0.1, 1.5], [0.1, 3], [0.2, 7 / 3], [0.2, 3]], rtol=1e-6)


def test_basins_have_one_colour_for_each_attractor_and_their_shares():
    keys = {"sweep": {"H": [50, 100, 150, 250]}, "outputs": {"basins": {"resolution": 6}}}
    data = herdlab.run_study({"model": "herd_defence.one_prey"} | keys)
    figure = herdlab.plot(data)
    assert legend(figure)[:2] == ["To $E_{NP}$", "To $E_{P}$"]
    *maps, shares = figure.axes
    coexisting = [np.mean(ax.collections[0].get_array() == 0) for ax in maps]
    assert coexisting == pytest.approx(data.coexistence_share.values)
    assert shares.lines[0].get_ydata() == pytest.approx(coexisting)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["rosenzweig_macarthur", "bazykin", "herd_bifurcations"])
def test_a_shipped_example_is_solved_and_drawn(name):
    studies = load([CHECKOUT / "config" / "examples" / f"{name}.yaml"])
    data = {key: run_resolved(study) for key, study in studies.items()}
    assert all(each.solved.all() for each in data.values())
    for key, study in studies.items():
        for request in study.figures:
            figure = finished(request, data[key], *(data[other] for other in request["others"]))
            assert figure.axes[0].has_data()
