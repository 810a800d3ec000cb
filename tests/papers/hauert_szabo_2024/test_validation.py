import numpy as np
import pytest
import xarray as xr
from paper_data import CONFIG

from herdlab.figures.render import drawn
from herdlab.in_process import run_resolved
from herdlab.lattice.categories import PHASES
from herdlab.papers.hauert_szabo_2024.claims import CLAIMS
from herdlab.papers.hauert_szabo_2024.measures import PUBLISHED
from herdlab.report.verdict import Verdict
from herdlab.study import reader
from herdlab.study.resolve import resolve

CHECKS = {entry.check.__name__: entry.check for entry in CLAIMS}


def runs(shares=PUBLISHED, noise=0.002, seed=0):
    """Eight runs about `shares`. With shared sites they cooperate more, by 0.1."""
    shares = shares + xr.DataArray([0, 0.1], {"sites": ["independent", "shared"]})
    shares = shares.expand_dims(replicate=8)
    shares = shares + (shares > 0) * np.random.default_rng(seed).normal(0, noise, shares.shape)
    phase = xr.where(shares.any("species"), PHASES.index("coexistence"), PHASES.index("00"))
    phase.attrs["flag_meanings"] = " ".join(PHASES)
    return shares.to_dataset("species").assign(phase=phase)


def at(r, species=("x", "y")):
    return (r == PUBLISHED.r) & PUBLISHED.species.isin(species)


@pytest.mark.parametrize(
    ("name", "wrong"),
    [
        ("_cooperators", PUBLISHED + 0.006 * at(0.012)),
        ("_symmetry", PUBLISHED + 0.01 * at(0.005, ["x"])),
        ("_broken_symmetry", PUBLISHED.where(~at(0.0016), 0.52)),
        ("_extinction", PUBLISHED + 0.05 * at(0.024)),
        ("_extinction", PUBLISHED.where(~at(0.021), 0)),
    ],
)
def test_the_verdict_follows_the_data(name, wrong):
    assert CHECKS[name](runs()).verdict == Verdict.REPRODUCED
    assert CHECKS[name](runs(wrong)).verdict == Verdict.DIFFERS


@pytest.mark.parametrize("name", ["_cooperators", "_symmetry", "_broken_symmetry"])
def test_wide_errors_decide_nothing(name):
    assert CHECKS[name](runs(noise=0.1)).verdict == Verdict.UNDECIDED


def test_the_remark_and_the_figure_keep_the_two_updates_apart():
    data = runs(PUBLISHED + 0.02, noise=0)
    measured = CHECKS["_shared_sites"](data).measured
    assert "0.1200 ± 0.0000 with shared sites, and 0.0200 ± 0.0000 with" in measured
    figure = drawn({"kind": "hauert_szabo.cooperators", "title": ""}, data)
    for species in figure.axes[1].containers:
        np.testing.assert_allclose(species.lines[0].get_ydata(orig=False), 0.02)


@pytest.mark.slow
def test_the_lattice_agrees_with_the_authors_only_with_independent_sites():
    name, file = "hauert_szabo", CONFIG / "validation" / "hauert_szabo_2024.yaml"
    keys = reader.read(file).content["studies"][name]
    data = run_resolved(resolve(name, keys, (name,), CONFIG, True))
    assert CHECKS["_cooperators"](data).verdict != Verdict.DIFFERS
    swapped = data.assign_coords(sites=data.sites.values[::-1])
    assert CHECKS["_cooperators"](swapped).verdict == Verdict.DIFFERS
