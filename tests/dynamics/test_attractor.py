import math

import numpy as np
import pytest
from manual_pages import CHECKOUT
from typed_equations import ROSENZWEIG_MACARTHUR, category, run

from herdlab import run_study
from herdlab.in_process import run_resolved
from herdlab.study.load import load

EXAMPLES = CHECKOUT / "config" / "examples"
HASTINGS_POWELL = {
    "x": "x*(1 - x) - 5*x*y/(1 + b*x)",
    "y": "5*x*y/(1 + b*x) - 0.1*y*z/(1 + 2*y) - 0.4*y",
    "z": "0.1*y*z/(1 + 2*y) - 0.01*z",
}
# A circle of radius √mu, and with c = 0 a plain spiral.
HOPF = {"u": "mu*u - w*v - c*u*(u^2 + v^2)", "v": "w*u + mu*v - c*v*(u^2 + v^2)"}


def test_rosenzweig_macarthur_rests_then_cycles():
    data = run(ROSENZWEIG_MACARTHUR, "attractor", m=0.2, t_end=1000, sweep={"K": [1.5, 2.34, 4]})
    assert category(data.attractor_kind) == ["equilibrium", "unsettled", "cycle"]
    rest, cycle = data.sel(K=1.5), data.sel(K=4)
    assert [rest.x_min, rest.x_mean, rest.x_max] == pytest.approx([2 / 3] * 3)
    # Half the trace at the focus.
    assert rest.lyapunov.item() == pytest.approx((2 / 3) * ((5 / 9) / (5 / 3) - 2 / 3) / 2)
    assert rest.period.isnull()
    assert cycle.period.item() == pytest.approx(30.35906168, abs=1e-7)
    assert [cycle.x_min, cycle.x_max] == pytest.approx([0.01049985, 3.43645031], abs=2e-8)


def test_the_measures_of_a_circle():
    data = run(HOPF, "attractor", mu=4, w=3, c=1, t_end=20)
    assert category(data.attractor_kind) == ["cycle"]
    assert data.period.item() == pytest.approx(2 * math.pi / 3, rel=1e-8)
    assert [data.u_min, data.u_mean, data.u_max] == pytest.approx([-2, 0, 2], abs=1e-7)


@pytest.mark.parametrize(
    ("mu", "t_end", "kind"),
    [(-0.002, 200, "unsettled"), (0.1, 200, "unsettled"), (-1, 200, "equilibrium"),
     (-1, 1e-9, "unsettled"), (-1, 0, "unsettled"), (0, 50, "cycle"), (9, 200, None)],
)  # fmt: skip
def test_a_spiral_is_no_cycle_and_its_exponent_is_its_rate(mu, t_end, kind):
    data = run(HOPF, "attractor", mu=mu, w=1, c=0, t_end=t_end)
    assert category(data.attractor_kind) == [kind]
    if kind and t_end:
        assert data.lyapunov.item() == pytest.approx(mu, abs=2e-3)


def test_hastings_and_powell_rest_cycle_and_mix():
    start = {"x0": 0.8, "y0": 0.2, "z0": 8}
    data = run(HASTINGS_POWELL, "attractor", t_end=50_000, sweep={"b": [2, 2.2, 3]}, **start)
    assert category(data.attractor_kind) == ["equilibrium", "cycle", "chaos"]
    assert data.lyapunov[0] < 0
    assert 0.004 < data.lyapunov[2] < 0.015


def test_lorenz_has_its_known_exponent_and_doubles_its_period():
    lorenz = {"x": "10*(y - x)", "y": "x*(rho - z) - y", "z": "x*y - 8/3*z"}
    data = run(lorenz, "attractor", t_end=1000, sweep={"rho": [28, 160, 147.5]})
    assert category(data.attractor_kind) == ["chaos", "cycle", "cycle"]
    # 0.9056, of which windows of 500 scatter by 0.01.
    assert data.lyapunov[0].item() == pytest.approx(0.9056, abs=0.04)
    assert data.period[2] / data.period[1] == pytest.approx(2, rel=0.05)


def test_lingering_near_saddles_is_no_equilibrium_and_no_cycle():
    rivals = {x: f"{x}*(1 - {x} - 0.8*{y} - 1.4*{z})" for x, y, z in ("abc", "bca", "cab")}
    data = run(
        rivals, "attractor", a0=0.5, b0=0.2, c0=0.1, sweep={"t_end": np.geomspace(300, 1e5, 20)}
    )
    assert set(category(data.attractor_kind)) == {"unsettled"}


def test_herd_defence_has_it_too():
    cycling = {"response": "holling2", "predator": "specialist", "r": 1, "a": 1, "b": 1, "e": 0.5}
    cycling |= {"m": 0.2, "K": 4, "N0": 1, "P0": 1}
    cases = [cycling, {"N0": 1, "P0": 150}, {}]
    study = {"model": "herd_defence.one_prey", "parameters": {"t_end": 500}, "cases": cases}
    data = run_study(study | {"outputs": ["attractor"]})
    assert category(data.attractor_kind) == ["cycle", "equilibrium", "equilibrium"]
    assert data.period[0].item() == pytest.approx(30.35906168, abs=1e-7)
    # Without prey, only the predators' own rate is left.
    assert (data.N_max[1].item(), data.lyapunov[1].item()) == pytest.approx((0, -0.9))


def test_a_point_does_not_depend_on_its_companions():
    together = run(ROSENZWEIG_MACARTHUR, "attractor", m=0.2, sweep={"K": np.arange(1, 8, 0.25)})
    for K in (1, 2.25, 4):
        alone = run(ROSENZWEIG_MACARTHUR, "attractor", m=0.2, K=K)
        assert alone.equals(together.sel(K=K, drop=True))


def test_the_example_of_enrichment_cycles_beyond_the_hopf_point():
    data = run_resolved(load([EXAMPLES / "rosenzweig_macarthur.yaml"])["enrichment"])
    kinds = np.array(category(data.attractor_kind))
    assert set(kinds[data.K < 2.3]) == {"equilibrium"}
    assert set(kinds[data.K > 2.36]) == {"cycle"}
