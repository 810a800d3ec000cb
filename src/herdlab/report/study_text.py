"""A dataset's recipe, as a study file that makes it again."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from herdlab.definition import Parameter
from herdlab.study.errors import StudyError
from herdlab.study.template import written
from herdlab.study.values import axis_of

_LONGEST_LIST = 6


def study_text(name: str, recipe: Mapping[str, Any]) -> str:
    lines = ["studies:", f"  {written(name)}:"]
    for key, value in recipe.items():
        if key == "sweep" and value:
            lines.append("    sweep:")
            lines += [f"      {dim}: {written(_as_range(axis))}" for dim, axis in value.items()]
        elif key == "cases" and isinstance(value, dict):
            held = f"{value['rows']:,} rows: {', '.join(value['coordinates'])} in data.nc"
            lines.append(f"    cases: points.csv  # {held}")
        elif key == "cases":
            lines += ["    cases:", *(f"      - {written(case)}" for case in value)]
        elif value != {}:
            lines.append(f"    {key}: {written(value)}")
    return "\n".join(lines)


def _as_range(values: list[Any]) -> Any:
    """A range, if one gives exactly these values."""
    if len(values) > _LONGEST_LIST:
        ends = {"start": values[0], "stop": values[-1], "num": len(values)}
        like = Parameter("axis", 0 if isinstance(values[0], int) else 0.0, "")
        for candidate in (ends, ends | {"scale": "log"}):
            with suppress(StudyError):
                if list(axis_of(like, candidate, ())) == values:
                    return candidate
    return values
