import io
from pkgutil import resolve_name

import matplotlib as mpl
import numpy as np
import pytest
from herd_defence_oracle import SYSTEMS, run
from paper_data import CONFIG, paper_dataset

from herdlab.figures import style
from herdlab.papers.acotto_venturino_2023 import added_figures, figures
from herdlab.study import reader
from herdlab.study.paper_folders import paper_kinds

STUDIES = reader.read(CONFIG / "acotto_venturino_2023.yaml").content["studies"]
FIGURES = {f["name"]: (name, f) for name, study in STUDIES.items() for f in study["figures"]}


def test_every_figure_of_the_paper_is_asked_for():
    assert {f"fig{number}" for number in (*"1234567", "A1", "A2", "B1")} <= FIGURES.keys()


@pytest.mark.parametrize("name", FIGURES)
def test_a_figure_has_data_labelled_axes_and_a_legend(name):
    study, request = FIGURES[name]
    draw = resolve_name(paper_kinds()[request["kind"]])
    with mpl.rc_context(style.RC):
        figure = draw(*map(paper_dataset, [study, *request.get("with", [])]))
        figure.set_layout_engine("none")
        figure.savefig(io.BytesIO(), format="png", dpi=30)
    assert all(ax.has_data() for ax in figure.axes)
    assert figure.axes[0].get_ylabel()
    assert figure.axes[-1].get_xlabel()
    assert figure.legends


def test_the_phase_plane_fills_only_the_stable_points():
    (ax,) = figures.phase_plane(paper_dataset("acotto_fig1")).axes
    marks = [line for line in ax.lines if line.get_marker() == "o"]
    filled = [
        line.get_xydata()[0].round()
        for line in marks
        if line.get_mfc() != "white" and line.get_fillstyle() == "full"
    ]
    assert (len(marks), np.array(filled).tolist()) == (5, [[0, 150], [39, 152]])


def test_the_bifurcation_diagram_serves_three_species():
    data = run("two_herds", outputs={"branches": {"parameter": "a_N", "stop": 2, "num": 11}})
    axes = added_figures.bifurcation_diagram(data).axes
    assert [ax.get_xlabel() for ax in axes] == ["Parameter $a_{N}$"] * 3
    assert len(axes[0].get_legend().texts) == data.sizes["bifurcation"]


@pytest.mark.parametrize("system", SYSTEMS)
def test_the_example_is_solved(system):
    assert run(system, **SYSTEMS[system].example).solved.all()


def test_curves_that_coincide_are_drawn_ever_thinner():
    figure = figures.steady_states(paper_dataset("acotto_fig5_H"), paper_dataset("acotto_fig5_a"))
    curves = [line for line in figure.axes[1].lines if len(line.get_xdata()) > 1]
    *curves, common = curves
    lost, predators = curves[1].get_xydata()[1:].T
    np.testing.assert_allclose(np.interp(lost, *common.get_xydata().T), predators, atol=0.01)
    reach = [np.nanmax(line.get_xdata()) for line in curves]
    assert len(curves) == 5 and np.all(np.diff(reach) < 0)
    assert np.all(np.diff([line.get_linewidth() for line in curves]) < -1)
