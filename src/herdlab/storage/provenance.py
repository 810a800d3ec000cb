"""The attributes that say how a dataset was made, and reading them back."""

import json
import platform
from collections.abc import Iterable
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


def attributes(study: Study, code_hashes: Iterable[str]) -> dict[str, Any]:
    """`code_hashes` are those of the code that computed the points, which may be of any age."""
    source = Path(study.model_file).read_text("utf-8", "replace") if study.model_file else ""
    # So that the default figure can be drawn where a user's model is not at hand.
    plotted = "" if study.version else " ".join(study.model.plotted)
    optional = {"model_source": source, "model_version": study.version, "plotted": plotted}
    if constant := {n: c.values.item() for n, c in study.arrays.items() if not c.dims}:
        optional["derived"] = json.dumps(constant)
    # A piece without a hash is filed under it.
    hashes = sorted({code_hash or study.edition for code_hash in code_hashes})
    return {name: value for name, value in optional.items() if value} | {
        "format_version": FORMAT_VERSION,
        "model": study.model_name,
        "study_name": study.name,
        "study": study.recipe_text,
        "seed": study.seed,
        "code_hash": " ".join(hashes),
        "versions": _versions(),
    }


def recipe(data: "xr.Dataset") -> dict[str, Any]:
    """The resolved study that made `data`."""
    return dict(json.loads(data.attrs["study"]))


def fixed(data: "xr.Dataset") -> dict[str, Any]:
    """The parameters that are the same at every point, with expressions worked out."""
    given = recipe(data)["parameters"] | json.loads(data.attrs.get("derived", "{}"))
    return {name: value for name, value in given.items() if name not in data.coords}


def parameter(data: "xr.Dataset", name: str) -> "xr.DataArray":
    """A parameter of `data`, whether it varies or is fixed."""
    import xarray as xr

    return data[name] if name in data.coords else xr.DataArray(fixed(data)[name])


def category(variable: "xr.DataArray", meaning: str) -> int:
    """The value that stands for `meaning` in a variable with CF flags."""
    return int(variable.flag_meanings.split().index(meaning))
