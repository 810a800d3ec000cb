import io

import matplotlib as mpl
import numpy as np
import pytest
from herd_defence_oracle import SYSTEMS, run
from paper_data import CONFIG, paper_dataset

from herdlab.figures import style
from herdlab.figures.render import drawn
from herdlab.papers.acotto_venturino_2023 import figures, general_figures
from herdlab.study import reader

STUDIES = reader.read(CONFIG / "acotto_venturino_2023.yaml").content["studies"]
FIGURES = {f["name"]: (name, f) for name, study in STUDIES.items() for f in study["figures"]}


def test_every_figure_of_the_paper_is_asked_for():
    assert {f"fig{number}" for number in (*"1234567", "A1", "A2", "B1")} <= FIGURES.keys()


@pytest.mark.parametrize("name", FIGURES)
def test_a_figure_has_data_labelled_axes_and_a_legend(name):
    study, request = FIGURES[name]
    data, *others = map(paper_dataset, [study, *request.get("with", [])])
    with mpl.rc_context(style.RC):
        figure = drawn({"title": "", "variables": ["N", "P"]} | request, data, *others)
        figure.set_layout_engine("none")
        figure.savefig(io.BytesIO(), format="png", dpi=30)
    assert all(ax.has_data() for ax in figure.axes)
    assert figure.axes[0].get_ylabel()
    assert figure.axes[-1].get_xlabel()
    assert figure.legends


def test_the_phase_plane_fills_only_the_stable_points():
    (ax,) = general_figures.phase_plane(paper_dataset("acotto_fig1")).axes
    marks = [line for line in ax.lines if line.get_marker() == "o"]
    filled = [
        line.get_xydata()[0].round()
        for line in marks
        if line.get_mfc() != "white" and line.get_fillstyle() == "full"
    ]
    assert (len(marks), np.array(filled).tolist()) == (5, [[0, 150], [39, 152]])


def test_the_bifurcation_diagram_serves_three_species():
    data = run("two_herds", outputs={"branches": {"parameter": "a_N", "stop": 2, "num": 11}})
    figure = general_figures.bifurcation_diagram(data)
    assert [ax.get_ylabel()[-3:] for ax in figure.axes] == ["$N$", "$M$", "$P$"]
    assert figure.axes[-1].get_xlabel() == "$a_{N}$"
    valued = [text for text in figure.legends[0].texts if "=" in text.get_text()]
    assert len(valued) == data.sizes["bifurcation"]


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
