import math

import numpy as np
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp
from scipy.optimize import brentq
from scipy.special import expit, logit

import herdlab
from herdlab.models.herd_choice.definition import MODELS, RESPONSES
from herdlab.study.errors import StudyError

DEFAULTS = {parameter.name: parameter.default for parameter in MODELS[0].parameters}
FIG_1, FIG_2 = {"scale_S": 2}, {"shift_S": 2}
NAN = math.nan
HOLLING_3 = {"response_H": "holling3", "response_S": "holling3"}
DEFENCE = {"response_H": "holling4", "scale_H": 0.2, "shift_H": 0.01, "exponent_S": 1}


def solve(outputs=(), **parameters):
    study = {"model": "herd_choice", "parameters": parameters, "outputs": outputs or []}
    return herdlab.run_study(study)


def named(variable):
    names = variable.flag_meanings.split()
    return [names[code] for code in np.ravel(variable) if code >= 0]


def catch(u, side, game):
    k, b, a = (game[f"{name}_{side}"] for name in ("scale", "shift", "exponent"))
    forms = {
        "power": lambda: (u + b) ** a - b**a,
        "holling2": lambda: u / (b + u),
        "holling3": lambda: u**2 / (b + u**2),
        "holling4": lambda: u / (b + u**2),
    }
    return k * forms[game[f"response_{side}"]]()


def advantages(p, s, game):
    """W_H - W_S and V_H - V_S as the paper writes them."""
    r, herd, solitary = game["r"], p * game["x"], (1 - p) * game["x"]

    def risk(u, side):
        slope_at_0 = catch(1e-30j, side, game).imag * 1e30
        return np.where(u > 1e-9, catch(u, side, game) / np.maximum(u, 1e-9), slope_at_0)

    W_H, W_S = 1 - (s + (1 - s) * r) * risk(herd, "H"), 1 - (1 - s + s * r) * risk(solitary, "S")
    f_H, f_S = catch(herd, "H", game), catch(solitary, "S", game)
    return W_H - W_S, (f_H + r * f_S - game["C_H"]) - (f_S + r * f_H - game["C_S"])


def field(p, s, game):
    herding, aiming = advantages(p, s, game)
    return np.array([p * (1 - p) * herding, game["alpha"] * s * (1 - s) * aiming])


def rest_points_by_scipy(game):
    def roots(function):
        grid = np.linspace(0, 1, 2001)
        cells = np.flatnonzero(np.diff(np.sign(function(grid))) ** 2 == 4)
        return [brentq(function, grid[k], grid[k + 1], xtol=1e-14) for k in cells]

    points = [(p, s) for p in (0, 1) for s in (0, 1)]
    for s in (0, 1):
        points += [(p, s) for p in roots(lambda p, s=s: advantages(p, s, game)[0])]
    for p in roots(lambda p: advantages(p, 0.5, game)[1]):
        at_0, at_1 = (advantages(p, s, game)[0] for s in (0, 1))
        if at_0 * at_1 < 0:
            points.append((p, at_0 / (at_0 - at_1)))
    return np.array(points, dtype=float)


def random_games(count, seed):
    random = np.random.default_rng(seed)
    games = []
    for _ in range(count):
        game = {"r": random.uniform(0, 0.9) * random.integers(2), "C_H": 0.1}
        game |= {"C_S": random.uniform(0, 0.2), "x": 4 ** random.uniform(-1, 1)}
        game |= {"alpha": 3 ** random.uniform(-1, 1)}
        game |= {start: random.uniform(0.05, 0.95) for start in ("p0", "s0")}
        for side in "HS":
            game[f"response_{side}"] = RESPONSES[random.integers(4)]
            game[f"scale_{side}"] = 2 ** random.uniform(-1, 1)
            game[f"shift_{side}"] = 10 ** random.uniform(-1.3, 0.3)
            game[f"exponent_{side}"] = random.uniform(0.3, 2.5)
        games.append(game)
    return games


def solve_all(games, outputs):
    return herdlab.run_study({"model": "herd_choice", "cases": games, "outputs": outputs})


@pytest.mark.parametrize(
    ("parameters", "interior", "attractor", "labels"),
    [
        (FIG_1 | {"exponent_H": 1, "C_H": 1, "C_S": 4}, (NAN, NAN), (0, 1), "A1 none refuge"),
        (FIG_1 | {"exponent_H": 1, "C_H": 3, "C_S": 1}, (NAN, NAN), (1, 0), "A1 none refuge"),
        (FIG_1 | {"exponent_H": 1, "C_H": 1, "C_S": 2}, (1 / 3, 2 / 3), None,
         "A2 neutral closed_orbits"),
        (FIG_1, (0.6411010565,) * 2, (0.6411010565,) * 2, "A2 stable interior"),
        (FIG_1 | {"exponent_H": 0.5}, (0.6813348181,) * 2, None, "A2 unstable heteroclinic_cycle"),
        ({"exponent_H": 0.5, "r": 0.9}, (0.5, 0.5), None, "B1 unstable bistable"),
        (FIG_2 | {"r": 0.4}, (0.625, 19 / 24), (0.625, 19 / 24), "B2 stable interior"),
        (FIG_2 | {"r": 0.7}, (NAN, NAN), (15 / 17, 1), "B3 none edge"),
        (FIG_2 | {"r": 0.8}, (NAN, NAN), (1, 1), "B1 none all_herd"),
        (FIG_2 | {"r": 0.9, "exponent_H": 0.5}, (NAN, NAN), (0, 0), "B1 none all_solitary"),
        ({"shift_H": 0, "shift_S": 0}, (0.5, 0.5), (0.5, 0.5), "A2 stable interior"),
        (HOLLING_3 | {"shift_H": 0.2, "shift_S": 0.2}, (0.5, 0.5), None, "A2 unstable limit_cycle"),
        # F_H(0) = 0 leaves an eigenvalue of 0 at a corner that still attracts.
        (HOLLING_3 | {"C_S": 3}, (NAN, NAN), (0, 1), "A1 none refuge"),
        # So does condition (7) as an equality, with convex responses.
        (FIG_2 | {"r": 0.75}, (NAN, NAN), (1, 1), "B1 none all_herd"),
    ],
)  # fmt: skip
def test_known_games(parameters, interior, attractor, labels):
    data = solve(**parameters)
    found = [float(data[name]) for name in ("p_star", "s_star", "p_stable", "s_stable")]
    np.testing.assert_allclose(found, [*interior, *(attractor or (NAN, NAN))], atol=1e-10, rtol=0)
    assert named(data.case_label) + named(data.stability) + named(data.outcome) == labels.split()
    assert data.ess == (named(data.stability) == ["stable"])


@pytest.mark.parametrize(
    "parameters",
    [
        {"r": 1},
        FIG_2 | {"r": 0.6},
        FIG_1 | {"exponent_H": 1, "C_S": 2},
        FIG_1 | {"exponent_H": 1, "r": 0.5},
    ],
    ids=["no predator's choice", "B2 meets B3", "p = 0 at rest", "s = 1 at rest"],
)
def test_a_point_on_a_bifurcation_is_called_degenerate(parameters):
    data = solve(**parameters)
    assert named(data.outcome) == ["degenerate"]
    assert data.p_stable.isnull()


def test_rest_points_and_eigenvalues_agree_with_scipy():
    games = [*random_games(150, seed=2011), DEFAULTS | DEFENCE]
    data = solve_all(games, ["rest_points"])
    assert data.sizes["rest_point"] >= 8
    places = np.stack([data.rest_p, data.rest_s], axis=-1)
    eigenvalues = (data.eigenvalue_real + 1j * data.eigenvalue_imag).values
    for case, game in enumerate(games):
        expected = rest_points_by_scipy(game)
        assert np.isfinite(places[case, :, 0]).sum() == len(expected)
        np.testing.assert_allclose(places[case, : len(expected)], expected, atol=1e-9)
        stabilities = named(data.rest_stability[case])
        for point, found, stability in zip(expected, eigenvalues[case], stabilities, strict=False):
            # One-sided and of second order, so as to stay inside the square.
            steps = np.diag(np.where(point < 0.5, 1e-6, -1e-6))
            slopes = [
                (4 * field(*point + step, game) - field(*point + 2 * step, game)) / (2 * step.sum())
                for step in steps
            ]
            oracle = np.sort_complex(np.linalg.eigvals(slopes))
            np.testing.assert_allclose(np.sort_complex(found), oracle, rtol=1e-4, atol=1e-6)
            if abs(oracle.real).min() > 1e-5:
                assert stability == ("stable", "saddle", "unstable")[(oracle.real > 0).sum()]


def test_standing_in_the_game():
    data = solve(["rest_points"], exponent_H=0.5, r=0.9)
    assert named(data.rest_standing) == ["ess", "not_nash", "not_nash", "ess", *["nash"] * 3]


def test_finds_rest_points_far_smaller_than_the_density():
    # With equal costs, 0.2u/(0.01 + u²) meets an almost constant 0.5 at u = 0.2 ± √0.03.
    game = DEFENCE | {"x": 1e5, "response_S": "holling2", "scale_S": 0.5}
    herds = solve(["rest_points"], **game).rest_p[4:6] * 1e5
    np.testing.assert_allclose(herds, [0.2 - 0.03**0.5, 0.2 + 0.03**0.5], rtol=1e-4)


def test_trajectories_and_flow_agree_with_scipy():
    games = random_games(12, seed=7)
    outputs = {"trajectory": {"t_end": 8, "samples": 9}, "flow": {"samples": 5}}
    data = solve_all(games, outputs)
    assert data.converged.all()
    grid = np.meshgrid(data.grid_p, data.grid_s, indexing="ij")
    for case, game in enumerate(games):
        point = data.isel(case=case)
        np.testing.assert_allclose([point.p_rate, point.s_rate], field(*grid, game), atol=1e-12)
        oracle = solve_ivp(
            lambda _, y, game=game: np.array(advantages(*expit(y), game)) * (1, game["alpha"]),
            (0, 8),
            logit([game["p0"], game["s0"]]),
            "DOP853",
            data.time,
            rtol=1e-10,
            atol=1e-10,
        )
        np.testing.assert_allclose([point.p, point.s], expit(oracle.y), atol=1e-6)


def test_runs_end_at_the_only_attractor():
    data = solve_all(random_games(200, seed=3), {"trajectory": {"t_end": 2e4, "samples": 2}})
    miss = np.hypot(data.p[:, -1] - data.p_stable, data.s[:, -1] - data.s_stable).dropna("case")
    assert len(miss) > 80
    # Rest points cannot reveal a limit cycle about a stable point, so a few runs may miss.
    assert (miss < 1e-3).mean() > 0.95


def test_rounding_does_not_end_a_heteroclinic_cycle():
    run = solve({"trajectory": {"t_end": 5000, "samples": 5001}}, **FIG_1, exponent_H=0.5)
    first_rounded = int(np.argmax(run.p.values == 1))
    assert first_rounded > 0
    assert run.p[first_rounded:].min() < 1e-20


def test_a_start_on_an_edge_stays_there():
    run = solve(["trajectory"], **FIG_2, r=0.7, p0=0.2, s0=1)
    assert (run.s == 1).all()
    assert run.p[-1] == pytest.approx(15 / 17, abs=1e-6)


def test_a_run_that_cannot_finish_is_flagged():
    run = solve({"trajectory": {"t_end": 1e9, "samples": 3}}, exponent_H=1)
    assert not run.converged
    assert run.p[1:].isnull().all()
    assert run.p_star == 0.5


def test_a_point_does_not_depend_on_its_companions():
    games = random_games(5, seed=1)
    among_others = solve_all(games, ["trajectory"]).isel(case=3).reset_coords(drop=True)
    xr.testing.assert_equal(among_others, solve(["trajectory"], **games[3]))


@pytest.mark.parametrize(
    "bad",
    [
        {"r": 1.5},
        {"x": 0},
        {"shift_S": 0, "exponent_H": 0.5},
        {"shift_H": 0, "response_H": "holling2"},
    ],
)
def test_refuses(bad):
    with pytest.raises(StudyError, match=next(iter(bad))):
        solve(**bad)


SIZES = st.sampled_from([1e-6, 1.0, 1e6]) | st.floats(-5.9, 5.9).map(lambda power: 10**power)
SHARES = st.sampled_from([0.0, 1.0]) | st.floats(0, 1)
GAMES = st.fixed_dictionaries(
    dict.fromkeys(("r", "p0", "s0"), SHARES)
    | dict.fromkeys(("x", "alpha", "C_H", "C_S", "scale_H", "scale_S", "shift_H", "shift_S"), SIZES)
    | dict.fromkeys(("response_H", "response_S"), st.sampled_from(RESPONSES))
    | dict.fromkeys(("exponent_H", "exponent_S"), st.just(1.0) | st.floats(0.01, 20))
)


@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(GAMES)
def test_any_valid_point_is_in_range_or_flagged(game):
    sampled = {"samples": 3}
    outputs = {"trajectory": {"t_end": 1, **sampled}, "flow": sampled, "risks": sampled}
    data = solve(outputs | {"rest_points": {}}, **game)
    for name in ("eigenvalue_real", "eigenvalue_imag", "p_rate", "s_rate", "F_H", "F_S"):
        assert np.isfinite(data[name]).all()
    for name in ("rest_p", "rest_s", *(("p", "s") if data.converged else ())):
        assert ((data[name] >= 0) & (data[name] <= 1)).all()
    assert (0 < data.p_star < 1 and 0 < data.s_star < 1) == (named(data.stability) != ["none"])
