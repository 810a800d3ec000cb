"""The authors' values, and each run's difference from them."""

import xarray as xr

# By cost r, the shares of cooperators in the more and in the less cooperative species. They are
# the authors' means over 100,000 MCS at L = 1000 (github.com/evoludolab/IBS-MSPD, ch2layer.dat).
# Where the two species are alike, their mean is given for both.
_COOPERATORS = {
    0.0016: (0.8371, 0.1983),
    0.005: (0.5127, 0.5127),
    0.008: (0.4464, 0.4464),
    0.012: (0.3596, 0.3596),
    0.015: (0.2935, 0.2935),
    0.018: (0.2209, 0.2209),
    0.021: (0.1269, 0.1269),
    0.024: (0.0, 0.0),
}
PUBLISHED = xr.DataArray(
    list(_COOPERATORS.values()), {"r": list(_COOPERATORS), "species": ["x", "y"]}
)
# Half of the last digit above.
ROUNDING = 5e-5


def shares(data: xr.Dataset, sites: str = "independent") -> xr.DataArray:
    return data[["x", "y"]].sel(sites=sites, drop=True).to_dataarray("species")


def differences(data: xr.Dataset) -> xr.DataArray:
    """At those costs of `data` for which there is a published value."""
    return shares(data) - PUBLISHED
