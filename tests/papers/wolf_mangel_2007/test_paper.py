import numpy as np
import pytest
from paper_checks import assert_follows_the_data
from paper_data import paper_dataset

from herdlab.papers.wolf_mangel_2007 import figures
from herdlab.papers.wolf_mangel_2007.claims import CLAIMS


def scaled(name, factor):
    return lambda data: data.assign({name: data[name] * factor})


def reversed_along(name, dim):
    return lambda data: data.assign({name: data[name].isel({dim: slice(None, None, -1)}).variable})


def without_the_last_equilibrium(data):
    return data.assign(distance=data.distance.where((data.case > 0) | (data.false_rate < 0.3)))


def overshooting(data):
    """The curves still cross at the equilibrium, but so steeply that answers leave it."""
    slope = 300 * (data.a - data.attack_rate)
    return data.assign(best_distance=(data.distance + slope).clip(2, 30))


# By check: changes to its last dataset that must each alter the finding. All claims hold.
WRONG = {
    "_surfaces": (scaled("predator_surface", 1 + 1e-6), scaled("prey_surface", 1 + 1e-6)),
    "_predator_response": (reversed_along("best_attack_rate", "d"),),
    "_prey_response": (lambda data: data.assign(best_distance=6 + 10 * data.a),),
    "_captions": (scaled("best_distance", -1),),
    "_resists_mutants": (scaled("distance", 1.002), scaled("attack_rate", 0.998)),
    "_converges": (scaled("equilibria", 2), scaled("distance", 1.01), overshooting),
    "_converges_under_false_attacks": (overshooting,),
    "_survival": (scaled("prey_fitness", 2),),
    "_responses_move_out": (reversed_along("best_distance", "false_rate"),),
    "_printed_equilibria": (scaled("distance", 1.1), scaled("capture_probability", 1.05)),
    "_predator_gains": (scaled("predator_fitness", -1), scaled("attack_rate", 0)),
    "_end_of_the_equilibrium": (scaled("distance", 2),),
    "_robustness": (without_the_last_equilibrium,),
}


@pytest.mark.parametrize("entry", CLAIMS, ids=lambda entry: entry.check.__name__)
def test_the_finding_follows_the_data(entry):
    *others, last = map(paper_dataset, entry.studies)
    wrong = [(*others, change(last)) for change in WRONG[entry.check.__name__]]
    assert_follows_the_data(entry, (*others, last), wrong)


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
    drawn = np.isfinite(shown)
    assert drawn.sum() > 0.85 * data[variable].count()
    np.testing.assert_array_equal(np.array(shown)[drawn], np.atleast_2d(data[variable])[drawn])


def test_the_preys_curve_ends_before_it_turns_down_again():
    data = paper_dataset("wolf_game")
    shown = figures.prey_fitness(data).axes[0].lines[0].get_ydata()
    for curve, hooked in ((data.best_distance.values, True), (np.asarray(shown), False)):
        assert (np.diff(curve[np.isfinite(curve)])[-1] < 0) == hooked


def test_fig_7_marks_each_equilibrium_and_the_one_without_false_attacks():
    data, baseline = paper_dataset("wolf_false_attacks"), paper_dataset("wolf_game")
    for ax, distance in zip(
        figures.best_responses(data, baseline).axes, data.distance, strict=True
    ):
        marks = {line.get_marker(): line.get_xydata()[0, 1] for line in ax.lines}
        assert (marks["o"], marks["x"]) == (distance, baseline.distance)
