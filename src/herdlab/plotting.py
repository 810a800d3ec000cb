"""A figure of a dataset, for a caller in Python."""

import os
import sys
from contextlib import suppress
from importlib import import_module
from typing import TYPE_CHECKING, Any

import xarray as xr

from herdlab.definition import Model
from herdlab.models import registry
from herdlab.storage import reading
from herdlab.storage.provenance import recipe
from herdlab.study import dynamic_kinds
from herdlab.study.errors import StudyError, described
from herdlab.study.figure_requests import GENERAL_KINDS, requests_of
from herdlab.study.schema import FigureSection, plain, validated
from herdlab.study.subject import Subject

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def plot(data: xr.Dataset, **keys: Any) -> "Figure":
    """Draw a dataset as an entry under `figures` would, and return the matplotlib figure.

    The figure keeps herdlab's style when it is shown or saved. Your matplotlib settings and
    backend are neither read nor changed.

    Parameters
    ----------
    data
        From `run_study` or a `data.nc`, whole or narrowed with `sel` or `isel`.
    **keys
        Those of an entry under `figures`: `kind`, `variables`, `x`, `y`, `hue`, `title`. For a
        paper's figure, `with` takes the further datasets themselves.

    Raises
    ------
    StudyError
        For a mistake in the keys, or data that do not suit the figure.
    """
    data = reading.checked(data)
    given = keys.pop("with", None)
    listed = [] if given is None else given if isinstance(given, list | tuple) else [given]
    others = [reading.checked(other, "with") for other in listed]
    if keys.keys() <= {"title"}:
        keys |= _analysis_kind(_subject(data))
    section = validated(FigureSection, plain(keys) | {"with": ["other"] * len(others)}, ())
    if section.kind == "animation":
        problem = "an animation is not one figure; use 'snapshots', or list it under 'figures'"
        raise StudyError(problem, ("kind",))
    if "snapshot_time" in data.coords and "snapshot_time" not in data.dims and "snapshot" in data:
        data = _with_one_frame(data) if section.kind == "snapshots" else data
    try:
        (request,) = requests_of([section], _subject(data), ())
    except StudyError as error:
        raise StudyError(error._problem, error._key[1:]) from None
    return _drawn(request, data, others)


def _analysis_kind(subject: Subject) -> dict[str, str]:
    """The figure of an analysis says more than that of the runs, unless it is many portraits."""
    kinds = dynamic_kinds.defaults(subject)
    return {"kind": kinds[0]} if kinds and (kinds != ["phase_portrait"] or not subject.dims) else {}


def _with_one_frame(data: xr.Dataset) -> xr.Dataset:
    frame = data[["snapshot"]].expand_dims("snapshot_time")
    return frame.transpose(..., "snapshot_time", "row", "column")


def _subject(data: xr.Dataset) -> Subject:
    model = _built_in(data)
    return Subject(
        dims=reading.swept(data),
        variables=reading.results(data),
        labelled=[dim for dim in map(str, data.dims) if reading.is_labelled(data, dim)],
        plotted=model.plotted if model else tuple(data.attrs.get("plotted", "").split()),
        outputs=[output.name for output in model.outputs] if model else [],
        scattered=reading.scattered(data)[1],
        cases=data.sizes.get("case", 0),
        analysed=[str(name) for name in data.data_vars if f"{name}_total_order_high" in data],
    )


def _built_in(data: xr.Dataset) -> Model | None:
    """A dataset never makes herdlab run a user's code, so only these are looked up."""
    study = recipe(data)
    registered = registry.built_in().get(study["model"])
    if registered is None or "model_source" in data.attrs or "plotted" in data.attrs:
        return None
    if typed := registered.model.typed:
        return typed.model({key: value for key, value in study.items() if key in typed.keys})
    return registered.model


def _import_matplotlib() -> None:
    """Its import fails if MPLBACKEND names a backend that is missing, and a figure needs none."""
    if "matplotlib" in sys.modules or not os.environ.get("MPLBACKEND"):
        return
    backend = os.environ.pop("MPLBACKEND")
    try:
        matplotlib = import_module("matplotlib")
    finally:
        os.environ["MPLBACKEND"] = backend
    with suppress(ValueError):
        matplotlib.rcParams["backend"] = backend


def _drawn(request: dict[str, Any], data: xr.Dataset, others: list[xr.Dataset]) -> "Figure":
    _import_matplotlib()
    from herdlab.figures.render import finished

    try:
        return finished(request, data, *others)
    except (AttributeError, LookupError, TypeError, ValueError) as error:
        if request["kind"] in dynamic_kinds.DYNAMIC_KINDS:
            fix = "it needs each point's analysis whole, so select only along the sweep"
        elif request["kind"] not in GENERAL_KINDS:
            fix = "give it the studies, also under 'with', that the paper's file in config/ does"
        else:
            raise
        problem = f"cannot draw these data ({described(error, 'no file')}); {fix}"
        raise StudyError(problem, ("kind",)) from error
