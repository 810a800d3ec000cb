"""The netCDF4 library, set up for shared file systems."""

import os
from pathlib import Path
from typing import Literal

# HDF5's locks fail on some network file systems, and no file here is changed once it is visible.
os.environ.setdefault("HDF5_USE_FILE_LOCKING", "FALSE")

import netCDF4

Dataset = netCDF4.Dataset


def opened(path: Path | str, mode: Literal["r", "w"] = "r") -> Dataset:
    dataset = netCDF4.Dataset(path, mode, format="NETCDF4")
    dataset.set_auto_maskandscale(False)
    return dataset
