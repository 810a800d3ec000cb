import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.polynomial import polynomial

from herdlab.compiled import inlined, kernel
from herdlab.numerics import polynomials, spectra
from herdlab.numerics.spectra import eigenvalues_3x3
from herdlab.numerics.subdivision import GAVE_UP, root_finder

positive_roots, eigenvalues_2x2 = map(kernel, (polynomials.positive_roots, spectra.eigenvalues_2x2))


def roots_of(coefficients, upper=1.0):
    padded, roots = np.pad(np.array(coefficients, float), (0, 8 - len(coefficients))), np.empty(7)
    return roots[: positive_roots(tuple(padded), upper, polynomials.workspace(8), roots)]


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


def test_a_root_at_zero_or_where_the_interval_is_halved():
    assert roots_of(polynomial.polyfromroots([0, 0, 0.25, 0.5])) == pytest.approx([0.25, 0.5])


def test_2x2_eigenvalues_agree_with_lapack():
    for matrix in np.random.default_rng(2).normal(size=(200, 2, 2)):
        expected = np.sort(np.linalg.eigvals(matrix))
        assert np.sort(eigenvalues_2x2(*matrix.ravel())) == pytest.approx(expected)


@pytest.mark.parametrize("decades", [0, 2, 12])
def test_3x3_eigenvalues_agree_with_lapack(decades):
    random = np.random.default_rng(decades)
    matrices = random.normal(size=(5000, 3, 3)) * 10 ** random.uniform(0, decades, (5000, 3, 3))
    expected = np.sort(np.linalg.eigvals(matrices))
    np.testing.assert_allclose(np.sort(eigenvalues_3x3(matrices)), expected, rtol=1e-8)


def test_small_and_repeated_eigenvalues_keep_their_digits():
    assert eigenvalues_2x2(-1e12, 1.0, 0.0, 1e-9) == pytest.approx([-1e12, 1e-9], rel=1e-12, abs=0)
    diagonals = np.array([[-1e12, 1e-9, 1], [-0.7, -0.7, 0.1], [0.3, 0.3, 0.3], [0, 0, 0]])
    found = eigenvalues_3x3(diagonals[:, None] * np.eye(3))
    np.testing.assert_allclose(np.sort(found), diagonals, rtol=1e-12)


def test_a_matrix_that_is_not_finite_has_no_eigenvalues():
    assert np.isnan(eigenvalues_3x3(np.diag([1, 2, np.inf])[None])).all()


@inlined
def _circle_and_hyperbola(x, y, args):
    product, weight = args
    return x * x + y * y - 1.0, weight * (x * y - product)


@inlined
def _may_cross(left, right, bottom, top, args):
    low, high = _circle_and_hyperbola(left, bottom, args), _circle_and_hyperbola(right, top, args)
    return low[0] <= 0.0 <= high[0] and low[1] <= 0.0 <= high[1]


@inlined
def _slopes(x, y, args):
    weight = args[1]
    of_circle = (2 * x[0], 2 * x[1]), (2 * y[0], 2 * y[1])
    return (*of_circle, (weight * y[0], weight * y[1]), (weight * x[0], weight * x[1]))


_find = root_finder(_circle_and_hyperbola, _slopes, _may_cross)


@kernel
def _crossings(product, weight, roots):
    return _find((2.0, 2.0), (0.0, 0.0), (product, weight), roots)


@pytest.mark.parametrize("product", [1e-10, 0.3, 0.5 - 1e-11])
def test_subdivision_separates_roots_near_an_axis_or_each_other(product):
    roots = np.empty((4, 2))
    assert _crossings(product, 1.0, roots) == 2
    larger = (np.sqrt(1 + 2 * product) + np.sqrt(1 - 2 * product)) / 2
    assert roots[:2, 0] == pytest.approx([product / larger, larger], rel=1e-9, abs=0)


def test_subdivision_finds_nothing_just_past_a_tangency():
    assert _crossings(0.5 + 1e-11, 1.0, np.empty((4, 2))) == 0


def test_subdivision_gives_up_on_too_many_roots_or_a_curve_of_them():
    assert _crossings(0.3, 1.0, np.empty((1, 2))) == GAVE_UP
    assert _crossings(0.3, 0.0, np.empty((4, 2))) == GAVE_UP
