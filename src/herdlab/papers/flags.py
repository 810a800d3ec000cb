"""Reads categorical variables by the names of their values."""

import xarray as xr

from herdlab.storage.provenance import category


def is_one_of(variable: xr.DataArray, *meanings: str) -> xr.DataArray:
    return variable.isin([category(variable, meaning) for meaning in meanings])


def in_words(flag: xr.DataArray) -> str:
    """What a single value stands for."""
    return str(flag.flag_meanings.split()[int(flag)]).replace("_", " ")
