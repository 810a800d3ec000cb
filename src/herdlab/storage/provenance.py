"""The attributes that say how a dataset was made, and reading them back."""

import json
import platform
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import TYPE_CHECKING, Any

from herdlab.study.resolved import Study

if TYPE_CHECKING:
    import xarray as xr

FORMAT_VERSION = 1
_PACKAGES = ("herdlab", "numpy", "scipy", "numba", "netcdf4")


@cache
def _versions() -> str:
    packages = {name: metadata.version(name) for name in _PACKAGES}
    return json.dumps({"python": platform.python_version(), **packages})


def attributes(study: Study) -> dict[str, Any]:
    source = Path(study.model_file).read_text("utf-8", "replace") if study.model_file else ""
    return ({"model_source": source} if source else {}) | {
        "Conventions": "CF-1.8",
        "format_version": FORMAT_VERSION,
        "model": study.model_name,
        "study_name": study.name,
        "study": study.recipe_text,
        "seed": study.seed,
        "code_hash": study.code_hash,
        "versions": _versions(),
    }


def recipe(data: "xr.Dataset") -> dict[str, Any]:
    """The resolved study that made `data`."""
    return dict(json.loads(data.attrs["study"]))


def parameter(data: "xr.Dataset", name: str) -> "xr.DataArray":
    """A parameter of `data`, whether it was swept, listed in cases or fixed."""
    import xarray as xr

    return data[name] if name in data.coords else xr.DataArray(recipe(data)["parameters"][name])


def category(variable: "xr.DataArray", meaning: str) -> int:
    """The value that stands for `meaning` in a variable with CF flags."""
    return int(variable.flag_meanings.split().index(meaning))
