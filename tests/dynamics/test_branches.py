import numpy as np
import pytest
from analysed import BAZYKIN, LORENZ, boundaries, branches, rotating
from typed_equations import ROSENZWEIG_MACARTHUR

from herdlab.dynamics import branches as following


@pytest.mark.parametrize("critical", [0.0, 0.123456789], ids=["on the grid", "between"])
@pytest.mark.parametrize(
    ("kind", "rate", "low", "stretches"),
    [
        ("fold", "m - c - x^2", -2, 2),
        ("transcritical", "(m - c)*x - x^2", -2, 4),
        ("transcritical", "(m - c)*x - x^2", 0, 3),
        ("pitchfork", "(m - c)*x - x^3", -2, 4),
        ("pitchfork", "(m - c)*x - x^3", 0, 3),
    ],
)
def test_each_normal_form_is_named_and_located(kind, rate, low, stretches, critical):
    found = branches({"x": rate}, [low, 2], "m", -1, 1, c=critical)
    assert (found.bifurcation_kind, len(found.branch_value)) == ([kind], stretches)
    assert [*found.bifurcation_value, *found.bifurcation_x] == pytest.approx(
        [critical, 0], abs=1e-10
    )
    assert found.solved and found.equilibria_complete


@pytest.mark.parametrize(
    ("growth", "criticality"),
    [("m - R", "supercritical"), ("m + R", "subcritical"), ("m - R^2", "degenerate")],
)
def test_a_hopf_point_has_its_criticality(growth, criticality):
    found = branches(rotating(growth), [-2, 2], "m", -0.7, 1, num=4)
    assert found.bifurcation_criticality == [criticality]
    assert found.bifurcation_value == pytest.approx([0], abs=1e-11)


def test_enrichment_has_its_closed_forms():
    found = branches(ROSENZWEIG_MACARTHUR, [0, 10], "K", 0.1, 6, m=0.2)
    assert found.bifurcation_kind == ["transcritical", "hopf"]
    assert found.bifurcation_criticality == [None, "supercritical"]
    assert found.bifurcation_value == pytest.approx([2 / 3, 7 / 3], rel=1e-11)
    assert found.branch_stability == ["saddle", "stable", "saddle", "stable", "unstable"]
    K = found.branch_value[-1]
    assert found.branch_y[-1] == pytest.approx((1 - 2 / 3 / K) * 5 / 3, rel=1e-9)


def test_lorenz_forks_and_has_two_subcritical_hopf_points():
    found = branches(LORENZ, [-40, 40], "r", 0, 30, num=5)
    assert found.bifurcation_kind == ["pitchfork", "hopf", "hopf"]
    assert found.bifurcation_criticality[1:] == ["subcritical"] * 2
    assert found.bifurcation_value == pytest.approx([1, 470 / 19, 470 / 19], rel=1e-10)


def test_an_isola_is_two_branches_between_two_folds():
    found, edge = branches({"x": "0.3 - m^2 - x^2"}, [-2, 2], "m", -1, 1), np.sqrt(0.3)
    assert found.bifurcation_value == pytest.approx([-edge, edge], rel=1e-11)
    assert found.branch_stability == ["unstable", "stable"]
    assert all(each[[0, -1]] == pytest.approx([-edge, edge]) for each in found.branch_value)


def test_a_fold_and_a_hopf_point_within_one_cell_are_told_apart():
    found = branches({"x": "y", "y": "m - 0.02*x + x^2 - x*y"}, [-3, 3], "m", -0.3, 0.2, num=3)
    assert found.bifurcation_kind == ["hopf", "fold"]
    assert found.bifurcation_value == pytest.approx([0, 1e-4], abs=1e-12)


def test_leaving_the_bounds_or_the_range_is_no_bifurcation():
    found = branches({"x": "x*(m - x)"}, [0, 1], "m", 0, 2)
    assert (found.bifurcation_kind, found.solved) == ([], True)
    assert found.branch_value[1][-1] == pytest.approx(1)


def test_a_ratio_at_the_origin_makes_no_bifurcation():
    ratio = {"x": "x*(1 - x) - 1.1*x*y/(x + y)", "y": "x*y/(x + y) - m*y"}
    assert branches(ratio, [0, 2], "m", 0.2, 1.5).bifurcation_value == pytest.approx([1])


def test_what_cannot_be_followed_is_flagged(monkeypatch):
    line = branches({"S": "-a*S*I", "I": "a*S*I - I"}, [0, 1], "a", 1, 3, num=3)
    assert not line.solved and not line.equilibria_complete
    monkeypatch.setattr(following, "_MOST_CURVES", 2)
    many = branches({"x": "sin(x) - m"}, [-20, 20], "m", -0.5, 0.5)
    assert (many.solved, len(many.branch_value)) == (False, 2)


def test_bazykin_has_the_published_special_points():
    found = boundaries(BAZYKIN, [0, 120], a=(0, 1), d=(0, 3))
    assert found.special_kind == ["bautin", *["bogdanov_takens"] * 2, *["cusp"] * 2]
    a, d = [0.45362433, 0.86070446, 0.08876731, 0.90123269], [0.17512759, 0.00605879, 2.80236121]
    assert found.special_a[1:] == pytest.approx(a, abs=6e-9)
    assert found.special_d[1:] == pytest.approx([*d, 0.00356842], abs=6e-9)
    assert found.boundary_kind == ["fold", "hopf", "hopf", "hopf", "transcritical"]
    assert found.boundary_a[-1] == pytest.approx(0.99)
    assert found.solved


def test_enrichment_has_its_closed_curves():
    found = boundaries(ROSENZWEIG_MACARTHUR, [0, 10], K=(0.1, 8), m=(0.01, 0.45))
    assert found.boundary_kind == ["hopf", "transcritical"]
    hopf, invasion = (m / (0.5 - m) for m in found.boundary_m)
    assert found.boundary_K[0] == pytest.approx(1 + 2 * hopf, rel=1e-10)
    assert found.boundary_K[1] == pytest.approx(invasion, rel=1e-10)
    assert [each.max() for each in found.boundary_K] == [8, 8]


def test_a_hopf_curve_is_cut_at_a_bautin_point():
    found = boundaries(rotating("m - q^2 + (q - 0.3)*R - R^2"), [-2, 2], m=(-1, 2), q=(-1, 1))
    assert found.special_kind == ["bautin"]
    assert [*found.special_m, *found.special_q] == pytest.approx([0.09, 0.3], abs=1e-10)
    arcs = zip(found.boundary_criticality, found.boundary_q, strict=True)
    sides = {criticality: np.median(q) > 0.3 for criticality, q in arcs}
    assert sides == {"supercritical": False, "subcritical": True}


def test_a_hopf_curve_that_meets_no_line_is_followed_from_its_bogdanov_takens_point():
    # Its equilibrium leaves the bounds soon after the point.
    takens = {"x": "y", "y": "a + x^2 + (b - x)*y"}
    found = boundaries(takens, [[-0.1, 2], [-1, 1]], lines=2, a=(-1, 1), b=(-1, 1))
    assert (found.boundary_kind, found.special_kind) == (["fold", "hopf"], ["bogdanov_takens"])
    assert found.boundary_a[1] == pytest.approx(-(found.boundary_b[1] ** 2), abs=1e-11)


def test_crossings_away_from_the_axes_are_followed():
    found = boundaries({"x": "x*(1 - x)*(m - q^2 - x)"}, [0, 1], m=(0.5, 3), q=(-0.7, 0.7))
    assert found.boundary_kind == ["transcritical"]
    assert found.boundary_m[0] == pytest.approx(1 + found.boundary_q[0] ** 2, abs=1e-9)
