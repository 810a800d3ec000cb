"""Each variant of a fast path is another kernel to compile, so options are tested in bundles."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from lattice_setups import engine_history, on_path, random_setup, reference_history

from herdlab.definition import Monitor
from herdlab.lattice import paths
from herdlab.lattice.options import NEIGHBOURHOODS, RULES
from herdlab.lattice.run import run

HUBS = {"edges": np.array(nx.barabasi_albert_graph(40, 2, seed=1).edges), "L": 40}
NOISE = {"mutation": [0.02, 0, 1], "mobility": [0.2, 0.2, 0]}
OPTIONS = {"copier": "either", "sites": "independent", "rewiring": 0.3, "patch_share": 0.4} | NOISE
slow = pytest.mark.slow


def assert_equals_reference(setup, path):
    expected = reference_history(setup)
    with on_path(path):
        np.testing.assert_array_equal(engine_history(setup), expected)
        # Without snapshots, a call of the kernel runs many steps.
        record = run(setup, {}, Monitor())
    last = expected[:, -1].reshape(setup.lanes, -1).astype(np.uint8)
    np.testing.assert_array_equal(record.counts, record.census.of(last))
    return expected


@settings(max_examples=250, deadline=None, derandomize=True)
@given(
    strategies=st.lists(st.sampled_from([2, 2, 3, 8]), min_size=1, max_size=2).map(tuple),
    place=st.sampled_from([HUBS, *({"neighbourhood": n, "L": 4} for n in NEIGHBOURHOODS)]),
    rule=st.sampled_from(RULES),
    update=st.sampled_from(["random_sequential", "synchronous"]),
    opponents=st.sampled_from(["neighbours", "neighbours_and_self"]),
    score=st.sampled_from(["summed", "averaged"]),
    mutation=st.sampled_from([0, 0.05]),
    turns=st.booleans(),
    whole=st.booleans(),
    seed=st.integers(0, 1000),
)
def test_the_general_kernel_with_any_options(place, turns, **options):
    rule, sequential = options["rule"], options["update"] == "random_sequential"
    assume(sequential or rule != "birth_death")
    assume(place.get("neighbourhood") != "well_mixed" or rule in ("proportional", "fermi", "logit"))
    if turns and sequential and len(options["strategies"]) == 2:
        options["sites"] = "independent"
    assert_equals_reference(random_setup(steps=3, **place, **options), "general")


@pytest.mark.parametrize("rule", ["proportional", "fermi", "imitate_best"])
@pytest.mark.parametrize("neighbourhood", ["von_neumann", "moore", "well_mixed"])
def test_the_general_kernel_with_the_options_of_bimatrix(rule, neighbourhood):
    options = OPTIONS | {"rule": rule, "neighbourhood": neighbourhood}
    if neighbourhood == "well_mixed":
        options |= {"rewiring": 0, "rule": rule.replace("imitate_best", "fermi")}
    elif rule == "imitate_best":
        options["copier"] = "focal"
    assert_equals_reference(random_setup((2, 2), **options), "general")


def bundle(path, strategies, *variations, marks=(), **options):
    """The variations share a kernel."""
    name = "-".join(map(str, [path, *strategies, *options]))
    return pytest.param(path, strategies, options, variations or [{}], marks=marks, id=name)


FERMI, ALONE = {"rule": "fermi"}, {"opponents": "neighbours"}
LINKED = [{"neighbourhood": name} for name in list(NEIGHBOURHOODS)[3:]]
BUNDLES = [
    bundle("codes", (2,), {}, FERMI | ALONE, {"rule": "logit"}, {"rule": "logit"} | ALONE, L=17),
    bundle("codes", (3,), FERMI, ALONE | {"score": "averaged"}),
    bundle("codes", (2, 2), {}, FERMI | ALONE, {"rule": "logit"}, {"patch_share": 0.5}, L=17),
    bundle("codes", (3, 2), {}, FERMI),
    bundle("codes", (2, 2), {}, FERMI, marks=slow, **OPTIONS),
    bundle("codes", (3,), *LINKED, marks=slow, mutation=0.02, **FERMI, **ALONE),
    bundle("sums", (2,), HUBS, HUBS | FERMI, HUBS | ALONE),
    bundle("sums", (8,), FERMI, {"whole": True}, *LINKED),
    bundle("sums", (4, 3), {}, HUBS | FERMI | ALONE, marks=slow, mutation=0.02, score="averaged"),
    bundle(64, (2,), FERMI, L=17),
    bundle(16, (2,), {}, {"score": "averaged"}, marks=slow, mutation=[0, 0.02], **ALONE),
    bundle(16, (2, 2), *LINKED[2:4], marks=slow, **FERMI, **ALONE),
    bundle(16, (2,), LINKED[1], LINKED[4] | {"degree": 3}, marks=slow, **FERMI, **ALONE),
    bundle(16, (2,), {"whole": True}, marks=slow, rule="imitate_best", **ALONE),
]


@pytest.mark.parametrize(("path", "strategies", "options", "variations"), BUNDLES)
def test_the_fast_paths(path, strategies, options, variations):
    in_lanes = isinstance(path, int)
    for variation in variations:
        lanes = path - 1 if in_lanes else 4
        setup = random_setup(strategies, lanes, one_seed=in_lanes, **options, **variation)
        assert getattr(paths.job_of(setup), f"fits_{'lanes' if in_lanes else path}")
        history = assert_equals_reference(setup, path)
        assert (history[:, 0] != history[:, -1]).any()


@pytest.mark.parametrize("path", ["codes", 64])
@pytest.mark.parametrize(("L", "paired"), [(256, True), (257, False)])
def test_on_either_side_of_the_size_at_which_attempts_stop_sharing_draws(path, L, paired):
    setup = random_setup((2,), 2, one_seed=True, L=L, steps=1, **FERMI)
    assert setup.paired == paired
    assert_equals_reference(setup, path)
