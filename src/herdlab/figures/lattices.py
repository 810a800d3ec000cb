"""Pictures of lattices: still, or as an animation."""

import io
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from PIL import Image, ImageColor

from herdlab.figures import facets, maps, sites, style
from herdlab.figures.sites import site_legend

__all__ = ["animation", "draw_lattice", "site_legend", "snapshots"]

_MOST_ROWS = _MOST_TIMES = 6
_MOST_FRAMES = 300
_FRAME_MILLISECONDS = 80
# A point of the sweep, and what is shown of it.
_Panel = tuple[dict[str, int], sites.Layer]


def _cropped(frame: Any) -> Any:
    """Without its padding. Of a cube, whose layers lie below each other, the first."""
    side = max(int((frame[0] >= 0).sum()), 1)
    return np.ma.masked_less(frame[: max(int((frame[:side, 0] >= 0).sum()), 1), :side], 0)


def _painted(ax: Axes, picture: Any, colours: list[str], **look: Any) -> Any:
    look |= {"cmap": ListedColormap(colours), "vmin": -0.5, "vmax": len(colours) - 0.5}
    return ax.imshow(picture, interpolation="nearest", **look)


def draw_lattice(ax: Axes, snapshot: xr.DataArray, colours: list[str] | None = None) -> Any:
    """A ring or a graph is one row, which is drawn as a band."""
    ax.set(xticks=[], yticks=[])
    ax.spines[:].set_visible(False)
    picture = _cropped(snapshot.values)
    aspect = picture.shape[1] / 4 if len(picture) == 1 else 1
    colours = colours or list(maps.category_colours(snapshot).values())
    return _painted(ax, picture, colours, aspect=aspect)


def _first_replicate(data: xr.Dataset, name: str, place: dict[str, int]) -> xr.DataArray:
    return data[name].isel(place | {"replicate": 0}, missing_dims="ignore")


def _frames(data: xr.Dataset, place: dict[str, int]) -> xr.DataArray:
    """Without the padding of a run that is shorter than the others."""
    frames = _first_replicate(data, "snapshot", place)
    name = "snapshot_time_value"
    if name in data:
        return frames[: int(_first_replicate(data, name, place).count())]
    count = len(frames)
    while count > 1 and frames[count - 1, 0, 0] < 0:
        count -= 1
    return frames[:count]


def _times(data: xr.Dataset, place: dict[str, int]) -> Any:
    name = "snapshot_time_value" if "snapshot_time_value" in data else "snapshot_time"
    return _first_replicate(data, name, place).values


def _where(data: xr.Dataset, place: dict[str, int], layer: sites.Layer, width: int) -> str:
    parts = (layer.species, facets.place_label(data, place))
    return facets.wrapped(", ".join(part for part in parts if part), width)


def _title(data: xr.Dataset, panel: _Panel, frame: int, width: int) -> str:
    # Plain text, which an animation draws several times faster than mathematics.
    return f"{_where(data, *panel, width)}\nt = {_times(data, panel[0])[frame]:,.0f} MCS".strip()


def _panels(data: xr.Dataset, most: int) -> list[_Panel]:
    layers = sites.layers(data)
    places = facets.places(data, facets.swept(data), most // len(layers))
    return [(place, layer) for place in places for layer in layers]


def snapshots(data: xr.Dataset) -> Figure:
    """The first replicate: a row a point and a column a time, or a grid if there is one time."""
    times = min(data.sizes["snapshot_time"], _MOST_TIMES)
    if data.sizes["row"] == 1 and times > 1:
        return _histories(data)
    panels = _panels(data, _MOST_ROWS if times > 1 else 12)
    if times > 1:
        figure, axes = style.panels(len(panels), times, (2.0, 2.4))
    else:
        figure, axes = facets.grid(len(panels), [{}], (2.3, 2.8 if data.sizes["row"] > 1 else 1.3))
    figure.set_size_inches(max(figure.get_figwidth(), 3.4), figure.get_figheight() + 0.6)
    for panel, row in zip(panels, axes, strict=True):
        frames = _frames(data, panel[0])
        chosen = facets.evenly(len(frames), times)
        for ax in row[len(chosen) :]:
            ax.remove()
        for frame, ax in zip(chosen, row, strict=False):
            draw_lattice(ax, frames[frame], panel[1].colours)
            ax.set_title(_title(data, panel, frame, 26))
    _legend(figure, data, panels)
    return figure


def _histories(data: xr.Dataset) -> Figure:
    """The sites of a ring or a graph across, and the snapshots downwards."""
    panels = _panels(data, 12)
    figure, axes = facets.grid(len(panels), [{}], (3.4, 3.0))
    figure.set_figheight(figure.get_figheight() + 0.6)
    for (place, layer), (ax,) in zip(panels, axes, strict=True):
        picture = np.concatenate([_cropped(frame) for frame in _frames(data, place).values])
        _painted(ax, picture, layer.colours, aspect="auto")
        ticks, times = facets.evenly(len(picture), 5), _times(data, place)
        ax.set_yticks(ticks, [f"{times[tick]:,.0f}" for tick in ticks])
        ax.xaxis.set_major_locator(MaxNLocator(5, integer=True))
        ax.set(xlabel="Site", ylabel="Time, $t$ (MCS)", title=_where(data, place, layer, 34))
    _legend(figure, data, panels)
    return figure


def _legend(figure: Figure, data: xr.Dataset, panels: list[_Panel]) -> None:
    """It also says what is left out, since a footnote would lie on top of it."""
    sites.legend(figure, data)
    shown = len(panels) // len(sites.layers(data))
    count = data.sizes.get("replicate", 1)
    note = facets.omissions(data, facets.swept(data), shown)
    note += f"The first of {count} replicates." if count > 1 else ""
    title = figure.legends[0].get_title()
    title.set(text=f"{note}\n{title.get_text()}".strip(), multialignment="center")


def animation(data: xr.Dataset, title: str) -> bytes:
    """A GIF of the first replicate, for up to four points side by side."""
    panels = _panels(data, 4)
    figure, (axes,) = style.panels(1, len(panels), (3.8, 4.8 if data.sizes["row"] > 1 else 2.2))
    if title:
        facets.headline(figure, title)
    _legend(figure, data, panels)
    runs = [_frames(data, place) for place, _ in panels]
    images = [
        draw_lattice(ax, run[0], layer.colours)
        for run, ax, (_, layer) in zip(runs, axes, panels, strict=True)
    ]
    canvas, palette = FigureCanvasAgg(figure), _palette(data)
    pictures: list[Image.Image] = []
    for step in facets.evenly(max(map(len, runs)), _MOST_FRAMES):
        for panel, run, ax, image in zip(panels, runs, axes, images, strict=True):
            frame = min(step, len(run) - 1)
            image.set_data(_cropped(run[frame].values))
            ax.set_title(_title(data, panel, frame, 44))
        canvas.draw()
        figure.set_layout_engine("none")
        picture = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
        pictures.append(picture.quantize(palette=palette, dither=Image.Dither.NONE))
    first, *rest = pictures
    buffer = io.BytesIO()
    first.save(
        buffer, "GIF", save_all=True, append_images=rest, duration=_FRAME_MILLISECONDS, loop=0
    )
    return buffer.getvalue()


def _palette(data: xr.Dataset) -> Image.Image:
    """The sites' exact colours in every frame, and greys for the text."""
    used = dict.fromkeys(colour for layer in sites.layers(data) for colour in layer.colours)
    greys = ((level,) * 3 for level in range(0, 256, 51))
    palette = Image.new("P", (1, 1))
    palette.putpalette(
        [channel for colour in (*map(ImageColor.getrgb, used), *greys) for channel in colour]
    )
    return palette
