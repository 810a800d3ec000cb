import numpy as np
import pytest
from paper_checks import assert_follows_the_data
from paper_data import paper_dataset

from herdlab.papers.cressman_garay_2011 import equations, figures
from herdlab.papers.cressman_garay_2011.claims import CLAIMS
from herdlab.storage.provenance import category

SHIFTED_CENTRE = {"p_star": lambda data: data.p_star + 0.01}
SHIFTED_RUN = {"s": lambda data: 0.999 * data.s}
CLOCKWISE = {"p": lambda data: data.p.copy(data=data.p.values[:, ::-1]),
             "s": lambda data: data.s.copy(data=data.s.values[:, ::-1])}  # fmt: skip


def all_called(name, meaning):
    def relabel(data):
        variable = data[name]
        return variable.copy(data=np.full_like(variable.values, category(variable, meaning)))

    return {name: relabel}


def reversed_along(name, dim):
    return {name: lambda data: data[name].isel({dim: slice(None, None, -1)}).variable}


# By check: variables of its last dataset to replace, each set of which must alter the finding.
HOLDING = {
    "_refuge": (SHIFTED_RUN, all_called("case_label", "A2")),
    "_closed_orbits": (SHIFTED_CENTRE, CLOCKWISE, {"p": lambda d: d.p * (1 + 1e-4 * d.time)}),
    "_convex_point": (SHIFTED_CENTRE, SHIFTED_RUN, all_called("stability", "unstable")),
    "_concave_point": (SHIFTED_CENTRE, CLOCKWISE, all_called("stability", "stable")),
    "_bistable": (SHIFTED_RUN, all_called("outcome", "all_herd")),
    "_opportunistic_interior": (SHIFTED_CENTRE, SHIFTED_RUN, all_called("stability", "stable")),
    "_edge_attractor": (SHIFTED_RUN, all_called("case_label", "B2")),
    "_refuge_or_mixed": (all_called("outcome", "refuge"), reversed_along("outcome", "C_S")),
    "_search_favours_the_cheaper": (
        {"s_star": lambda data: data.p_star},
        {"s_star": lambda data: np.maximum(data.s_star, data.p_star + 0.01)},
    ),
    "_stable_if_ess": (reversed_along("p", "time"), reversed_along("p", "exponent_S")),
    "_non_monotone": ({"s_rate": lambda data: -data.s_rate},),
    "_limit_cycle": (reversed_along("p_t", "time"), {"p_t": lambda d: d.p_t - 0.002 * d.case}),
    "_sigmoid_cycle": (SHIFTED_CENTRE,),
    "_hunted_herd": (reversed_along("p", "time"), {"p": lambda d: d.p.shift(r=1).fillna(d.p)}),
    "_little_opportunism": (all_called("rest_standing", "nash"),),
    "_stable_edge": (
        all_called("rest_stability", "stable"),
        all_called("rest_stability", "saddle"),
        {"rest_s": lambda data: 1 - data.rest_s},
    ),
    "_examples_break_the_assumption": (all_called("outcome", "all_herd"),),
}
DIFFERING = {
    "_dulac_signs": ({"p_rate": lambda data: -data.p_rate},),
    "_no_mixed_edge": (all_called("rest_standing", "not_nash"),),
}


@pytest.mark.parametrize("entry", CLAIMS, ids=lambda entry: entry.check.__name__)
def test_the_finding_follows_the_data(entry):
    name = entry.check.__name__
    *others, last = map(paper_dataset, entry.studies)
    wrong = [(*others, last.assign(changes)) for changes in (HOLDING | DIFFERING)[name]]
    assert_follows_the_data(entry, (*others, last), wrong, differs=name in DIFFERING)


def test_the_theorems_are_tested_under_the_papers_assumption():
    data = paper_dataset("cressman_equal_risks")
    for side in "HS":
        np.testing.assert_allclose(equations.lone_risk(data, side), 1)
        np.testing.assert_allclose(equations.catch(data, side, 1e-7), 1e-7, rtol=1e-6)


@pytest.mark.parametrize(
    ("study", "filled"),
    [
        ("cressman_fig1", [[(0, 1)], [], [(0.641, 0.641)], []]),
        ("cressman_fig2", [[(0, 0), (1, 1)], [(0.625, 0.792)], [], [(0.882, 1)]]),
        ("cressman_responses", [[], [], []]),
    ],
)
def test_portraits_draw_every_run_and_fill_the_stable_points(study, filled):
    data = paper_dataset(study)
    axes = figures.portraits(data).axes
    runs = [line for ax in axes for line in ax.lines if len(line.get_xdata()) > 1]
    np.testing.assert_array_equal([line.get_ydata() for line in runs], data.s)

    def is_filled(line):
        solid = line.get_fillstyle() == "full" and line.get_markerfacecolor() != "white"
        return line.get_marker() == "o" and solid

    marks = [[tuple(m.get_xydata()[0].round(3)) for m in ax.lines if is_filled(m)] for ax in axes]
    assert marks == filled


def test_the_map_shows_each_case_and_places_the_panels_of_fig_2():
    data = paper_dataset("cressman_outcomes")
    axes = figures.outcome_map(data, paper_dataset("cressman_fig2")).axes
    shown = [ax.collections[0].get_array() for ax in axes]
    np.testing.assert_array_equal(shown, data.outcome.transpose("case", "exponent_H", "r"))
    letters = [[text.get_text() for text in ax.texts] for ax in axes]
    assert letters == [[], ["2A"], ["2B", "2C", "2D"]]
