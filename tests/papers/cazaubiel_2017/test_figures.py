import io

import numpy as np
import pytest
from cazaubiel_data import dataset, filled, section
from PIL import Image

from herdlab.figures.render import drawn, render
from herdlab.papers.cazaubiel_2017 import measures as analysis
from herdlab.papers.cazaubiel_2017 import patterns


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
    run = run.isel(normalisation=0, missing_dims="ignore")
    panels = {ax.get_title("left"): ax for ax in figure.axes}
    for letter, variable in (("A", run.x_t), ("B", run.y_t)):
        shown = labelled(panels[letter])[r"$\beta$ = 0.5"]
        np.testing.assert_array_equal(shown.get_ydata(), variable)


def test_fig_2_states_the_exponent_of_each_side():
    figure, data = figure_of("relaxation", "fig2")
    (ax,) = (ax for ax in figure.axes if ax.get_title("left") == "C")
    for side, label in zip(analysis.SIDES, labelled(ax), strict=True):
        tau = analysis.relaxation_on_side(data.sel(normalisation="max"), side)
        near = np.log(tau.sel(distance=slice(0.01)))
        slope = np.polyfit(np.log(near.distance), near.mean("replicate"), 1)[0]
        assert f"{-slope:.3f} ±" in label


@pytest.mark.parametrize(
    ("along", "name", "fixed"), [("alpha", "fig4", {"beta": 0.4}), ("beta", "fig5", {"alpha": 0.8})]
)
def test_sections_show_each_size_against_the_mean_field(along, name, fixed):
    figure, data = figure_of(along, name)
    data = data.isel(normalisation=0, missing_dims="ignore")
    for ax, variable in zip(figure.axes, "xy", strict=False):
        shown = labelled(ax)
        for L in data.L.values:
            mean = data[variable].sel(L=L).mean("replicate")
            np.testing.assert_allclose(shown[f"$L$ = {L}"].lines[0].get_ydata(orig=False), mean)
        theory = dataset("cazaubiel_mean_field")[variable].sel(fixed)
        pieces = [line.get_ydata() for line in ax.lines if len(line.get_ydata()) == len(theory)]
        np.testing.assert_allclose(np.nanmax(pieces, axis=0), theory)
    np.testing.assert_array_equal(cells(figure.axes[2]), data.phase.isel(replicate=0).T)


def test_both_readings_of_p_max_are_stated_with_their_values():
    figure, _ = figure_of("alpha", "normalisations")
    plateaus = dataset("cazaubiel_relaxation").x.sel(beta=2 / 3).mean("replicate")
    for reading in ("max", "spread"):
        plateau = f"{reading}: {float(plateaus.sel(normalisation=reading)):.3f}"
        assert any(label.startswith(plateau) for label in labelled(figure.axes[0]))
        assert f"{reading}: 0.590 ± 0.000" in labelled(figure.axes[1])


def test_fig_6_shows_the_phases_inside_the_outline_of_the_mean_field():
    figure, data = figure_of("diagram", "fig6")
    ax = figure.axes[0]
    np.testing.assert_array_equal(cells(ax), data.phase.isel(replicate=0).T)
    outline = ax.collections[1].get_paths()[0].vertices
    corners = [outline.min(axis=0), outline.max(axis=0)]
    np.testing.assert_allclose(corners, [[1 / 2, 1 / 3], [1, 2 / 3]], atol=0.01)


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


def test_censored_times_are_drawn_as_bounds_and_not_as_medians():
    figure, data = figure_of("absorption", "absorption")
    ax, times = figure.axes[0], data.absorption_time.isel(case=0)
    medians = labelled(ax)[r"$\alpha$ = 0.6, $\beta$ = 0.5"].lines[0]
    bounds = next(line for line in ax.lines if line.get_marker() == "^")
    finished = times.notnull().all("replicate")
    np.testing.assert_allclose(medians.get_ydata(orig=False), times[finished].median("replicate"))
    assert bounds.get_xdata().tolist() == times.L[~finished].values.tolist() != []


def test_no_label_is_cut_off_when_the_layout_changes_the_ticks():
    request = {"kind": "cazaubiel_stationary.normalisations", "title": ""}
    relaxation = dataset("cazaubiel_relaxation")
    # A fall from 0.44 to 0.25 gets ticks of two decimals or of three, by the height of the axes.
    falling = filled(relaxation, x_t=0.253 + 0.19 / relaxation.time.clip(1))
    png = render(request, dataset("cazaubiel_alpha"), falling)["png"]
    ink = np.array(Image.open(io.BytesIO(png)).convert("L")) < 255
    assert not ink[:, [0, -1]].any()
