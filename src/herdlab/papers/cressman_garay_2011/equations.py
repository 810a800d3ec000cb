"""The paper's fitnesses for its power responses. They share no code with the model."""

import xarray as xr

from herdlab.storage.provenance import parameter

Array = xr.DataArray
_HALVINGS = 50


def _response(data: xr.Dataset, side: str) -> tuple[Array, Array, Array]:
    exponent = parameter(data, f"exponent_{side}").astype(float)
    exponent = xr.where(exponent.isnull(), parameter(data, "exponent_H"), exponent)
    return parameter(data, f"scale_{side}"), parameter(data, f"shift_{side}"), exponent


def catch(data: xr.Dataset, side: str, share: Array | float) -> Array:
    """f_H or f_S, when this share of the prey is of that type."""
    scale, shift, a = _response(data, side)
    return scale * ((share * parameter(data, "x") + shift) ** a - shift**a)


def lone_risk(data: xr.Dataset, side: str) -> Array:
    """F_H(0) or F_S(0)."""
    scale, shift, a = _response(data, side)
    return scale * a * shift ** (a - 1)


def herd_advantage(data: xr.Dataset, p: Array, s: Array) -> Array:
    """W_H - W_S."""
    r, x = parameter(data, "r"), parameter(data, "x")
    in_herd = (s + (1 - s) * r) * catch(data, "H", p) / (p * x)
    return (1 - s + s * r) * catch(data, "S", 1 - p) / ((1 - p) * x) - in_herd


def equal_catches(data: xr.Dataset) -> Array:
    """p* at equal costs, by bisection."""
    p = xr.DataArray(0.5)
    for halving in range(2, _HALVINGS):
        p = p + xr.where(catch(data, "H", p) < catch(data, "S", 1 - p), 1, -1) / 2**halving
    return p


def equation_9(data: xr.Dataset, p: Array) -> Array:
    r = parameter(data, "r")
    return p + r / (1 - r) * (2 * p - 1)
