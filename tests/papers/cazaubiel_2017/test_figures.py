import io

import numpy as np
import pytest
import xarray as xr
from cazaubiel_data import absorbing, dataset, decaying, filled, reduced, section, with_phases
from matplotlib.colors import same_color
from PIL import Image

from herdlab.figures import style
from herdlab.figures.render import drawn, render
from herdlab.papers.cazaubiel_2017 import absorption, patterns, stationary
from herdlab.papers.cazaubiel_2017.measures import relaxation
from herdlab.papers.cazaubiel_2017.measures.phases import in_phase
from herdlab.storage.provenance import category


def figure_of(study, name):
    """Through the request in the study file, as the workflow draws it."""
    study = f"cazaubiel_{study}"
    (request,) = (each for each in section(study)["figures"] if each["name"] == name)
    data, *others = map(dataset, [study, *request.get("with", [])])
    return drawn(request | {"title": ""}, data, *others), data


def labelled(ax):
    return {label: each for each, label in zip(*ax.get_legend_handles_labels(), strict=True)}


def cells(ax):
    return ax.collections[0].get_array()


def test_fig_1_names_each_phase_where_it_lies():
    figure, data = figure_of("mean_field", "fig1")
    texts = figure.axes[0].texts
    assert len(texts) == 4
    for text in texts:
        alpha, beta = text.get_position()
        phase = int(data.phase.sel(alpha=alpha, beta=beta, method="nearest"))
        assert data.phase.flag_meanings.split()[phase] in text.get_text().lower()


@pytest.mark.parametrize(("study", "name"), [("relaxation", "fig2"), ("oscillation", "fig3")])
def test_time_courses_show_the_first_run(study, name):
    figure, data = figure_of(study, name)
    run = data.sel(beta=0.5, replicate=0, time=slice(1, None))
    panels = {ax.get_title("left"): ax for ax in figure.axes}
    for letter, variable in (("A", run.x_t), ("B", run.y_t)):
        shown = labelled(panels[letter])[r"$\beta$ = 0.5"]
        np.testing.assert_array_equal(shown.get_ydata(), variable)


def test_fig_2_states_the_exponent_of_each_side():
    figure, data = figure_of("relaxation", "fig2")
    (ax,) = (ax for ax in figure.axes if ax.get_title("left") == "C")
    for side, label in zip(relaxation.SIDES, labelled(ax), strict=True):
        tau = relaxation.relaxation_on_side(data, side)
        near = np.log(tau.sel(distance=slice(0.01)))
        slope = np.polyfit(np.log(near.distance), near.mean("replicate"), 1)[0]
        assert f"{-slope:.3f} ±" in label


def drawn_points(ax):
    """Each symbol of the runs, and whether it is hollow."""
    lines = (line for line in ax.lines if line.get_marker() in list(style.MARKERS))
    return {
        (x, round(y, 9), same_color(line.get_markerfacecolor(), "white"))
        for line in lines
        for x, y in line.get_xydata()
        if not np.isnan(y)
    }


def test_runs_with_different_fates_are_not_averaged():
    data = dataset("cazaubiel_beta").sel(L=[100], beta=[0.45, 0.5, 0.55])
    coexists = data.replicate < xr.DataArray([10, 7, 2], {"beta": data.beta})
    data = with_phases(data, ("01", True), ("coexistence", coexists))
    data = filled(data, y=xr.where(coexists, data.beta, 1))
    figure = stationary.along_beta(data, dataset("cazaubiel_mean_field"))
    expected = {(0.45, 0.45, False), (0.5, 0.5, False), (0.55, 0.55, True), (0.55, 1, False)}
    assert drawn_points(figure.axes[1]) == expected
    tops, _, bottoms = figure.axes[2].patches[-1].get_data()
    np.testing.assert_allclose((tops - bottoms) / (tops - bottoms)[0], [1, 0.7, 0.2])


@pytest.mark.parametrize(
    ("along", "name", "jumps"), [("alpha", "fig4", [0, 1]), ("beta", "fig5", [2, 0])]
)
def test_the_mean_field_breaks_only_where_it_jumps(along, name, jumps):
    figure, _ = figure_of(along, name)
    curves = [labelled(ax)["Mean field"].get_ydata() for ax in figure.axes[:2]]
    assert [np.isnan(curve).sum() for curve in curves] == jumps


def test_fig_4_enlarges_the_minimum():
    figure, _ = figure_of("alpha", "fig4")
    ax = figure.axes[-1]
    assert min(drawn_points(ax), key=lambda point: point[1]) == (0.59, 0.25, False)
    assert ax.get_xlim()[0] > 0.5


def test_each_reading_of_p_max_is_stated_with_its_values():
    figure, _ = figure_of("readings", "normalisations")
    plateau = float(dataset("cazaubiel_relaxation").x.sel(beta=2 / 3).mean())
    left, right = map(labelled, figure.axes)
    assert any(label.startswith(f"max, $L$ = 48: {plateau:.3f}") for label in left)
    assert "5F, $L$ = 200: 0.240 ± 0.000" in left
    assert {"max, $L$ = 400: 0.590 ± 0.000", "spread, $L$ = 200: 0.570 ± 0.000"} <= set(right)


def with_both_readings(data):
    return data.drop_vars("normalisation", errors="ignore").expand_dims(
        normalisation=["max", "spread"]
    )


@pytest.mark.parametrize(
    ("kind", "studies", "panels"),
    [
        ("cazaubiel_stationary.along_alpha", ["alpha", "mean_field"], 4),
        ("cazaubiel_dynamics.relaxation", ["relaxation"], 4),
    ],
)
def test_a_study_that_sweeps_the_reading_is_drawn_with_the_literal_one(kind, studies, panels):
    data, *others = (dataset(f"cazaubiel_{study}") for study in studies)
    figure = drawn({"kind": kind, "title": ""}, with_both_readings(data), *others)
    assert len(figure.axes) == panels


def test_fig_6_shows_the_phases_inside_the_outline_of_the_mean_field():
    figure, data = figure_of("diagram", "fig6")
    ax = figure.axes[0]
    np.testing.assert_array_equal(cells(ax), data.phase.isel(replicate=0).T)
    outline = ax.collections[1].get_paths()[0].vertices
    corners = [outline.min(axis=0), outline.max(axis=0)]
    np.testing.assert_allclose(corners, [[1 / 2, 1 / 3], [1, 2 / 3]], atol=0.01)


def test_a_filled_in_point_of_fig_6_has_a_fate_of_its_cell():
    # Soon after the start, when most runs are transient and their x and y differ.
    sweep = {"alpha": [0.3, 0.35, 0.4], "beta": [0.1, 0.15, 0.2]}
    quick = {"parameters": {"L": 12, "steps": 20}, "sweep": sweep, "refine": {"levels": 2}}
    data = reduced("cazaubiel_diagram", **quick)
    assert not data.computed.all()
    assert in_phase(data, "transient").any()
    request = {"kind": "cazaubiel_diagrams.lattice", "title": ""}
    shown = cells(drawn(request, data, dataset("cazaubiel_mean_field")).axes[0])
    np.testing.assert_array_equal(shown, np.full((9, 9), category(data.phase, "11")))


def test_fig_6_across_sizes_counts_only_the_mean_fields_region():
    figure, _ = figure_of("sizes", "fig6_sizes")
    # Of the 16 points in the region, 4 and then 7 coexist.
    assert [ax.get_title() for ax in figure.axes] == [
        "$L$ = 50: 25.0% ± 0.0%",
        "$L$ = 200: 43.8% ± 0.0%",
    ]


def test_fig_7_shows_each_lattice():
    figure, data = figure_of("snapshots", "fig7")
    shown = [ax.images[0].get_array() for ax in figure.axes]
    np.testing.assert_array_equal(shown, data.snapshot.isel(replicate=0, snapshot_time=-1))


def test_the_arrows_of_fig_8_follow_the_contests():
    def arrows(figure):
        return {name: line.get_linestyle() for name, line in labelled(figure.axes[-1]).items()}

    figure, data = figure_of("contests", "fig8")
    direct = dict.fromkeys(["00 > 10", "10 > 11", "11 > 01", "01 > 00"], "-")
    assert arrows(figure) == direct | {"00 > 11": "--", "10 > 01": "--"}
    backwards = patterns.contests(data.isel(snapshot_time=[1, 0]))
    assert set(arrows(backwards)) == {f"{name[-2:]} > {name[:2]}" for name in arrows(figure)}


def test_a_lower_bound_is_drawn_at_the_bound():
    inside = decaying(lambda L: 1000 * 1e9 ** (L > 10))(dataset("cazaubiel_absorption"))
    outside = absorbing(lambda L: 30 * L)(dataset("cazaubiel_absorption_outside"))
    figure = absorption.against_size(inside, outside)
    bounds = [next(line for line in ax.lines if line.get_marker() == "^") for ax in figure.axes]
    # 400 runs that last 29,800 MCS each would all survive a shorter lifetime under 5% of the time.
    ((L, lifetime),) = bounds[0].get_xydata()
    assert (L, np.exp(-400 * 29_800 / lifetime)) == (11, pytest.approx(0.05))
    assert [bound.get_xydata().tolist() for bound in bounds[1:]] == [[[128, 3000]]] * 2


def test_no_label_is_cut_off_when_the_layout_changes_the_ticks():
    request = {"kind": "cazaubiel_stationary.normalisations", "title": ""}
    runs = dataset("cazaubiel_relaxation")
    # A fall from 0.44 to 0.25 gets ticks of two decimals or of three, by the height of the axes.
    falling = filled(runs, x_t=0.253 + 0.19 / runs.time.clip(1))
    png = render(request, *map(with_both_readings, (dataset("cazaubiel_alpha"), falling)))["png"]
    ink = np.array(Image.open(io.BytesIO(png)).convert("L")) < 255
    assert not ink[:, [0, -1]].any()
