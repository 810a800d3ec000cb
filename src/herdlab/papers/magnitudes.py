"""Writes very small numbers for the report."""

import math


def magnitude(value: float) -> str:
    """To one figure, as TeX between dollar signs."""
    if value == 0 or not math.isfinite(value):
        return f"{value:g}"
    digit, exponent = f"{value:.0e}".split("e")
    factor = "" if digit == "1" else rf"{digit} \times "
    return f"${factor}10^{{{int(exponent)}}}$"
