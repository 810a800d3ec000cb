import io

import numpy as np
import pytest
from lattice_setups import on_path
from manual_pages import CHECKOUT
from PIL import Image, ImageColor

import herdlab
from herdlab.figures import style
from herdlab.figures.render import render
from herdlab.models.group_hunting.definition import GAME
from herdlab.models.matrix_game.game import MatrixGame
from herdlab.study.load import load
from herdlab.study.points import Points

TWO = {
    "payoffs": {"fox": [[1, 0], [0, "b"], [0.4, 0.4]], "hare": [[0, 1, 0.5], [1, 0, 0.5]]},
    "strategies": {"fox": ["stalk", "chase", "wait"], "hare": ["hide", "wait"]},
}
SERIES = {"time_series": {"every": 1}, "snapshots": {"every": 2}}


def study(**keys):
    keys["parameters"] = {"L": 10, "steps": 4} | keys.get("parameters", {})
    with on_path("general"):
        return herdlab.run_study({"model": "matrix_game.lattice"} | keys)


def test_lone_hunters_and_packs_of_the_example_have_the_papers_payoffs():
    for example in load([CHECKOUT / "config/examples/group_size.yaml"]).values():
        columns = Points(example).columns(np.array([0]))
        (ours,) = MatrixGame(example.typed).payoffs(columns, 1)
        (theirs,) = GAME.matrices({p.name: np.array([p.default]) for p in GAME.parameters})
        np.testing.assert_allclose([ours[0, ::2, :2], ours[1, :2, ::2]], theirs)


def test_each_species_has_a_panel_with_its_own_strategies():
    data = study(**TWO, parameters={"b": 1}, outputs=SERIES)
    axes = herdlab.plot(data, kind="time_series").axes
    for ax, (species, names) in zip(axes, TWO["strategies"].items(), strict=True):
        labels = [text.get_text() for text in ax.get_legend().get_texts()]
        assert (ax.get_title(), sorted(labels)) == (species, sorted(names))
        expected = data.share_t.sel(species=species, strategy=labels).squeeze().T
        np.testing.assert_array_equal([line.get_ydata() for line in ax.lines], expected)


def test_a_strategy_has_one_colour_in_the_pictures_of_both_species():
    data = study(**TWO, parameters={"b": 1}, outputs={"snapshots": {"times": [0]}})
    figure = herdlab.plot(data, kind="snapshots")
    key = {patch.get_label(): patch.get_facecolor() for patch in figure.legends[0].legend_handles}
    assert list(key) == ["stalk", "chase", "wait", "hide"]
    states = np.array(data.snapshot.flag_meanings.split())[data.snapshot.values.ravel()]
    for species, ax in enumerate(figure.axes):
        (image,) = ax.images
        expected = [key[state.split("+")[species]] for state in states]
        np.testing.assert_array_equal(image.to_rgba(image.get_array()).reshape(-1, 4), expected)


def test_an_animation_of_eight_strategies_has_eight_colours():
    data = study(payoffs=np.eye(8), outputs=SERIES)
    film = Image.open(io.BytesIO(render({"kind": "animation", "title": ""}, data)["gif"]))
    assert film.n_frames == 3
    colours = {colour for _, colour in film.convert("RGB").getcolors()}
    assert set(map(ImageColor.getrgb, style.CYCLE)) <= colours


@pytest.mark.parametrize(
    ("neighbourhood", "shown"), [("ring", np.s_[:, 0]), ("cubic", np.s_[0, :10])]
)
def test_a_ring_is_drawn_against_time_and_a_cube_by_its_first_layer(neighbourhood, shown):
    data = study(payoffs=np.eye(3), parameters={"neighbourhood": neighbourhood}, outputs=SERIES)
    picture = herdlab.plot(data, kind="snapshots").axes[0].images[0].get_array()
    np.testing.assert_array_equal(picture, data.snapshot.values[0][shown])


def test_runs_from_a_single_player_are_drawn_with_their_intervals():
    parameters = {"start": "single", "L": 3, "steps": 1000, "rule": "fermi", "temperature": 5}
    data = study(
        payoffs=[[1, 0], ["b", 0]], parameters=parameters, sweep={"b": [0, 2]}, replicates=99
    )
    (ax,) = herdlab.plot(data).axes
    bars = np.array(ax.containers[0].lines[2][0].get_segments())[..., 1]
    np.testing.assert_allclose(
        bars.T, [data.fixation_probability_low, data.fixation_probability_high]
    )
