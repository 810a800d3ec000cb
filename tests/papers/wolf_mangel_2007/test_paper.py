import numpy as np
import pytest
from paper_data import paper_dataset

from herdlab.papers.wolf_mangel_2007 import figures
from herdlab.papers.wolf_mangel_2007.claims import CLAIMS
from herdlab.report.verdict import Verdict

REPRODUCED, DIFFERS = Verdict.REPRODUCED, Verdict.DIFFERS


def scaled(name, factor):
    return lambda data: data.assign({name: data[name] * factor})


def reversed_along(name, dim):
    return lambda data: data.assign({name: data[name].isel({dim: slice(None, None, -1)}).variable})


def without_the_last_equilibrium(data):
    return data.assign(distance=data.distance.where((data.case > 0) | (data.false_rate < 0.3)))


# By check: the true verdict, then changes to its last dataset that must each alter the verdict.
EXPECTED = {
    "_capture_curve": (REPRODUCED, scaled("capture_curve", 1.01)),
    "_food_curve": (REPRODUCED, scaled("food_curve", 0.99)),
    "_predator_response": (REPRODUCED, reversed_along("best_attack_rate", "d")),
    "_prey_response": (REPRODUCED, lambda data: data.assign(best_distance=6 + 10 * data.a)),
    "_captions": (DIFFERS, scaled("best_attack_rate", -1), scaled("best_distance", -1)),
    "_equilibrium": (REPRODUCED, scaled("equilibria", 2), scaled("best_distance", 30)),
    "_responses_move_out": (REPRODUCED, reversed_along("best_distance", "false_rate")),
    "_printed_equilibria": (
        REPRODUCED,
        scaled("distance", 1.1),
        scaled("capture_probability", 1.05),
    ),
    "_predator_gains": (REPRODUCED, scaled("predator_fitness", -1), scaled("attack_rate", 0)),
    "_plausible_survival": (DIFFERS, scaled("prey_fitness", 100)),
    "_robustness": (REPRODUCED, without_the_last_equilibrium),
}


@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim.check.__name__)
def test_the_verdict_follows_the_data(claim):
    verdict, *changes = EXPECTED[claim.check.__name__]
    *others, last = map(paper_dataset, claim.studies)
    assert claim.check(*others, last).verdict == verdict
    for change in changes:
        assert claim.check(*others, change(last)).verdict != verdict


@pytest.mark.parametrize(
    ("draw", "study", "variable", "axis", "panels"),
    [
        (figures.capture, "wolf_game", "capture_curve", 1, 1),
        (figures.food, "wolf_game", "food_curve", 1, 1),
        (figures.predator_fitness, "wolf_game", "best_attack_rate", 0, 1),
        (figures.prey_fitness, "wolf_game", "best_distance", 1, 1),
        (figures.best_responses, "wolf_game", "best_attack_rate", 0, 1),
        (figures.prey_fitness, "wolf_false_attacks", "best_distance", 1, 3),
        (figures.equilibrium_sweep, "wolf_sweep", "attack_rate", 1, 1),
    ],
)
def test_a_figure_shows_its_data(draw, study, variable, axis, panels):
    data = paper_dataset(study)
    shown = [ax.lines[0].get_xydata()[:, axis] for ax in draw(data).axes[:panels]]
    np.testing.assert_array_equal(shown, np.atleast_2d(data[variable]))


def test_fig_7_marks_each_equilibrium_and_the_one_without_false_attacks():
    data, baseline = paper_dataset("wolf_false_attacks"), paper_dataset("wolf_game")
    for ax, distance in zip(
        figures.best_responses(data, baseline).axes, data.distance, strict=True
    ):
        marks = {line.get_marker(): line.get_xydata()[0, 1] for line in ax.lines}
        assert (marks["o"], marks["x"]) == (distance, baseline.distance)
