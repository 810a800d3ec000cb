"""The figures of samples, long tables and sensitivity indices show the data's own numbers."""

import numpy as np
import pandas as pd
import pytest
import walk_model
from echo_model import STUDY

from herdlab import StudyError, plot, run_study
from herdlab.study.resolve import resolve

CUBE = {name: {"start": -3, "stop": 3} for name in ("x1", "x2", "x3")}
SENSITIVITY = STUDY | {"sample": {"method": "sensitivity", "size": 128, "ranges": CUBE}}


def texts(figure):
    return " ".join(text.get_text() for text in figure.findobj(lambda a: hasattr(a, "get_text")))


def test_a_study_gets_the_figures_that_suit_its_design(tmp_path):
    def kinds(keys):
        return [figure["kind"] for figure in resolve("a", keys, (), tmp_path).figures]

    assert kinds(SENSITIVITY) == ["sensitivity", "scatter"]
    assert kinds(STUDY | {"sample": {"size": 4, "ranges": CUBE}}) == ["scatter"]
    assert kinds(STUDY | {"cases": pd.DataFrame({"R": range(101)})}) == ["scatter"]
    assert kinds(STUDY | {"cases": pd.DataFrame({"R": range(100)})}) == ["auto"]
    for kind in ("scatter", "sensitivity"):
        with pytest.raises(StudyError, match=r"needs .*'sample'"):
            kinds(STUDY | {"figures": [kind]})


def test_bars_are_the_indices_in_falling_order_and_failures_are_counted():
    data = run_study(SENSITIVITY | {"parameters": {"fails_above": 2.9}})
    figure = plot(data)
    ax = figure.axes[0]
    ordered = data.sortby(-data.f_total_order)
    widths = [bar.get_width() for bar in ax.patches]
    np.testing.assert_array_equal(widths, [*ordered.f_first_order, *ordered.f_total_order])
    ends = np.array(ax.collections[1].get_segments())[:, :, 0].T
    np.testing.assert_array_equal(ends, [ordered.f_total_order_low, ordered.f_total_order_high])
    assert [label.get_text()[-2:] for label in ax.get_yticklabels()] == list(ordered.factor.values)
    assert f"{int(data.f_failed)} points" in texts(figure) and "does not vary" in texts(figure)
    assert len(plot(data.sel(factor="x1"), variables="f").axes[0].patches) == 2
    assert f"{int(data.f_failed)} of f" in texts(plot(data, variables="f", x="x3"))


def test_dots_are_the_points():
    data = run_study(STUDY | {"sample": {"size": 64, "ranges": CUBE}})
    for ax, name in zip(plot(data, variables="f").axes, CUBE, strict=True):
        drawn = ax.collections[0].get_offsets().tolist()
        assert sorted(drawn) == sorted(np.column_stack([data[name], data.f]).tolist())
    dots = plot(data, variables="f", x="x3", y="x1").axes[0].collections[0]
    drawn = np.column_stack([dots.get_offsets(), dots.get_array()]).tolist()
    assert sorted(drawn) == sorted(np.column_stack([data.x3, data.x1, data.f]).tolist())


def test_any_mix_of_dimensions_is_drawn():
    ranges = {"drift": {"start": 0, "stop": 1}}
    keys = {"model": "walk", "model_file": walk_model.__file__, "replicates": 2}
    keys |= {"cases": [{"steps": 2}, {"steps": 3}], "sweep": {"cost": [0.001, 0.002]}}
    data = run_study(keys | {"sample": {"method": "sensitivity", "size": 4, "ranges": ranges}})
    assert len(plot(data).axes) == 4
    assert len(plot(data, kind="scatter").axes[0].collections) == 4
    assert len(plot(data.isel(case=0, replicate=0, sample=[2, 5]), kind="scatter").axes) == 3
    assert plot(data.isel(sample=1), variables="end").axes[0].lines
    curves = plot(data.isel(case=0), kind="curves", variables="end", x="cost", hue="sample")
    assert "drift = 0." in texts(curves)


def test_bands_are_the_shares_of_each_phase():
    ranges = {"alpha": {"start": 0.4, "stop": 1}, "beta": {"start": 0, "stop": 1}}
    keys = {"model": "group_hunting.mean_field", "sample": {"size": 64, "ranges": ranges}}
    data = run_study(keys)
    bands = [band.get_data() for band in plot(data, variables="phase", x="beta").axes[0].patches]
    phases = data.phase.sortby("beta").values.reshape(4, 16)
    for flag, band in enumerate(bands):
        np.testing.assert_allclose(band.values - band.baseline, (phases == flag).mean(axis=1))
