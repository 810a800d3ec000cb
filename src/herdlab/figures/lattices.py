"""Pictures of lattices: still, or as an animation."""

import io
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from PIL import Image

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


def site_legend(figure: Figure, snapshot: xr.DataArray) -> None:
    handles = maps.category_handles(snapshot, range(4))
    title = "Site: predator's, then prey's strategy (1 = grouped)"
    figure.legend(handles=handles, title=title, loc="outside lower center", ncols=4)


def _time_label(data: xr.Dataset, place: dict[str, int], frame: int) -> str:
    times = data["snapshot_time" if "snapshot_time" in data.coords else "snapshot_time_value"]
    time = times.isel(place | {"replicate": 0, "snapshot_time": frame}, missing_dims="ignore")
    return f"$t$ = {float(time):,.0f} MCS" if time.notnull() else ""


def _frames(data: xr.Dataset, place: dict[str, int]) -> xr.DataArray:
    return data["snapshot"].isel(place | {"replicate": 0})


def snapshots(data: xr.Dataset) -> Figure:
    """The first replicate: a row a point and a column a time, or a grid if there is one time."""
    times = facets.evenly(data.sizes["snapshot_time"], _MOST_TIMES)
    places = facets.places(data, facets.swept(data), _MOST_ROWS if len(times) > 1 else 12)
    cells = [(place, time) for place in places for time in times]
    columns = len(times) if len(times) > 1 else min(len(places), 4)
    figure, axes = style.panels(-(-len(cells) // columns), columns, (2.4, 2.6))
    figure.set_size_inches(max(figure.get_figwidth(), 3.6), figure.get_figheight() + 0.5)
    for ax in axes.ravel()[len(cells) :]:
        ax.remove()
    for (place, time), ax in zip(cells, axes.ravel(), strict=False):
        draw_lattice(ax, _frames(data, place)[time])
        ax.set_title(f"{facets.place_label(data, place)}\n{_time_label(data, place, time)}".strip())
    site_legend(figure, data["snapshot"])
    return figure


def animation(data: xr.Dataset, title: str) -> bytes:
    """A GIF of the first replicate, for up to three points side by side."""
    places = facets.places(data, facets.swept(data), 3)
    figure, axes = style.panels(1, len(places), (4, 4.8))
    figure.suptitle(style.plain(title))
    site_legend(figure, data["snapshot"])
    images = [draw_lattice(ax, _frames(data, p)[0]) for p, ax in zip(places, axes[0], strict=True)]
    canvas, pictures = FigureCanvasAgg(figure), []
    for frame in facets.evenly(data.sizes["snapshot_time"], _MOST_FRAMES):
        for place, ax, image in zip(places, axes[0], images, strict=True):
            image.set_data(_cropped(_frames(data, place)[frame].values))
            ax.set_title(f"{facets.place_label(data, place)}\n{_time_label(data, place, frame)}")
        canvas.draw()
        figure.set_layout_engine("none")
        picture = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
        pictures.append(picture.quantize(32, Image.Quantize.FASTOCTREE))
    first, *rest = pictures
    buffer = io.BytesIO()
    first.save(
        buffer, "GIF", save_all=True, append_images=rest, duration=_FRAME_MILLISECONDS, loop=0
    )
    return buffer.getvalue()
