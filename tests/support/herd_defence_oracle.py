"""The herd defence equations as the paper prints them, for SciPy to solve."""

import numpy as np
from scipy.integrate import solve_ivp

from herdlab import run_study
from herdlab.models.herd_defence.definition import MODELS

SYSTEMS = {model.name.partition(".")[2]: model for model in MODELS}
RESPONSES = {
    "defence": lambda N, b: N**0.5 / (1 + b * N),
    "lotka_volterra": lambda N, b: N,
    "holling2": lambda N, b: N / (1 + b * N),
    "sqrt": lambda N, b: N**0.5,
    "sqrt_holling2": lambda N, b: N**0.5 / (1 + b * N**0.5),
}
VARIANTS = [
    *(
        ("one_prey", {"response": g, "predator": p})
        for g in RESPONSES
        for p in ("generalist", "specialist")
    ),
    ("two_herds", {}),
    ("herd_and_solitary", {}),
]


def run(system, **study):
    return run_study({"model": f"herd_defence.{system}", **study})


def species(system):
    return "NP" if system == "one_prey" else "NMP"


def names(variable):
    return [variable.flag_meanings.split()[code] for code in variable.values if code >= 0]


def random_cases(system, count, seed, spread=3.0):
    """Each number within a factor `spread` of the paper's."""
    random = np.random.default_rng(seed)
    numbers = [p for p in SYSTEMS[system].parameters if not p.choices]
    numbers = [p for p in numbers if p.name not in ("t_end", "tolerance")]
    return [
        {p.name: p.default * spread ** random.uniform(-1, 1) for p in numbers} for _ in range(count)
    ]


def rates(system, p, state):
    if system == "one_prey":
        N, P = state
        kills = p["a"] * RESPONSES[p["response"]](N, p["b"]) * P
        own = -p["m"] if p["predator"] == "specialist" else p["s"] * (1 - P / p["H"])
        return np.array([p["r"] * N * (1 - N / p["K"]) - kills, own * P + p["e"] * kills])
    N, M, P = state
    of_N = p["a_N"] * RESPONSES["defence"](N, p["b_N"]) * P
    of_M = p["a_M"] * RESPONSES["defence" if system == "two_herds" else "holling2"](M, p["b_M"]) * P
    return np.array(
        [
            p["r"] * N * (1 - N / p["K"]) - of_N - p["c_NM"] * N * M,
            p["q"] * M * (1 - M / p["J"]) - of_M - p["c_MN"] * M * N,
            p["s"] * P * (1 - P / p["H"]) + p["e_N"] * of_N + p["e_M"] * of_M,
        ]
    )


def jacobian(system, p, state):
    """By complex steps. The columns of absent herds are meaningless."""
    steps = 1e-30j * np.eye(len(state))
    return np.transpose([rates(system, p, state + step).imag / 1e-30 for step in steps])


def trajectory(system, p, times):
    """In the populations themselves, with the rates continued as 0 below an extinction."""
    start = [p[f"{name}0"] for name in species(system)]
    solution = solve_ivp(
        lambda t, y: rates(system, p, np.maximum(y, 0)),
        (0, times[-1]),
        start,
        "DOP853",
        times,
        rtol=1e-11,
        atol=1e-13,
    )
    return solution.y
