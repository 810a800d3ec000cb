"""What the page shows of each study: its figures, its recipe and its provenance."""

import base64
import io
import json
import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import xarray as xr
from PIL import Image

from herdlab.report.study_text import study_text
from herdlab.report.typed_keys import formulas
from herdlab.storage.notices import notices_of
from herdlab.storage.provenance import recipe
from herdlab.study.resolved import Study

# A figure is drawn for print; at this many CSS pixels an inch its text matches the page's.
_PIXELS_AN_INCH = 125
_THUMBNAIL_PIXELS = (528, 176)


@dataclass(frozen=True)
class Picture:
    study: str
    name: str
    caption: str
    path: Path
    width: int
    height: int

    @property
    def anchor(self) -> str:
        return f"figure:{self.study}/{self.name}"

    @property
    def files(self) -> dict[str, str]:
        suffixes = ("gif",) if self.path.suffix == ".gif" else ("pdf", "png")
        return {suffix.upper(): f"{self.study}/{self.name}.{suffix}" for suffix in suffixes}

    def embedded(self) -> str:
        return _data_url(self.path.suffix[1:], self.path.read_bytes())

    def thumbnail(self) -> str:
        with Image.open(self.path) as image:
            small = image.convert("RGB")
        small.thumbnail(_THUMBNAIL_PIXELS, Image.Resampling.LANCZOS)
        small.save(buffer := io.BytesIO(), "jpeg", quality=85)
        return _data_url("jpeg", buffer.getvalue())


def _data_url(image_format: str, content: bytes) -> str:
    return f"data:image/{image_format};base64,{base64.b64encode(content).decode()}"


@dataclass(frozen=True)
class Section:
    name: str
    title: str
    caption: str
    reduced: bool
    formulas: list[str]
    notices: list[str]
    pictures: list[Picture]
    text: str
    provenance: dict[str, str]

    @property
    def anchor(self) -> str:
        return f"study:{self.name}"


def section(study: Study, data: xr.Dataset, root: Path) -> Section:
    return Section(
        name=study.name,
        title=study.title,
        caption=study.caption,
        reduced=study.reduced,
        formulas=formulas(study.typed),
        notices=notices_of(study, data),
        pictures=[_picture(study.name, figure, root) for figure in study.figures],
        text=study_text(study.name, recipe(data)),
        provenance=_provenance(data),
    )


def _picture(study: str, figure: Mapping[str, Any], root: Path) -> Picture:
    path = root / study / f"{figure['name']}.{'gif' if figure['kind'] == 'animation' else 'png'}"
    with Image.open(path) as image:
        scale = _PIXELS_AN_INCH / image.info.get("dpi", [_PIXELS_AN_INCH])[0]
        width, height = (round(side * scale) for side in image.size)
    return Picture(study, figure["name"], figure["caption"], path, width, height)


def _provenance(data: xr.Dataset) -> dict[str, str]:
    dims = ("case", "sample", *recipe(data)["sweep"], "replicate")
    sizes = {dim: data.sizes[dim] for dim in dims if dim in data.sizes}
    factors = " × ".join(f"{size:,} {dim}" for dim, size in sizes.items())
    versions = json.loads(data.attrs["versions"])
    return {
        "Model": data.attrs["model"],
        "Points": f"{math.prod(sizes.values()):,}" + (f" ({factors})" if factors else ""),
        "Seed": str(data.attrs["seed"]),
        "Hash of the model's code": data.attrs["code_hash"],
        "Versions": ", ".join(f"{name} {version}" for name, version in versions.items()),
        "Format version": str(data.attrs["format_version"]),
    }
