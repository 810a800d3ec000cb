"""Time series, snapshots and animations of the built-in models."""

import io

import numpy as np
import pytest
from figure_shapes import computed
from PIL import Image, ImageColor

from herdlab.figures import style
from herdlab.figures.render import drawn, render
from herdlab.models import registry

LATTICES = {
    "model": "group_hunting.lattice",
    "parameters": {"alpha": 0.8, "beta": 0.45},
    "cases": [{"L": 12, "steps": 10}, {"L": 20, "steps": 30}],
    "outputs": {"snapshots": {"every": 10}},
    "figures": ["snapshots", "animation"],
}
OWN_KEYS = {"ode": {"equations": {"x": "1 - x/2"}, "parameters": {"x0": 1}}}
OVER_TIME = [
    (name, output.name, {parameter.name for parameter in entry.model.parameters})
    for name, entry in registry.built_in().items()
    for output in entry.model.outputs
    if any(variable.name == "time" for variable in output.variables)
    and "strategy" not in entry.model.labels
]


@pytest.mark.parametrize(
    ("model", "output", "parameters"), OVER_TIME, ids=[m[0] for m in OVER_TIME]
)
def test_each_point_is_drawn_against_its_own_times(model, output, parameters):
    lengths = {name: [20, 50] for name in ("steps", "t_end") if name in parameters}
    small = {"L": 8} if "L" in parameters else {}
    keys = {"model": model, "parameters": small, "sweep": lengths, "outputs": [output]}
    requests, data = computed(keys | OWN_KEYS.get(model, {}))
    (request,) = (request for request in requests if request["kind"] == "time_series")
    ax = drawn(request, data).axes[0]
    values = data[request["variables"][0]].squeeze()
    times = data.get("time_value", data["time"]).broadcast_like(values).squeeze()
    shown = np.array([line.get_xydata() for line in ax.lines], dtype=float)
    known = np.atleast_2d(values.notnull())
    np.testing.assert_allclose(shown[known].T, [np.atleast_2d(a)[known] for a in (times, values)])
    assert ax.get_xlabel().startswith("Time")


def test_snapshots_show_no_padding():
    (request, _), data = computed(LATTICES)
    axes = drawn(request, data).axes
    assert [ax.images[0].get_array().shape[0] for ax in axes] == [12] * 2 + [20] * 4
    np.testing.assert_array_equal(axes[1].images[0].get_array(), data.snapshot[0, 0, 1, :12, :12])
    assert axes[-1].get_title().endswith("t = 30 MCS")


def test_an_animation_has_a_frame_a_snapshot_in_the_colours_of_the_states():
    (_, request), data = computed(LATTICES | {"title": "$x_$"})
    film = Image.open(io.BytesIO(render(request, data)["gif"]))
    assert film.n_frames == 4
    film.seek(3)
    colours = {colour for _, colour in film.convert("RGB").getcolors()}
    states = data.snapshot.flag_meanings.split()
    assert {ImageColor.getrgb(style.PHASE_COLOURS[state]) for state in states} <= colours
