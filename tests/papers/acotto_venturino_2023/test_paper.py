import io
from pkgutil import resolve_name

import matplotlib as mpl
import numpy as np
import pytest
from herd_defence_oracle import SYSTEMS, run
from paper_data import CONFIG, paper_dataset

from herdlab.figures import style
from herdlab.papers.acotto_venturino_2023 import added_figures, figures
from herdlab.papers.acotto_venturino_2023.claims import CLAIMS
from herdlab.report.verdict import Verdict
from herdlab.study import reader
from herdlab.study.paper_folders import paper_kinds

STUDIES = reader.read(CONFIG / "acotto_venturino_2023.yaml").content["studies"]
FIGURES = {f["name"]: (name, f) for name, study in STUDIES.items() for f in study["figures"]}


def changed(**changes):
    """Replace variables, wherever a dataset has them, by a function of that dataset."""
    return lambda data: data.assign(
        {
            name: data[name].copy(
                data=(change(data) + 0 * data[name].fillna(0)).transpose(*data[name].dims).values
            )
            for name, change in changes.items()
            if name in data
        }
    )


# By source: the verdict on the real data, and wrong data that must turn it.
EXPECTED = {
    "Abstract, Figures 5–7": (
        Verdict.REPRODUCED,
        changed(N=lambda d: d.N - 3 * (d.response == "defence")),
    ),
    "Figure 1": (Verdict.REPRODUCED, changed(N=lambda d: 1.01 * d.N)),
    "Section 4.1": (
        Verdict.REPRODUCED,
        changed(eigenvalue_real=lambda d: 1.0001 * d.eigenvalue_real),
    ),
    "Section 4.1, Table 2, Figure 1": (
        Verdict.DIFFERS,
        changed(N=lambda d: 39, basin_share=lambda d: 0),
    ),
    "Figure 2": (Verdict.REPRODUCED, changed(stability=lambda d: 1)),
    "Sections 5.1 and 6.1": (
        Verdict.DIFFERS,
        changed(
            stability=lambda d: 1,
            extinction_time_N=lambda d: np.nan,
            extinction_time_M=lambda d: np.nan,
        ),
    ),
    "Abstract, Figure 3": (Verdict.REPRODUCED, lambda d: d.isel(case=[0, 2, 1])),
    "Abstract, Figure 4": (Verdict.REPRODUCED, changed(M=lambda d: 0)),
    "Section 4.2, (5)": (Verdict.DIFFERS, changed(bifurcation_kind=lambda d: 0)),
    "Section 7": (Verdict.REPRODUCED, changed(branch_P=lambda d: 1.001 * d.branch_P)),
    "Figure A1": (Verdict.REPRODUCED, changed(bifurcation_value=lambda d: 36.7)),
    "Figure A2": (Verdict.REPRODUCED, changed(nullcline_trace=lambda d: d.nullcline_trace - 0.05)),
    "Figure B1, (A19)": (Verdict.REPRODUCED, changed(nullcline_M=lambda d: 2 * d.nullcline_M)),
    "Appendix B.2, (A25)": (
        Verdict.DIFFERS,
        changed(eigenvalue_real=lambda d: d.eigenvalue_real * [-9, 1, 1]),
    ),
}


@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim.source)
def test_the_verdict_follows_the_data(claim):
    verdict, falsify = EXPECTED[claim.source]
    real = [paper_dataset(name) for name in claim.studies]
    assert claim.check(*real).verdict == verdict
    (opposite,) = {Verdict.REPRODUCED, Verdict.DIFFERS} - {verdict}
    assert claim.check(*map(falsify, real)).verdict == opposite
    failed = [data.assign(solved=data.solved & False) for data in real]
    assert claim.check(*failed).verdict == Verdict.UNDECIDED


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
