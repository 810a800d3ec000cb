import itertools
import math
from decimal import Decimal, localcontext

import numpy as np
import pytest

from herdlab.compiled import kernel
from herdlab.models.false_attacks import survival


@kernel
def log_survival(meals, steps, fast):
    return survival.log_survival(meals, steps, fast)


def exact_log_survival(meals, steps, fast):
    """Equation (3) as printed, in decimals."""
    hungry = (-meals).exp()
    chances = [Decimal(1)] * (fast + 1)
    for _ in range(steps):
        if_fed = (1 - hungry) * chances[0]
        chances = [hungry * later + if_fed for later in [*chances[1:], 0]]
    return chances[0].ln()


@pytest.mark.parametrize(("steps", "fast"), [(1, 0), (6, 0), (7, 1), (9, 2), (10, 9)])
def test_equals_a_count_of_all_seasons(steps, fast):
    hungry = math.exp(-0.7)
    seasons = map("".join, itertools.product("hf", repeat=steps))
    chance = sum(
        hungry ** days.count("h") * (1 - hungry) ** days.count("f")
        for days in seasons
        if "h" * (fast + 1) not in days
    )
    assert math.exp(log_survival(0.7, float(steps), float(fast))[0]) == pytest.approx(chance, 1e-12)


@pytest.mark.parametrize(("steps", "fast"), [(179, 12), (179, 6), (179, 0), (14, 6), (1500, 2)])
def test_keeps_its_digits_from_famine_to_plenty(steps, fast):
    with localcontext(prec=110):
        nudge = Decimal("1e-25")
        for meals in (1e-12, 1e-3, 0.1, 0.24, 0.27, 0.3, 0.6, 1.2, 3.0, 9.0):
            value, nudged = (
                exact_log_survival(Decimal(meals) * (1 + k * nudge), steps, fast) for k in (0, 1)
            )
            expected = float(value), float(((nudged - value) / nudge).ln())
            found = log_survival(meals, float(steps), float(fast))
            assert found == pytest.approx(expected, rel=1e-12, abs=1e-11)


def test_limits():
    assert log_survival(0.0, 179.0, 6.0)[0] == -math.inf
    assert log_survival(0.0, 6.0, 6.0)[0] == 0
    assert log_survival(1e7, 179.0, 6.0)[0] == 0


def test_has_the_shape_that_the_searches_rely_on():
    random = np.random.default_rng(1)
    meals = np.geomspace(1e-6, 15, 120)
    for _ in range(150):
        fast = float(random.integers(0, 30))
        steps = fast + int(10 ** random.uniform(0, 3))
        log_elasticity = np.array([log_survival(m, steps, fast)[1] for m in meals])
        changes = np.diff(log_elasticity)
        curvature = 1 - changes / np.diff(np.log(meals))
        assert (curvature > 0).all(), "log W is concave"
        assert (curvature < 2 + (fast + 1) * meals[1:]).all(), "the outer limit of distance holds"
        assert not ((changes > 1e-12) & (np.cumsum(changes < -1e-12) > 0)).any(), "one peak"
