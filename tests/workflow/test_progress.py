"""The lines that a long run prints, on a clock of the test's own."""

from types import SimpleNamespace

import pytest

from herdlab import progress


@pytest.mark.parametrize(
    ("seconds", "text"), [(0.2, "1 s"), (119, "119 s"), (150, "2.5 min"), (7 * 86400, "7.0 days")]
)
def test_durations(seconds, text):
    assert progress.duration(seconds) == text


def test_the_time_left_ignores_a_slow_start_and_drawing_shows_life(monkeypatch, capsys):
    shares = [0, 0.001, 0.016, 0.25, 0.5, 1, 1, 1]
    counts = iter(["3 of 9", "3 of 9", "8 of 9"])
    clock = SimpleNamespace(now=0.0)

    def wait(seconds):
        clock.now += seconds
        return not shares

    monkeypatch.setattr(progress, "time", SimpleNamespace(monotonic=lambda: clock.now))
    watcher = progress.Progress(lambda: shares.pop(0), lambda: next(counts))
    monkeypatch.setattr(watcher._stopped, "wait", wait)
    with watcher:
        pass
    assert capsys.readouterr().err.replace("herdlab: ", "").splitlines() == [
        "starting",
        "25% simulated, about 16 s left",
        "50% simulated, about 10 s left",
        "3 of 9",
        "8 of 9",
    ]
