"""A study's variables, made ready to draw."""

import textwrap
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from herdlab.figures import facets, style
from herdlab.figures.replicates import commonest, mean_and_error


@dataclass(frozen=True)
class Quantity:
    """A variable without its replicates.

    `own_dims` are labelled dimensions of the variable itself, such as `site_state`. Once they are
    split, `part` names the labels that are left. `error` is a standard error, or runs along `side`
    to the lower and the upper end of an interval.
    """

    values: xr.DataArray
    error: xr.DataArray
    own_dims: tuple[str, ...] = ()
    part: str = ""

    @property
    def categorical(self) -> bool:
        return "flag_meanings" in self.values.attrs

    @property
    def meanings(self) -> list[str]:
        return [style.plain(word.replace("_", " ")) for word in self.values.flag_meanings.split()]

    @property
    def logarithmic(self) -> bool:
        """True of times and sizes that span decades, and never of shares."""
        low, high = float(self.values.min()), float(self.values.max())
        return not self.categorical and low >= 1 and high >= 100 * low

    def label(self, width: int) -> str:
        """Without a symbol the meaning stands alone, since the name would only repeat it."""
        attributes = self.values.attrs
        if "symbol" in attributes or not (meaning := attributes["long_name"]):
            return style.axis_label(self.values, width)
        units = "" if attributes["units"] == "1" else f" ({attributes['units']})"
        return style.plain(textwrap.fill(meaning[0].upper() + meaning[1:] + units, width))

    def heading(self, data: xr.Dataset, place: dict[str, int]) -> str:
        parts = (self.part, facets.place_label(data, place))
        return facets.wrapped(", ".join(part for part in parts if part), 34)

    def labels(self) -> list[int]:
        """Along its first own dimension. A species has no value at the other's strategies."""
        dim = self.own_dims[0]
        known = self.values.notnull().any([other for other in self.values.dims if other != dim])
        lacking = dim == "strategy" and bool(known.any())
        return [index for index in range(len(known)) if known[index] or not lacking]

    def split(self, data: xr.Dataset, keep: int = 0) -> list["Quantity"]:
        """One quantity for each label of its own dimensions, but for the last `keep` of them."""
        if len(self.own_dims) <= keep:
            return [self]
        dim, parts = self.own_dims[0], []
        for index in self.labels():
            name = facets.tick_label(data, dim, index)
            # A typed name speaks for itself, but a lone letter or digits do not.
            if dim not in ("species", "strategy") or len(name) < 2 or name.isdigit():
                name = f"{dim.replace('_', ' ')} {name}"
            values, error = (each.isel({dim: index}) for each in (self.values, self.error))
            part = f"{self.part}, {name}".removeprefix(", ")
            parts += Quantity(values, error, self.own_dims[1:], part).split(data, keep)
        return parts


def quantity(data: xr.Dataset, name: str) -> Quantity:
    variable = data[name]
    if variable.dtype == bool and variable.sizes.get("replicate", 1) == 1:
        flags = {"flag_values": np.arange(2), "flag_meanings": "false true"}
        variable = variable.astype("i1").assign_attrs(variable.attrs | flags)
    if "flag_meanings" in variable.attrs:
        values = commonest(variable)
        error = xr.full_like(values, np.nan, dtype=float)
    else:
        values, error = mean_and_error(variable.where(np.isfinite(variable)))
    if f"{name}_low" in data and f"{name}_high" in data:
        error = xr.concat([values - data[f"{name}_low"], data[f"{name}_high"] - values], "side")
    own = [str(dim) for dim in values.dims if dim not in (*facets.swept(data), "time")]
    return Quantity(values.rename(name), error, tuple(own))


def replicate_note(data: xr.Dataset, quantities: Iterable[Quantity], average: str) -> str:
    """`average` names what is shown of a number, such as "Mean"."""
    if (count := data.sizes.get("replicate", 1)) == 1:
        return ""
    shown, names = {}, []
    for each in quantities:
        variable = data[each.values.name]
        if "replicate" not in variable.dims:
            shown[2] = "share and 95% interval" if "error" in average else "share"
            continue
        shown[int(each.categorical)] = "commonest class" if each.categorical else average
        if not each.categorical and np.any(variable.count("replicate") % count):
            names.append(str(variable.name))
    note = f"{', or '.join(shown[key] for key in sorted(shown))}{',' * (len(shown) > 1)}"
    gaps = f" Those without a value of {', '.join(dict.fromkeys(names))} are left out."
    return f"{note.capitalize()} of {count} replicates.{gaps if names else ''}"


def say_if_empty(ax: Axes, values: xr.DataArray) -> None:
    if (values < 0 if "flag_meanings" in values.attrs else values.isnull()).all():
        ax.text(0.5, 0.5, "no value at any point", ha="center", transform=ax.transAxes)
