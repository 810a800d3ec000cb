import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from herdlab.expressions.evaluation import OPERATIONS as EXACT
from herdlab.numerics.cyclic import solve_cyclic
from herdlab.numerics.intervals import OPERATIONS

BINARY = ("+", "-", "*", "/", "^", "min", "max")


@pytest.mark.parametrize("operator", sorted(EXACT.keys() - {"pi"}))
@settings(max_examples=5, derandomize=True, deadline=None)
@given(seed=st.integers(0, 2**32))
def test_a_range_holds_every_value(operator, seed):
    random = np.random.default_rng(seed)
    ends = random.normal(0, 4, (1 + (operator in BINARY), 2, 3000))
    # Zeros, whole powers and single points are the hard cases.
    ends = np.sort(np.where(random.random(ends.shape) < 0.4, ends.round(), ends), axis=1)
    ends[-1, 1, :1000] = ends[-1, 0, :1000]
    shares = random.choice([0, 1, 0.37, 0.81], (20, len(ends), 3000))
    inside = np.clip(ends[:, 0] + shares * (ends[:, 1] - ends[:, 0]), ends[:, 0], ends[:, 1])
    with np.errstate(all="ignore"):
        low, high = OPERATIONS[operator](*map(tuple, ends))
        values = EXACT[operator](*inside.transpose(1, 0, 2))
    counted = np.isfinite(values)
    if operator == "^":
        counted &= (inside[:, 0] >= 0) | (ends[1, 0] == ends[1, 1])
    assert counted.mean() > 0.3
    assert np.all((low <= values) & (values <= high) | ~counted)


@pytest.mark.parametrize(
    ("operator", "ranges", "expected"),
    [
        ("^", [(-3, 2), (2, 2)], (0, 9)),
        ("^", [(-3, -2), (3, 3)], (-27, -8)),
        ("/", [(1, 2), (0, 4)], (0.25, np.inf)),
        ("sin", [(1, 2)], (np.sin(1), 1)),
        ("abs", [(-3, 2)], (0, 3)),
    ],
)
def test_a_range_is_no_wider_than_it_must_be(operator, ranges, expected):
    with np.errstate(all="ignore"):
        result = OPERATIONS[operator](*map(tuple, np.array(ranges, float)))
    assert np.array(result) == pytest.approx(expected, rel=1e-14)


def test_a_cyclic_system_keeps_its_digits_where_the_product_overflows():
    random, pieces = np.random.default_rng(0), 200
    maps = np.array([[50.0, 1, 1], [0, 0.02, 1]]) + 0.01 * random.normal(size=(pieces, 2, 3))
    border, solution = random.normal(size=(1, 2 * pieces + 1)), random.normal(size=2 * pieces + 1)
    x = solution[:-1].reshape(pieces, 2)
    joints = np.einsum("jab,jb->ja", maps[..., :2], x) + maps[..., 2] * solution[-1]
    sides = np.append(joints - np.roll(x, -1, axis=0), border @ solution)
    assert solve_cyclic(maps, border, sides[:, None])[:, 0] == pytest.approx(solution, abs=1e-9)
