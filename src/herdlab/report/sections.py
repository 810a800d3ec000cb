"""What the page shows of each study: its figures, its recipe and its provenance."""

import base64
import json
import math
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import xarray as xr
from PIL import Image

from herdlab.report.study_text import study_text
from herdlab.report.verdict import Claim
from herdlab.storage.provenance import recipe
from herdlab.study.resolved import Study

# A figure is drawn for print; at this many CSS pixels an inch its text matches the page's.
_PIXELS_AN_INCH = 125
_CITED_FIGURES = re.compile(r"Fig(?:ure)?s? ([A-Z]?)(\d+(?:(?:–|, | and )\d+)*)")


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
        content = base64.b64encode(self.path.read_bytes()).decode()
        return f"data:image/{self.path.suffix[1:]};base64,{content}"


@dataclass(frozen=True)
class Section:
    name: str
    title: str
    caption: str
    pictures: list[Picture]
    text: str
    provenance: dict[str, str]

    @property
    def anchor(self) -> str:
        return f"study:{self.name}"


def section(study: Study, data: xr.Dataset, root: Path) -> Section:
    pictures = [_picture(study.name, figure, root) for figure in study.figures]
    text = study_text(study.name, recipe(data))
    return Section(study.name, study.title, study.caption, pictures, text, _provenance(data))


def _picture(study: str, figure: Mapping[str, Any], root: Path) -> Picture:
    path = root / study / f"{figure['name']}.{'gif' if figure['kind'] == 'animation' else 'png'}"
    with Image.open(path) as image:
        scale = _PIXELS_AN_INCH / image.info.get("dpi", [_PIXELS_AN_INCH])[0]
        width, height = (round(side * scale) for side in image.size)
    return Picture(study, figure["name"], figure["caption"], path, width, height)


def _provenance(data: xr.Dataset) -> dict[str, str]:
    dims = ("case", *recipe(data)["sweep"], "replicate")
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


def figure_numbers(source: str) -> Iterator[str]:
    """Such as 5, 6 and 7 for "Abstract, Figures 5–7"."""
    for appendix, listed in _CITED_FIGURES.findall(source):
        for first, last in re.findall(r"(\d+)(?:–(\d+))?", listed):
            yield from (f"{appendix}{n}" for n in range(int(first), int(last or first) + 1))


def evidence(claim: Claim, of_paper: Iterable[Section]) -> list[Picture | Section]:
    """The figures that the claim cites by number, or else the studies that its check reads."""
    sections = list(of_paper)
    numbers = "|".join(figure_numbers(claim.source))
    cited = re.compile(rf"fig(ure)?_?({numbers})(?!\d)", re.IGNORECASE)
    pictures = [p for each in sections for p in each.pictures if numbers and cited.match(p.name)]
    return [*(pictures or (each for each in sections if each.name in claim.studies))]
