import herdlab


def test_a_colour_bars_label_keeps_clear_of_the_next_panel():
    sweep = {"false_rate": [0, 0.1, 0.2], "h": [1, 1.5, 2]}
    figure = herdlab.plot(herdlab.run_study({"model": "false_attacks", "sweep": sweep}), kind="map")
    figure.draw_without_rendering()
    left, right = figure.axes[:2]
    (bar,) = left.child_axes
    gap = right.yaxis.label.get_window_extent().x0 - bar.yaxis.label.get_window_extent().x1
    assert gap > 0.3 * figure.dpi
