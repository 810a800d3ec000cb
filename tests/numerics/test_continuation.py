from math import sqrt

import numpy as np
import pytest

from herdlab.numerics.continuation import Equilibrium, UnresolvedError, follow


def at(x, unstable_directions, family=0):
    return Equilibrium(family, unstable_directions, (x,))


def pair(mu, lower, upper):
    return [at(5 - sqrt(mu), lower), at(5 + sqrt(mu), upper)] if mu > 0 else []


NORMAL_FORMS = {
    "fold": lambda mu: pair(mu, 1, 0),
    "hopf": lambda mu: [at(5, 2 * (mu > 0))],
    "pitchfork": lambda mu: [at(5, int(mu > 0)), *pair(mu, 0, 0)],
    "transcritical": lambda mu: [at(5, int(mu > 0)), *[at(5 + mu, 0, family=1)] * (mu > 0)],
}


def followed(form, values):
    return follow(lambda values: [form(float(value)) for value in values], values)


@pytest.mark.parametrize("critical", [0.0, 0.123456789], ids=["on the grid", "between"])
@pytest.mark.parametrize("kind", NORMAL_FORMS)
def test_each_normal_form_is_named_and_located(kind, critical):
    _, (found,) = followed(lambda v: NORMAL_FORMS[kind](v - critical), np.linspace(-1, 1, 11))
    assert found.kind == kind
    assert (found.value, *found.state) == pytest.approx((critical, 5), abs=1e-9)


def test_an_isola_is_two_branches_between_two_folds():
    branches, folds = followed(lambda v: pair(0.3 - v * v, 1, 0), np.linspace(-1, 1, 11))
    assert [fold.value for fold in folds] == pytest.approx([-sqrt(0.3), sqrt(0.3)], abs=1e-9)
    assert [{each.unstable_directions for each in b.equilibria} for b in branches] == [{1}, {0}]
    for branch in branches:
        assert [branch.values[0], branch.values[-1]] == pytest.approx([f.value for f in folds])


def test_two_bifurcations_between_neighbouring_values_are_told_apart():
    _, found = followed(lambda v: pair(v - 0.1, 1, 2 * (v < 0.101)), np.linspace(-1, 1, 3))
    assert [(each.kind, round(each.value, 8)) for each in found] == [("fold", 0.1), ("hopf", 0.101)]


def test_a_change_at_the_very_end_of_the_range_is_no_bifurcation():
    branches, found = followed(NORMAL_FORMS["transcritical"], np.linspace(0, 1, 5))
    assert (len(branches), found) == (2, [])


def test_the_solver_may_fail_at_a_value_but_not_over_a_stretch():
    values = np.linspace(-1, 1, 5)
    _, (found,) = followed(lambda v: pair(v, 1, 0) if abs(v) > 1e-9 else None, values)
    assert (found.kind, found.value) == ("fold", pytest.approx(0, abs=1e-9))
    with pytest.raises(UnresolvedError):
        followed(lambda v: pair(v, 1, 0) if abs(v) > 1e-3 else None, values)


def test_noise_is_refused():
    random = np.random.default_rng(0)
    with pytest.raises(UnresolvedError):
        followed(lambda _: [at(1, random.integers(99))], np.linspace(0, 1, 5))
