"""Puts the data, the plotting library and the controls into one file."""

import json
import math
from importlib import resources, util
from pathlib import Path

import numpy as np
import xarray as xr
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from herdlab.explorer import sensitivity
from herdlab.explorer.details import details
from herdlab.explorer.groups import groups
from herdlab.explorer.overview import drawable_names, overview
from herdlab.explorer.packing import Part, packed
from herdlab.figures import style
from herdlab.storage import reading
from herdlab.storage.atomic import write_text
from herdlab.storage.provenance import fixed, recipe
from herdlab.study.errors import StudyError

_HERE = Path(__file__).parent
_SCRIPTS = ("unpack.js", "points.js", "look.js", "chart.js", "views.js", "panel.js", "controls.js")
_PAGE_BYTES = 19_500_000
_OVERVIEW_SHARE = 0.6


def explore(source: Path, target: Path) -> str:
    """Write the page, and return what to tell the user."""
    if target.is_dir() or target.suffix.lower() not in (".html", ".htm"):
        raise StudyError("must name a file that ends in .html", ("--out",), str(target))
    library = _library()
    with reading.opened(source) as data:
        text, notes = page(data, library)
    write_text(target, text)
    return "\n".join([*notes, f"Done. Open {target} ({target.stat().st_size / 1e6:.1f} MB)"])


def _library() -> str:
    if util.find_spec("plotly") is None:
        raise OSError("the explorer needs the extra herdlab[explore]; run: pip install plotly")
    return (resources.files("plotly") / "package_data" / "plotly.min.js").read_text("utf-8")


def page(data: xr.Dataset, library: str, limit: int = _PAGE_BYTES) -> tuple[str, list[str]]:
    """The page, in at most `limit` bytes, and a sentence for each thing that it leaves out."""
    scripts = [(_HERE / name).read_text("utf-8") for name in _SCRIPTS]
    plotly = Part(packed(np.frombuffer(library.encode(), np.int8))).text
    room = limit - sum(len(script.encode()) for script in (plotly, *scripts)) - 50_000
    found = groups(data)
    main, shown = overview(data, int(room * (_OVERVIEW_SHARE if found else 1)))
    more = details(data, shown, room - len(main.text))

    held = {*drawable_names(data), *(n for g in found for n in (*g.names, g.along)), "computed"}
    held |= {name for result in drawable_names(data) for name in sensitivity.names_of(data, result)}
    missing = [str(name) for name in data.data_vars if name not in held]
    notes = [*main.notes, *more.notes]
    notes += [f"These results are not on the page: {', '.join(missing)}."] if missing else []
    environment = Environment(
        loader=FileSystemLoader(_HERE), autoescape=True, undefined=StrictUndefined
    )
    text = environment.get_template("page.html.jinja").render(
        name=data.attrs.get("study_name", "study"),
        model=data.attrs.get("model", ""),
        size=_size(data),
        fixed=_fixed(data),
        typed=_typed(data),
        notes=notes,
        parts={
            "plotly": plotly,
            "colours": json.dumps(style.CYCLE),
            "overview": main.text,
            "details": more.text,
        },
        scripts=scripts,
        credit=library.partition("*/")[0].strip("/*\n"),
    )
    return text, notes


def _size(data: xr.Dataset) -> str:
    count = math.prod(data.sizes[dim] for dim in reading.swept(data))
    size = f"{count:,} point{'s' * (count > 1)}"
    if "computed" in data.variables:
        size += f", of which {int(data['computed'].sum()):,} were computed"
    replicates = data.sizes.get("replicate", 1)
    return size + f", {replicates:,} replicates of each" * (replicates > 1)


def _fixed(data: xr.Dataset) -> dict[str, str]:
    selected = {str(name): c.item() for name, c in data.coords.items() if c.ndim == 0}
    return {
        name: "unset" if value is None else value if isinstance(value, str) else json.dumps(value)
        for name, value in (fixed(data) | selected).items()
    }


def _typed(data: xr.Dataset) -> list[str]:
    """The equations or payoffs that the study gives."""
    study = recipe(data)
    equations = [f"d{name}/dt = {rate}" for name, rate in study.get("equations", {}).items()]
    payoffs = json.dumps(study.get("payoffs"), ensure_ascii=False).replace('"', "")
    return equations + [f"payoffs = {payoffs}"] * ("payoffs" in study)
