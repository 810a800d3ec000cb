"""The keys of a study file. What each model allows under them is checked in `resolve`."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, TypeVar

import numpy as np
from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    WrapValidator,
    model_validator,
)

from herdlab.models import registry
from herdlab.study.errors import Key, StudyError, shown, unknown
from herdlab.study.tables.sheet import Sheet


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


def _with_options(value: Any) -> Any:
    value = _listed(value)
    if isinstance(value, list) and all(isinstance(name, str) for name in value):
        return {name: {} for name in value}
    if isinstance(value, dict):
        return {name: {} if options is None else options for name, options in value.items()}
    return value


def _as_figures(value: Any) -> Any:
    items = [value] if isinstance(value, str | dict) else value
    if not isinstance(items, list):
        return value
    return [{"kind": item} if isinstance(item, str) else item for item in items]


def _is_frame(value: Any) -> bool:
    return hasattr(type(value), "iloc") and hasattr(type(value), "columns")


def _or_table(value: Any, as_list: Any) -> Any:
    if isinstance(value, dict) and "digest" in value:
        raise StudyError("stands for a long table; give that, or run the data.nc that holds it")
    return value if isinstance(value, str | Sheet) or _is_frame(value) else as_list(value)


Names = Annotated[list[str], BeforeValidator(_listed)]
Outputs = Annotated[dict[str, dict[str, Any]], BeforeValidator(_with_options)]


class _Section(BaseModel):
    model_config = ConfigDict(extra="forbid", coerce_numbers_to_str=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        keys = [field.alias or name for name, field in cls.model_fields.items()]
        if not given.keys() <= set(keys):
            keys += cls._further_keys()
        for key in given:
            if key not in keys:
                raise StudyError(unknown("key", key, keys), (str(key),))
        # A key whose lines are all commented out counts as absent.
        return {key: value for key, value in given.items() if value is not None}

    @classmethod
    def _further_keys(cls) -> list[str]:
        return []


def typed_keys() -> dict[str, list[str]]:
    """The study keys that some models add, each with those models."""
    owners: dict[str, list[str]] = {}
    for name, entry in registry.built_in().items():
        for key in entry.model.typed.keys if entry.model.typed else ():
            owners.setdefault(key, []).append(name)
    return owners


class Range(_Section):
    start: Any = Field(description="The first value.")
    stop: Any = Field(description="The last value, included.")
    num: Any = Field(None, description="How many values. Give this or `step`.")
    step: Any = Field(None, description="The spacing; on a log scale, the ratio.")
    scale: Literal["linear", "log"] = Field("linear", description="How the values are spaced.")


class Interval(_Section):
    start: Any = Field(description="The lowest value.")
    stop: Any = Field(description="The highest value.")
    scale: Literal["linear", "log"] = Field("linear", description="On what the values lie evenly.")


class Sample(_Section):
    method: Literal["sobol", "latin_hypercube", "sensitivity"] = Field(
        "sobol", description="`sobol`, `latin_hypercube`, or `sensitivity` for Sobol's indices."
    )
    size: Any = Field(None, description="How many points; with `sensitivity`, times ranges + 2.")
    ranges: dict[str, Any] = Field({}, description="`start`, `stop` and `scale` for each name.")


class Refine(_Section):
    variable: str = Field("", description="The result whose boundaries are sought.")
    levels: Any = Field(3, description="How many times a cell on a boundary is halved.")
    threshold: Any = Field(None, description="For a number, its value on the boundary.")


class FigureSection(_Section):
    kind: str = Field("auto", description="A general kind, or a paper's `module.function`.")
    name: str = Field("", description="The file's stem. By default it follows the kind.")
    title: str = Field("", description="A heading for the figure.")
    caption: str = Field("", description="The caption in the report.")
    variables: Names = Field([], description="What to plot. By default the model's main results.")
    x: str = Field("", description="The dimension along the horizontal axis.")
    y: str = Field("", description="The dimension along the vertical axis of a map.")
    hue: str = Field("", description="The dimension that tells curves apart.")
    others: Names = Field([], alias="with", description="Other studies that the figure reads.")


class StartFrom(_Section):
    file: str = Field("", description="A `data.nc` with snapshots, relative to the study file.")
    select: dict[str, Any] = Field({}, description="A value for each dimension of that file.")
    state: str = Field("", description="The packed lattice, as `data.nc` records it.")


class Size(_Section):
    parameters: dict[str, Any] = Field(
        {}, description="Values or expressions; others take defaults."
    )
    sweep: dict[str, Any] = Field({}, description="A list or a range a parameter; all combine.")
    cases: Annotated[list[dict[str, Any]] | None, WrapValidator(_or_table)] = Field(
        None, description="Combinations with an optional `label`: a list, or a CSV or xlsx file."
    )
    sample: Sample | None = Field(None, description="Points spread over ranges of parameters.")
    refine: Refine | None = Field(
        None, description="A finer grid along the boundaries of a result."
    )
    replicates: Any = Field(1, description="Independent runs of each point of a stochastic model.")
    outputs: Outputs = Field({}, description="Further outputs, with their options.")


class StudySection(Size):
    model_config = ConfigDict(extra="allow")

    model: str = Field(description="A name from `herdlab models`, or from `model_file`.")
    model_file: str = Field("", description="Your own Python file, relative to the study file.")
    title: str = Field("", description="A heading for the report and the default figure.")
    caption: str = Field("", description="What the study shows.")
    seed: Any = Field(0, description="The seed of all random numbers.")
    independent: bool = Field(False, description="Give each point its own random numbers.")
    start_from: StartFrom | None = Field(None, description="Start from an earlier lattice.")
    figures: Annotated[list[FigureSection], BeforeValidator(_as_figures)] | None = Field(
        None, description="The figures to draw. By default one that suits the sweep."
    )
    quick: Size | None = Field(None, description="What to change for a run with `--quick`.")

    @classmethod
    def _further_keys(cls) -> list[str]:
        return list(typed_keys())


class StudyFile(_Section):
    studies: dict[str, Any] = Field(description="The studies, by name.")


Section = TypeVar("Section", bound=_Section)
_EXPECTED = {
    "dict_type": "a mapping, such as {key: value}",
    "model_type": "a mapping, such as {key: value}",
    "list_type": "a list, such as [a, b]",
    "string_type": "text",
    "bool_type": "true or false",
    "bool_parsing": "true or false",
}


def validated(section: type[Section], given: Any, key: Key) -> Section:
    try:
        return section.model_validate(given)
    except ValidationError as failure:
        error = failure.errors()[0]
    key = (*key, *error["loc"])
    cause = error.get("ctx", {}).get("error")
    if isinstance(cause, StudyError):
        raise StudyError(cause._problem, (*key, *cause._key))
    if error["type"] == "missing":
        raise StudyError("is missing; add it", key)
    if error["type"] in _EXPECTED:
        raise StudyError(f"must be {_EXPECTED[error['type']]}, not {shown(error['input'])}", key)
    raise StudyError(f"{error['msg']}, not {shown(error['input'])}", key)


def plain(value: Any) -> Any:
    """A Python caller's arrays, ranges and tuples, as the lists that a file would give."""
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [plain(item) for item in value]
    if hasattr(value, "__array__") and not _is_frame(value):
        array = np.asarray(value)
        # The shortest decimals of a float32 are what was meant.
        return (array.astype(str).astype(float) if array.dtype == np.float32 else array).tolist()
    return str(value) if hasattr(value, "__fspath__") else value
