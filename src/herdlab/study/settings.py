"""Which names a study gives values to, and what those values are."""

import hashlib
import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from herdlab.definition import Model, Parameter, Value
from herdlab.expressions import names, parse
from herdlab.expressions.tree import RESERVED
from herdlab.study import limits, sample
from herdlab.study.bounds import checked, unsuitable
from herdlab.study.cases import LEFT_OUT, Cases
from herdlab.study.columns import Column, encoded, free, is_formula
from herdlab.study.errors import Key, StudyError, nearest, shown, unknown
from herdlab.study.noise import denoised_list
from herdlab.study.schema import StudySection
from herdlab.study.values import axis_of, setting_of
from herdlab.typed import REQUIRED, Constant

_LETTER = re.compile(r"[^\W\d]")
_GIVE = "write a number, or fix, sweep, list or sample that name"
_WAYS = {
    "sampled": "sampled",
    "swept": "swept",
    "listed": "listed under 'cases'",
    "fixed": "fixed under 'parameters'",
}


def settings_of(section: StudySection, cases: Cases, model: Model, key: Key) -> dict[str, Any]:
    """The fields of a `Study` that say what its points are."""
    ranges = section.sample.ranges if section.sample else {}
    places: dict[str, dict[str, Key]] = {
        "sampled": {name: (*key, "sample", "ranges", name) for name in sorted(ranges)},
        "swept": {name: (*key, "sweep", name) for name in section.sweep},
        "listed": {name: (*key, "cases", cases.first_row(name), name) for name in cases.cells},
        "fixed": {name: (*key, "parameters", name) for name in section.parameters},
    }
    own = {parameter.name: parameter for parameter in model.parameters}
    given = {name: at for way in places.values() for name, at in way.items()}
    inputs = own | {name: free(name) for name in given if name not in own}
    _check_constants(own, given, key)
    formulas = list(_formulas(section, cases, own, key))
    _check_used(section, formulas, own, given)
    _check_known(formulas, own, given)
    _check_one_way(places)

    listed = {
        name: _listed(section, cases, parameter, key)
        for name, parameter in inputs.items()
        if name in cases.cells
    }
    varied = {*ranges, *section.sweep, *listed}
    design = section.sample and sample.design_of(section.sample, inputs, (*key, "sample"))
    return _kept(cases, listed, inputs) | {
        "parameters": {n: _fixed(section, p, key) for n, p in inputs.items() if n not in varied},
        "sweep": {
            name: list(axis_of(parameter, section.sweep[name], places["swept"][name]))
            for name, parameter in inputs.items()
            if name in section.sweep
        },
        "sample": design or {},
    }


def _check_constants(own: Mapping[str, Parameter], given: Mapping[str, Key], key: Key) -> None:
    for name, parameter in own.items():
        if isinstance(parameter, Constant) and name not in given:
            near = nearest(name, [other for other in given if other not in own])
            fix = "give it one under 'parameters' or 'sweep', or mend the name"
            fix = f"did you mean '{near}'?" if near else parameter.advice or fix
            raise StudyError(f"uses '{name}', which has no value; {fix}", (*key, *parameter.key))


def _formulas(
    section: StudySection, cases: Cases, own: Mapping[str, Parameter], key: Key
) -> Iterator[tuple[str, Key]]:
    """Each expression with names that some point takes, and where it first stands."""
    texts: dict[tuple[str, str], Key] = {
        (name, value): (*key, "parameters", name)
        for name, value in section.parameters.items()
        if _has_letters(value) and (name not in cases.cells or cases.gaps(name))
    }
    for name, cells in cases.cells.items():
        for row, cell in enumerate(cells if isinstance(cells, list) else ()):
            if _has_letters(cell):
                texts.setdefault((name, cell), (*key, "cases", row, name))
    for (name, text), at in texts.items():
        parameter = own.get(name) or free(name)
        if is_formula(parameter, value := setting_of(parameter, text, at)):
            yield str(value), at


def _has_letters(value: Any) -> bool:
    return isinstance(value, str) and bool(_LETTER.search(value))


def _check_used(
    section: StudySection,
    formulas: list[tuple[str, Key]],
    own: Mapping[str, Parameter],
    given: Mapping[str, Key],
) -> None:
    used = {name for text, _ in formulas for name in names(parse(text))}
    for name, at in given.items():
        if name not in own and name not in used:
            problem = unknown("parameter", name, [*own, *sorted(used - {*own, *given})])
            for other, text in section.parameters.items():
                takes_number = other in own and not own[other].choices
                if takes_number and _has_letters(text) and name in re.split(r"\W+", text):
                    problem = f"has no effect, since every case gives {other} itself; remove one"
            if name in RESERVED:
                problem = f"'{name}' has its own meaning in an expression; choose another name"
            raise StudyError(problem, at)


def _check_known(
    formulas: list[tuple[str, Key]], own: Mapping[str, Parameter], given: Mapping[str, Key]
) -> None:
    for text, at in formulas:
        if "pi" in own and re.search(r"\bpi\b", text):
            raise StudyError("cannot tell the model's parameter pi from the number; rename it", at)
        for name in names(parse(text)):
            if name not in own and name not in given:
                near = nearest(name, [*own, *given])
                fix = f"did you mean '{near}'?" if near else _GIVE
                what = "must be a finite number, but is" if text == name else "uses"
                raise StudyError(f"{what} the unknown name {shown(name)}; {fix}", at)
            if name in own and own[name].choices:
                raise StudyError(f"uses '{name}', which is a choice and not a number", at)


def _check_one_way(places: Mapping[str, Mapping[str, Key]]) -> None:
    """Only cases may share a name with `parameters`, for those that leave it out."""
    ways = list(places)
    for index, way in enumerate(ways[:2]):
        for name, at in places[way].items():
            for other in (other for other in ways[index + 1 :] if name in places[other]):
                raise StudyError(f"is both {_WAYS[way]} and {_WAYS[other]}; keep one", at)


def _fixed(section: StudySection, parameter: Parameter, key: Key) -> Value:
    at = (*key, "parameters", parameter.name)
    given = section.parameters.get(parameter.name, parameter.default)
    if given is REQUIRED:
        raise StudyError("has no value; give it one, or mend the name where it is used", at)
    return setting_of(parameter, given, at)


def _listed(section: StudySection, cases: Cases, parameter: Parameter, key: Key) -> list[Value]:
    """A case that leaves a parameter out takes the study's fixed value, or the default."""
    name, cells = parameter.name, cases.cells[parameter.name]
    if name in section.parameters:
        _fixed(section, parameter, key)
    if isinstance(cells, np.ndarray):
        if (row := unsuitable(parameter, cells)) is not None:
            checked(parameter, cells[row], (*key, "cases", row, name))
        return list(encoded(parameter, cells + 0.0).tolist())
    gaps = cases.gaps(name)
    if gaps and parameter.default is REQUIRED and name not in section.parameters:
        problem = "has no value; give it one here, or under 'parameters'"
        raise StudyError(problem, (*key, "cases", gaps[0], name))
    fallback = _fixed(section, parameter, key) if gaps else None
    return [
        fallback if cell is LEFT_OUT else setting_of(parameter, cell, (*key, "cases", row, name))
        for row, cell in enumerate(denoised_list(parameter, cells))
    ]


def _kept(
    cases: Cases, listed: dict[str, list[Value]], inputs: Mapping[str, Parameter]
) -> dict[str, Any]:
    """A long table of plain values stays out of the recipe, since the data hold it already."""
    fields = {"cases": listed, "labels": cases.labels, "case_count": cases.count}
    if not cases.source or cases.count <= limits.ROWS_IN_RECIPE:
        return fields
    if any(str in set(map(type, listed[name])) for name in listed if not inputs[name].choices):
        return fields
    arrays = {name: Column(("case",), encoded(inputs[name], listed[name])) for name in listed}
    arrays |= {"label": Column(("case",), np.array(cases.labels))} if cases.labels else {}
    digest = hashlib.sha256(b"".join(column.values.tobytes() for column in arrays.values()))
    table = {"rows": cases.count, "coordinates": list(arrays), "digest": digest.hexdigest()[:16]}
    return fields | {"cases": {}, "labels": [], "table": table, "arrays": arrays}
