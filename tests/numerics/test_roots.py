import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.polynomial import polynomial

from herdlab.compiled import inlined, kernel
from herdlab.numerics.polynomials import multiply, positive_roots
from herdlab.numerics.spectra import eigenvalues
from herdlab.numerics.subdivision import GAVE_UP, root_finder


def roots_of(coefficients, upper=1.0):
    roots = positive_roots(np.array(coefficients, float)[:, None], upper)[0]
    return roots[~np.isnan(roots)]


@settings(max_examples=100, derandomize=True, deadline=None, database=None)
@given(st.sets(st.integers(-20, 40), min_size=1, max_size=6))
def test_a_polynomial_gives_back_the_roots_it_was_built_from(twentieths):
    roots = np.array(sorted(twentieths)) / 20
    inside = roots[(roots > 0) & (roots < 1.01)]
    assert roots_of(polynomial.polyfromroots(roots), 1.01) == pytest.approx(inside, abs=1e-7)


def test_tiny_close_and_multiple_roots():
    wanted = [1e-40, 1e-9, 0.5, 0.500001]
    assert roots_of(polynomial.polyfromroots(wanted)) == pytest.approx(wanted, rel=1e-8, abs=0)
    assert roots_of(polynomial.polyfromroots([0.5] * 3)) == pytest.approx([0.5], abs=1e-4)
    assert roots_of([-1, 2, 0, 0]).tolist() == [0.5]
    assert len(roots_of([0, 0, 0])) == len(roots_of([1, 0, 1])) == 0


def test_products_agree_with_numpy():
    first, second = np.random.default_rng(0).normal(size=(2, 4, 1))
    assert multiply(first, second)[:, 0] == pytest.approx(np.convolve(first[:, 0], second[:, 0]))


@pytest.mark.parametrize("size", [1, 2, 3])
def test_eigenvalues_agree_with_lapack(size):
    matrices = np.random.default_rng(size).normal(size=(200, size, size))
    assert np.sort(eigenvalues(matrices)) == pytest.approx(np.sort(np.linalg.eigvals(matrices)))


def test_a_small_eigenvalue_keeps_its_digits():
    found = eigenvalues(np.array([[[-1e12, 1.0], [0.0, 1e-9]]]))
    assert found[0] == pytest.approx([-1e12, 1e-9], rel=1e-12, abs=0)


@inlined
def _circle_and_hyperbola(x, y, args):
    product, weight = args
    return x * x + y * y - 1.0, weight * (x * y - product)


@inlined
def _may_cross(left, right, bottom, top, args):
    low, high = _circle_and_hyperbola(left, bottom, args), _circle_and_hyperbola(right, top, args)
    return low[0] <= 0.0 <= high[0] and low[1] <= 0.0 <= high[1]


_find = root_finder(_circle_and_hyperbola, _may_cross)


@kernel
def _crossings(product, weight, roots):
    return _find((2.0, 2.0), (0.0, 0.0), (product, weight), roots)


@pytest.mark.parametrize("product", [1e-10, 0.3, 0.5 - 1e-11])
def test_subdivision_separates_roots_near_an_axis_or_each_other(product):
    roots = np.empty((4, 2))
    assert _crossings(product, 1.0, roots) == 2
    larger = (np.sqrt(1 + 2 * product) + np.sqrt(1 - 2 * product)) / 2
    assert sorted(roots[:2, 0]) == pytest.approx([product / larger, larger], rel=1e-9, abs=0)


def test_subdivision_finds_nothing_just_past_a_tangency():
    assert _crossings(0.5 + 1e-11, 1.0, np.empty((4, 2))) == 0


def test_subdivision_gives_up_on_too_many_roots_or_a_curve_of_them():
    assert _crossings(0.3, 1.0, np.empty((1, 2))) == GAVE_UP
    assert _crossings(0.3, 0.0, np.empty((4, 2))) == GAVE_UP
