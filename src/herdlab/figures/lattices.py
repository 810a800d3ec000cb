"""Pictures of lattices: still, or as an animation."""

import io
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from PIL import Image, ImageColor

from herdlab.figures import facets, maps, style

_MOST_ROWS = _MOST_TIMES = 6
_MOST_FRAMES = 300
_FRAME_MILLISECONDS = 80


def _cropped(frame: Any) -> Any:
    side = max(int((frame[0] >= 0).sum()), 1)
    return np.ma.masked_less(frame[:side, :side], 0)


def draw_lattice(ax: Axes, snapshot: xr.DataArray) -> Any:
    colours = ListedColormap(list(maps.category_colours(snapshot).values()))
    ax.set(xticks=[], yticks=[])
    ax.spines[:].set_visible(False)
    picture = _cropped(snapshot.values)
    return ax.imshow(picture, cmap=colours, vmin=-0.5, vmax=3.5, interpolation="nearest")


def site_legend(figure: Figure, snapshot: xr.DataArray, one: str = "grouped") -> None:
    """`one` says what the digit 1 of a site's state stands for."""
    handles = maps.category_handles(snapshot, range(4))
    title = f"Predator's digit, then prey's (1: {one})"
    figure.legend(handles=handles, title=title, loc="outside lower center", ncols=4)


def _legend(figure: Figure, data: xr.Dataset) -> None:
    one = "grouped" if data.attrs["model"].startswith("group_hunting") else "strategy 1"
    site_legend(figure, data["snapshot"], one)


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


def _title(data: xr.Dataset, place: dict[str, int], frame: int, width: int) -> str:
    name = "snapshot_time_value" if "snapshot_time_value" in data else "snapshot_time"
    time = float(_first_replicate(data, name, place)[frame])
    where = facets.wrapped(facets.place_label(data, place), width)
    # Plain text, which an animation draws several times faster than mathematics.
    return f"{where}\nt = {time:,.0f} MCS".strip()


def snapshots(data: xr.Dataset) -> Figure:
    """The first replicate: a row a point and a column a time, or a grid if there is one time."""
    times, dims = min(data.sizes["snapshot_time"], _MOST_TIMES), facets.swept(data)
    places = facets.places(data, dims, _MOST_ROWS if times > 1 else 12)
    if times > 1:
        figure, axes = style.panels(len(places), times, (2.0, 2.4))
    else:
        figure, axes = facets.grid(len(places), [{}], (2.3, 2.8))
    figure.set_size_inches(max(figure.get_figwidth(), 3.4), figure.get_figheight() + 0.6)
    for place, row in zip(places, axes, strict=True):
        frames = _frames(data, place)
        chosen = facets.evenly(len(frames), times)
        for ax in row[len(chosen) :]:
            ax.remove()
        for frame, ax in zip(chosen, row, strict=False):
            draw_lattice(ax, frames[frame])
            ax.set_title(_title(data, place, frame, 26))
    _legend(figure, data)
    _say_what_is_left_out(figure, data, len(places))
    return figure


def _say_what_is_left_out(figure: Figure, data: xr.Dataset, shown: int) -> None:
    """In the legend, since a footnote would lie on top of it."""
    count = data.sizes.get("replicate", 1)
    note = facets.omissions(data, facets.swept(data), shown)
    note += f"The first of {count} replicates." if count > 1 else ""
    title = figure.legends[0].get_title()
    title.set(text=f"{note}\n{title.get_text()}".strip(), multialignment="center")


def animation(data: xr.Dataset, title: str) -> bytes:
    """A GIF of the first replicate, for up to four points side by side."""
    places = facets.places(data, facets.swept(data), 4)
    figure, axes = style.panels(1, len(places), (3.8, 4.8))
    if title:
        facets.headline(figure, title)
    _legend(figure, data)
    _say_what_is_left_out(figure, data, len(places))
    runs = [_frames(data, place) for place in places]
    images = [draw_lattice(ax, run[0]) for run, ax in zip(runs, axes[0], strict=True)]
    canvas = FigureCanvasAgg(figure)
    pictures: list[Image.Image] = []
    for step in facets.evenly(max(map(len, runs)), _MOST_FRAMES):
        for place, run, ax, image in zip(places, runs, axes[0], images, strict=True):
            frame = min(step, len(run) - 1)
            image.set_data(_cropped(run[frame].values))
            ax.set_title(_title(data, place, frame, 44))
        canvas.draw()
        figure.set_layout_engine("none")
        picture = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
        pictures.append(picture.quantize(palette=_palette(data), dither=Image.Dither.NONE))
    first, *rest = pictures
    buffer = io.BytesIO()
    first.save(
        buffer, "GIF", save_all=True, append_images=rest, duration=_FRAME_MILLISECONDS, loop=0
    )
    return buffer.getvalue()


def _palette(data: xr.Dataset) -> Image.Image:
    """The sites' exact colours in every frame, and greys for the text."""
    sites = map(ImageColor.getrgb, maps.category_colours(data["snapshot"]).values())
    greys = ((level,) * 3 for level in range(0, 256, 51))
    palette = Image.new("P", (1, 1))
    palette.putpalette([channel for colour in (*sites, *greys) for channel in colour])
    return palette
