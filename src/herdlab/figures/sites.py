"""How the states of a lattice's sites are coloured and named."""

import math
from typing import NamedTuple

import xarray as xr
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from herdlab.figures import maps, style
from herdlab.lattice.categories import JOINT, SITE_STATES
from herdlab.storage.provenance import recipe

_LEGEND_COLUMNS = 4


class Layer(NamedTuple):
    """One picture of a lattice, with a colour for each state. Two typed species get one each."""

    species: str
    colours: list[str]
    key: dict[str, str]


def layers(data: xr.Dataset) -> list[Layer]:
    key = maps.category_colours(data["snapshot"])
    if not all(JOINT in state for state in key):
        return [Layer("", list(key.values()), key)]
    plays = list(zip(*(state.split(JOINT) for state in key), strict=True))
    every = list(dict.fromkeys(name for own in plays for name in own))
    found = []
    for species, own in zip(recipe(data)["payoffs"], plays, strict=True):
        places = sorted({every.index(name) for name in own})
        slots = maps.colour_slots(places, len(every))
        key = {every[place]: style.CYCLE[slot] for place, slot in zip(places, slots, strict=True)}
        found.append(Layer(style.plain(species), [key[name] for name in own], key))
    return found


def site_legend(figure: Figure, snapshot: xr.DataArray, one: str = "grouped") -> None:
    """`one` says what the digit 1 of a site's state stands for."""
    handles = maps.category_handles(snapshot, range(len(SITE_STATES)))
    title = f"Predator's digit, then prey's (1: {one})"
    figure.legend(handles=handles, title=title, loc="outside lower center", ncols=_LEGEND_COLUMNS)


def legend(figure: Figure, data: xr.Dataset) -> None:
    """Below the pictures. The figure grows to make room for it."""
    if tuple(data["snapshot"].flag_meanings.split()) == SITE_STATES:
        one = "grouped" if data.attrs["model"].startswith("group_hunting") else "strategy 1"
        site_legend(figure, data["snapshot"], one)
        return
    entries = [(each.species, *entry) for each in layers(data) for entry in each.key.items()]
    shared = len({name for _, name, _ in entries}) <= len(style.CYCLE)
    named = {
        f"{'' if shared else f'{species}: '}{style.plain(name.replace('_', ' '))}": colour
        for species, name, colour in entries
    }
    handles = [Patch(color=colour, label=label) for label, colour in named.items()]
    room = int(figure.get_figwidth() / (0.6 + 0.065 * max(map(len, named))))
    rows = math.ceil(len(handles) / max(room, 1))
    figure.legend(handles=handles, loc="outside lower center", ncols=math.ceil(len(handles) / rows))
    figure.set_figheight(figure.get_figheight() + 0.17 * (rows - 1))
