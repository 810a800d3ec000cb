from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from herdlab import run_study
from herdlab.spacing import evenly


@settings(derandomize=True, deadline=None, database=None)
@given(st.integers(-999, 999), st.integers(-99, 99), st.integers(-40, 40), st.integers(2, 50))
def test_values_are_the_decimals_that_one_would_type(first, step, power, count):
    typed = [float(Decimal(first + i * step).scaleb(power)) for i in range(count)]
    assert evenly(typed[0], typed[-1], count).tolist() == typed


def test_each_pair_of_ends_gets_a_row():
    rows = evenly(0, [[0.3, 1 / 3], [np.inf, 0.3]], 4)
    assert rows[0, 0].tolist() == rows[1, 1].tolist() == [0, 0.1, 0.2, 0.3]
    assert rows[0, 1, -1] == 1 / 3
    assert np.isnan(rows[1, 0]).all()


_TIMES = {"trajectory": {"t_end": 10, "samples": 101}}


@pytest.mark.parametrize(
    ("model", "parameters", "outputs", "coordinates"),
    [
        ("bimatrix.mean_field", {}, _TIMES, ["time"]),
        ("herd_choice", {}, _TIMES | {"flow": {"samples": 11}}, ["time", "grid_p", "grid_s"]),
        ("herd_choice", {"x": 3}, {"risks": {"samples": 31}}, ["density"]),
        ("herd_defence.one_prey", {"t_end": 10}, {"trajectory": {"samples": 101}}, ["time"]),
    ],
)
def test_the_coordinates_of_outputs_are_exact(model, parameters, outputs, coordinates):
    data = run_study({"model": model, "parameters": parameters, "outputs": outputs})
    for name in coordinates:
        assert data[name].values.tolist() == [i / 10 for i in range(data.sizes[name])]
