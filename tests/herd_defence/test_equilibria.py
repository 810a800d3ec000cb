import itertools

import numpy as np
import pytest
from herd_defence_oracle import VARIANTS, jacobian, names, random_cases, rates, run, species
from scipy.optimize import root


def states_of(point, system):
    states = np.transpose([point[f"equilibrium_{name}"].values for name in species(system)])
    return states[point.equilibrium_kind.values >= 0]


def test_figure_1():
    data = run("one_prey", outputs=["equilibria"])
    assert names(data.equilibrium_kind) == ["E_0", "E_N", "E_P", "E_NP", "E_NP"]
    assert names(data.stability) == ["unstable", "saddle", "stable", "saddle", "stable"]
    expected = np.array([[18.91954118, 152.69568594], [39.34545489, 151.93143406]])
    assert states_of(data, "one_prey")[3:] == pytest.approx(expected, abs=1e-8)
    assert data.eigenvalue_real[4].values == pytest.approx([-0.33028864, -0.91298388], abs=1e-8)
    np.testing.assert_allclose(data.eigenvalue_real[2], [-0.9, np.nan])


@pytest.mark.parametrize(
    ("system", "H", "expected"),
    [
        ("two_herds", 75, (0, 146.36945146, 77.73444494)),
        ("two_herds", 75, (96.70712002, 0, 76.12939468)),
        ("two_herds", 175, (78.28455485, 129.35194689, 184.70057927)),
        ("herd_and_solitary", 100, (247.68496512, 193.46566107, 123.75735237)),
    ],
)
def test_the_stable_equilibria_of_figures_2_to_4(system, H, expected):
    data = run(system, parameters={"H": H}, outputs=["equilibria"])
    gaps = np.abs(states_of(data, system) - expected).max(axis=1)
    assert gaps.min() < 1e-7
    assert names(data.stability)[gaps.argmin()] == "stable"


@pytest.mark.parametrize(("system", "choices"), VARIANTS)
def test_each_is_an_equilibrium_with_the_eigenvalues_of_the_printed_equations(system, choices):
    cases = random_cases(system, 12, seed=3, spread=6)
    data = run(system, parameters=choices, cases=cases, outputs=["equilibria"])
    assert data.solved.all()
    spectra = data.eigenvalue_real.values + 1j * data.eigenvalue_imag.values
    for i, case in enumerate(cases):
        states = states_of(data.isel(case=i), system)
        assert len(np.unique(states, axis=0)) == len(states)
        for state, spectrum in zip(states, spectra[i], strict=False):
            assert rates(system, case | choices, state) == pytest.approx(0, abs=1e-8)
            # An absent herd under predation has no derivative; drop it on both sides.
            matrix = jacobian(system, case | choices, state)
            smooth = np.abs(matrix.diagonal()) < 1e10
            expected = np.sort(np.linalg.eigvals(matrix[np.ix_(smooth, smooth)]))[::-1]
            assert spectrum[smooth.sum() :].size == np.isnan(spectrum).sum()
            assert spectrum[: smooth.sum()] == pytest.approx(expected, rel=1e-6, abs=1e-9)


@pytest.mark.parametrize(("system", "choices"), VARIANTS)
def test_scipy_finds_no_coexistence_that_is_not_listed(system, choices):
    cases = random_cases(system, 8, seed=4)
    if choices.get("response") in ("lotka_volterra", "holling2", "sqrt", "sqrt_holling2"):
        cases = [case | {"a": case["a"] / 50, "m": case["m"] / 20} for case in cases]
    data = run(system, parameters=choices, cases=cases, outputs=["equilibria"])
    confirmed = 0
    for i, case in enumerate(cases):

        def per_head(logs, p=case | choices):
            return rates(system, p, np.exp(logs)) / np.exp(logs)

        listed = states_of(data.isel(case=i), system)
        prey = [case[name] * np.array([0.02, 0.3, 0.9]) for name in "KJ" if name in case]
        for start in itertools.product(*prey, [case["H"]]):
            with np.errstate(all="ignore"):
                found = root(per_head, np.log(start), tol=1e-12)
            if np.abs(found.fun).max() < 1e-12 and np.abs(found.x).max() < 20:
                assert np.abs(listed / np.exp(found.x) - 1).max(axis=1).min() < 1e-6
                confirmed += 1
    assert confirmed


@pytest.mark.parametrize("system", ["one_prey", "two_herds", "herd_and_solitary"])
def test_without_hunting_only_coexistence_is_stable(system):
    idle = {"a": 0} if system == "one_prey" else {"a_N": 0, "a_M": 0}
    data = run(system, parameters=idle, outputs=["equilibria"])
    assert names(data.stability).index("stable") == 2 ** len(species(system)) - 1
    assert states_of(data, system)[-1] == pytest.approx(
        [data[name].item() for name in species(system)]
    )


def test_a_zero_eigenvalue_is_called_degenerate():
    at_threshold = {"response": "lotka_volterra", "a": 0.01, "H": 70, "r": 0.7}
    data = run("one_prey", parameters=at_threshold, outputs=["equilibria"])
    assert names(data.stability)[2] == "degenerate"


def test_an_equilibrium_that_is_leaving_through_a_face_is_listed_once():
    crossing = {"a_N": 0, "a_M": 0, "r": 16, "K": 0.5, "q": 0.25, "J": 4, "c_MN": 0.5, "c_NM": 0.5}
    data = run("two_herds", parameters=crossing, sweep={"H": range(1, 9)}, outputs=["equilibria"])
    assert data.solved.all()
    assert all("E_NMP" not in names(kinds) for kinds in data.equilibrium_kind)


def test_a_newton_step_that_diverges_does_not_end_the_sweep():
    point = {
        **{"a_N": 0.037788020415565164, "a_M": 0, "K": 289.3879997843671, "J": 192.17648157957422},
        **{"b_N": 0.19647627109537644, "b_M": 0.09184974508355498, "H": 253.72420288089185},
        **{"c_NM": 5.7326400953575144e-05, "c_MN": 0.0011079329695145319},
        **{"e_N": 0.6377290112621002, "e_M": 0.16616686056081306},
        **{"r": 0.07275979648710514, "q": 0.729513527365268, "s": 0.26142445858123803},
    }
    assert run("two_herds", parameters=point, outputs=["equilibria"]).solved


@pytest.mark.parametrize("system", ["two_herds", "herd_and_solitary"])
def test_the_indices_of_the_equilibria_show_that_none_is_missed(system):
    """Over those that no species can invade, the signs of det(−J) add up to 1 (Hofbauer 1990)."""
    cases = random_cases(system, 300, seed=6, spread=30)
    data = run(system, cases=cases, outputs=["equilibria"])
    present = np.stack([data[f"equilibrium_{name}"].values for name in "NMP"], axis=-1)
    assert (data.equilibrium_kind == 7).sum() > 100
    for case, states in zip(cases, present, strict=True):
        total = 0
        for state in states[states[:, 2] > 0]:
            matrix, alive = jacobian(system, case, state), state > 0
            if (matrix.diagonal()[~alive] < 0).all():
                total += np.sign(np.linalg.det(-matrix[np.ix_(alive, alive)]))
        assert total == 1


def test_a_line_of_equilibria_is_flagged():
    neutral = {"r": 1, "q": 1, "K": 4, "J": 4, "c_NM": 0.25}
    data = run("two_herds", parameters=neutral, sweep={"c_MN": [0.25, 0.2]}, outputs=["equilibria"])
    assert data.solved.values.tolist() == [False, True]
    assert data.equilibrium_N[0].isnull().all()


@pytest.mark.parametrize(("system", "choices"), VARIANTS)
def test_each_species_is_steady_on_its_nullcline(system, choices):
    (case,) = random_cases(system, 1, seed=5)
    data = run(system, parameters=case | choices, outputs={"nullclines": {"samples": 5}})
    node = data.isel(dict.fromkeys(data.dims, 1))
    prey = [node[f"grid_{name}"].item() for name in species(system)[:-1]]
    for i, name in enumerate(species(system)):
        predators = node[f"nullcline_{name}"].item()
        if name == "P" and choices.get("predator") == "specialist":
            assert np.isnan(predators)
        else:
            assert rates(system, case | choices, [*prey, predators])[i] == pytest.approx(
                0, abs=1e-9
            )


def test_the_trace_along_the_nullclines_is_formula_A5():
    a, b, e, r, s, K = 0.2, 0.8, 0.3, 0.7, 0.9, 50
    data = run("one_prey", outputs=["nullclines"])
    N = data.grid_N.values
    alpha = K * (r - 2 * s) - 5 * b * r * N**2 + (b * K * (3 * r - 2 * s) - 3 * r) * N
    alpha -= 2 * a * e * K * np.sqrt(N)
    assert data.nullcline_trace.values == pytest.approx(alpha / (2 * K * (1 + b * N)))
