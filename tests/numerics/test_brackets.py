import numpy as np
import pytest

from herdlab.compiled import inner, kernel
from herdlab.numerics.brackets import root_scanner


@inner
def _cubic(x, roots):
    return (x - roots[0]) * (x - roots[1]) * (x - roots[2])


_scan = root_scanner(_cubic, 1e-15)


@kernel
def _scan_unit_interval(roots, found):
    return _scan(0.0, 1.0, 0.125, roots, found)


@pytest.mark.parametrize(
    ("roots", "room", "expected"),
    [
        ((0.1, 0.4, 0.9), 5, [0.1, 0.4, 0.9]),
        ((0.1, 0.4, 0.9), 2, [0.1, 0.4]),
        ((0.25, 0.5, 2.0), 5, [0.25, 0.5]),
        ((0.4, 0.4001, 2.0), 5, [0.4, 0.4001]),
        ((0.0, 1.0, 2.0), 5, []),
        ((0.3, 0.3, 0.3), 5, [0.3]),
    ],
    ids=["apart", "no room", "on samples", "within a cell", "at the ends", "triple"],
)
def test_scanner_finds_the_changes_of_sign(roots, room, expected):
    found = np.empty(room)
    count = _scan_unit_interval(roots, found)
    assert list(found[:count]) == pytest.approx(expected, abs=1e-10)
