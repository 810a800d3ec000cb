import numpy as np
import pytest
from paper_data import paper_dataset

from herdlab.papers.cressman_garay_2011 import figures
from herdlab.papers.cressman_garay_2011.claims import CLAIMS
from herdlab.report.verdict import Verdict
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


# By check: variables of its first dataset to replace, each set of which must alter the verdict.
REPRODUCED = {
    "_refuge": (SHIFTED_RUN, all_called("case_label", "A2")),
    "_closed_orbits": (SHIFTED_CENTRE, CLOCKWISE, {"p": lambda d: d.p * (1 + 1e-4 * d.time)}),
    "_convex_point": (SHIFTED_CENTRE, SHIFTED_RUN, all_called("stability", "unstable")),
    "_concave_point": (SHIFTED_CENTRE, CLOCKWISE, all_called("stability", "stable")),
    "_bistable": (SHIFTED_RUN, all_called("outcome", "all_herd")),
    "_opportunistic_interior": (SHIFTED_CENTRE, SHIFTED_RUN, all_called("stability", "stable")),
    "_edge_attractor": (SHIFTED_RUN, all_called("case_label", "B2")),
    "_refuge_or_mixed": (all_called("outcome", "refuge"), {"F_S": lambda data: 2 * data.F_S}),
    "_opportunism": (all_called("case_label", "B1"), all_called("outcome", "interior")),
    "_stable_if_ess": ({"ess": lambda data: ~data.ess},),
    "_non_monotone": ({"s_rate": lambda data: -data.s_rate},),
}
DIFFERING = {
    "_equal_risk_alone": ({"F_S": lambda data: data.F_H},),
    "_dulac_signs": ({"p_rate": lambda data: -data.p_rate},),
    "_no_mixed_edge": (all_called("rest_standing", "not_nash"),),
}


@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim.check.__name__)
def test_wrong_data_change_the_verdict(claim):
    name = claim.check.__name__
    first, *others = map(paper_dataset, claim.studies)
    verdict = Verdict.REPRODUCED if name in REPRODUCED else Verdict.DIFFERS
    assert claim.check(first, *others).verdict == verdict
    for replacements in (REPRODUCED | DIFFERING)[name]:
        assert claim.check(first.assign(replacements), *others).verdict != verdict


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
