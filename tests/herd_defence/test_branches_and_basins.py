import numpy as np
import pytest
from herd_defence_oracle import SYSTEMS, jacobian, names, random_cases, rates, run, species
from scipy.integrate import solve_ivp

from herdlab import StudyError

FIGURE_A1 = {"a": 0.7, "b": 0.2, "e": 0.3, "r": 0.5, "s": 0.4, "H": 5}
TWINS = {"a_M": 0.2, "b_M": 0.8, "e_M": 0.3, "q": 0.6, "J": 100}
SLOW_PREDATOR = {"r": 0.9, "s": 0.03, "K": 10}


def along(parameter, start, stop, num=21):
    return {"branches": {"parameter": parameter, "start": start, "stop": stop, "num": num}}


def test_the_fold_of_figure_A1():
    data = run("one_prey", parameters=FIGURE_A1, outputs=along("K", 30, 42))
    assert names(data.bifurcation_kind) == ["fold"]
    assert data.bifurcation_value.item() == pytest.approx(36.79427384, abs=2e-8)
    assert names(data.branch_stability)[3:] == ["saddle", "stable"]
    ends = data.branch_N.where(data.branch_value == 42).max("branch_point").values
    assert ends[3:] == pytest.approx([16.21149726, 32.28587524], abs=1e-8)


def test_the_specialist_has_its_bifurcations_where_the_closed_forms_put_them():
    choices = {"predator": "specialist", "response": "sqrt"}
    data = run("one_prey", parameters=choices, outputs=along("m", 0.01, 1))
    assert names(data.bifurcation_kind) == ["hopf", "transcritical"]
    assert data.bifurcation_value.values == pytest.approx(0.06 * np.sqrt([50 / 3, 50]), abs=1e-9)
    assert data.bifurcation_N.values == pytest.approx([50 / 3, 50], abs=1e-6)


@pytest.mark.parametrize(
    ("system", "changes", "parameter", "ends", "kinds"),
    [
        ("one_prey", SLOW_PREDATOR | {"a": 0.7, "b": 0.02}, "H", (0.01, 1), {"hopf", "fold"}),
        ("two_herds", {}, "H", (1, 1000), {"fold"}),
        ("two_herds", {}, "c_NM", (0, 0.01), {"fold", "transcritical"}),
        ("two_herds", SLOW_PREDATOR | {"a_N": 0.7, "b_N": 0.02}, "H", (0.01, 1), {"hopf"}),
        ("two_herds", TWINS | {"c_NM": 0.004, "c_MN": 0.004}, "H", (1, 600), {"pitchfork"}),
        ("herd_and_solitary", {"b_M": 0.001}, "a_M", (0, 0.02), {"transcritical"}),
    ],
)
def test_each_bifurcation_has_the_eigenvalues_of_its_kind(system, changes, parameter, ends, kinds):
    data = run(system, parameters=changes, outputs=along(parameter, *ends))
    assert kinds <= set(names(data.bifurcation_kind))
    defaults = {each.name: each.default for each in SYSTEMS[system].parameters}
    for i, kind in enumerate(names(data.bifurcation_kind)):
        p = defaults | changes | {parameter: data.bifurcation_value.values[i]}
        state = np.array([data[f"bifurcation_{name}"].values[i] for name in species(system)])
        assert rates(system, p, state) == pytest.approx(0, abs=1e-5)
        matrix = jacobian(system, p, state)
        smooth = np.abs(matrix.diagonal()) < 1e10
        spectrum = np.linalg.eigvals(matrix[np.ix_(smooth, smooth)])
        critical = spectrum[np.abs(spectrum.real).argmin()]
        assert abs(critical.real) < 1e-5
        assert (abs(critical.imag) > 1e-3) == (kind == "hopf")


@pytest.mark.parametrize("system", SYSTEMS)
def test_branches_hold_every_equilibrium_at_each_value(system):
    (case,) = random_cases(system, 1, seed=6)
    del case["r"]
    branches = run(system, parameters=case, outputs=along("r", 0.5, 4.5, num=5))
    listed = run(system, parameters=case, sweep={"r": [0.5, 2.5, 4.5]}, outputs=["equilibria"])
    for r in listed.r.values:
        on_branches = branches.branch_N.values[branches.branch_value.values == r]
        assert sorted(on_branches) == sorted(listed.equilibrium_N.sel(r=r).dropna("equilibrium"))


def test_a_fold_can_be_followed_across_a_sweep():
    data = run("one_prey", sweep={"H": [1, 150, 170]}, outputs=along("K", 20, 80))
    folds = data.bifurcation_value.values[:, 0]
    assert data.solved.all()
    assert np.isnan(folds[0])
    assert 20 < folds[1] < folds[2] < 50


@pytest.mark.parametrize(
    "options", [{"start": 5, "stop": 5}, {"start": 0}, {"start": 200}, {"parameter": "a"}]
)
def test_a_range_that_is_empty_or_out_of_bounds_is_refused(options):
    with pytest.raises(StudyError, match="start < stop"):
        run("one_prey", parameters={"a": 0}, outputs={"branches": options})


def test_the_border_of_the_basins_is_the_stable_manifold_of_the_saddle():
    data = run("one_prey", outputs={"basins": {"resolution": 30}})
    p = {each.name: each.default for each in SYSTEMS["one_prey"].parameters}
    saddle = np.array([data.equilibrium_N[3], data.equilibrium_P[3]])
    values, vectors = np.linalg.eig(jacobian("one_prey", p, saddle))

    def backwards(P, N):
        return np.divide(*rates("one_prey", p, (N[0], P)))

    rows, border = data.start_P.values, []
    direction = vectors[:, values.argmin()] / vectors[1, values.argmin()]
    for P in rows:
        start = saddle + 1e-3 * np.sign(P - saddle[1]) * direction
        border.append(solve_ivp(backwards, (start[1], P), start[:1], rtol=1e-8).y[0, -1])
    expected = np.where(data.start_N.values[:, None] > border, 4, 2)
    assert np.array_equal(data.basin, expected)
    assert data.coexistence_share == data.basin_share[4] == (expected == 4).mean()


@pytest.mark.parametrize("system", SYSTEMS)
def test_shares_add_up_and_coexistence_shrinks_with_more_predators(system):
    outputs = {"basins": {"resolution": 6, "P_max": 300}}
    data = run(system, sweep={"H": [20, 90, 900]}, outputs=outputs)
    assert (data.basin_share.sum("equilibrium") + data.unsettled_share).values == pytest.approx(1)
    assert data.coexistence_share[0] > data.coexistence_share[1] > data.coexistence_share[2] == 0


def test_starts_that_reach_a_cycle_are_unsettled():
    cycling = {"response": "holling2", "predator": "specialist", "K": 5}
    data = run("one_prey", parameters=cycling, outputs={"basins": {"resolution": 4, "P_max": 5}})
    assert (data.unsettled_share, data.coexistence_share) == (1, 0)
