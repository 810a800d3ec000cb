"""The key `refine`: what decides a boundary, and the finer axes on which it is sought."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import Any

import numpy as np

from herdlab.study import limits
from herdlab.study.bounds import is_whole
from herdlab.study.errors import Key, StudyError, unknown
from herdlab.study.noise import DIGITS
from herdlab.study.numbers import exact, whole
from herdlab.study.resolved import Study
from herdlab.study.schema import StudySection

_MOST_LEVELS = 16


def refined(study: Study, section: StudySection, key: Key) -> Study:
    """With the finest axes as its sweep. `refine["first"]` keeps the first ones, for the recipe."""
    if section.refine is None:
        return study
    at = (*key, "refine")
    if study.sample.get("method") == "sensitivity":
        raise StudyError("leaves out points that sensitivity indices need; keep one of them", at)
    levels = whole(section.refine.levels, (*at, "levels"), 0, _MOST_LEVELS)
    settings = _deciding(study, section.refine.variable, section.refine.threshold, at)
    axes = {name: values for name, values in study.sweep.items() if _is_refinable(study, name)}
    if not axes:
        problem = "has no axis to refine; sweep a parameter that takes any number, at two values"
        raise StudyError(f"{problem} or more", at)
    lengths = {name: (len(values) - 1) * 2**levels + 1 for name, values in axes.items()}
    count = math.prod((study.sizes | lengths).values())
    if count > limits.POINTS or max(lengths.values()) > limits.AXIS_VALUES:
        raise StudyError(
            f"makes a grid of {count:,} points, and the limits are {limits.POINTS:,} points and "
            f"{limits.AXIS_VALUES:,} values on an axis; use fewer levels",
            (*at, "levels"),
        )
    finest, first = dict[str, Any](), dict[str, Any]()
    for name, values in axes.items():
        numbers, given = np.array(values, float), section.sweep[name]
        if not _is_monotonic(numbers):
            raise StudyError("must rise or fall to be refined; sort it", (*key, "sweep", name))
        by_ratio = _has_one_ratio(numbers)
        first[name] = values
        if isinstance(given, dict) and given.get("scale") == "log" and not by_ratio:
            # Two values alone do not show their scale.
            ends = {"start": values[0], "stop": values[-1]}
            first[name], by_ratio = ends | {"num": len(values), "scale": "log"}, True
        finest[name] = _divided(numbers.tolist(), 2**levels, by_ratio)
        if not _is_monotonic(np.array(finest[name])):
            problem = f"divides '{name}' more finely than numbers can; use fewer levels"
            raise StudyError(problem, (*at, "levels"))
    refine = settings | {"levels": levels, "first": first}
    return replace(study, sweep=study.sweep | finest, refine=refine)


def _deciding(study: Study, name: str, threshold: Any, key: Key) -> dict[str, Any]:
    variables = study.model._variables_for(study.outputs)
    if "computed" in (*study.inputs, *(variable.name for variable in variables)):
        raise StudyError("needs the name 'computed' for its result; rename what has it", key)
    offered = {variable.name: variable for variable in variables if not variable.dims}
    if not name:
        raise StudyError(f"is missing; choose from {', '.join(offered)}", (*key, "variable"))
    if name not in offered:
        problem = unknown("result with one value a point", name, offered)
        raise StudyError(problem, (*key, "variable"))
    if offered[name].categories or offered[name].boolean:
        if threshold is not None:
            problem = f"has no effect, since '{name}' is not a number; remove it"
            raise StudyError(problem, (*key, "threshold"))
        return {"variable": name}
    if threshold is None:
        problem = f"is missing; '{name}' is a number, so give the value at which the boundary lies"
        raise StudyError(problem, (*key, "threshold"))
    return {"variable": name, "threshold": float(exact(threshold, (*key, "threshold")))}


def _is_refinable(study: Study, name: str) -> bool:
    parameter, values = study.inputs[name], study.sweep[name]
    return not (parameter.choices or is_whole(parameter) or None in values or len(values) < 2)


def _is_monotonic(numbers: Any) -> bool:
    steps = np.diff(numbers)
    return bool((steps > 0).all() or (steps < 0).all())


def _has_one_ratio(numbers: Any) -> bool:
    if len(numbers) < 3 or numbers.min() <= 0:
        return False
    ratios = np.diff(np.log(numbers))
    return bool(np.ptp(ratios) <= 1e-9 * abs(ratios[0]))


def _divided(values: list[float], parts: int, by_ratio: bool) -> list[float]:
    """Each value is the one that a typed range would give, so stored points are found again."""
    finer = [values[0]]
    for start, stop in pairwise(values):
        if by_ratio:
            powers = (start * (stop / start) ** (i / parts) for i in range(1, parts))
            finer += [float(f"{power:.{DIGITS}g}") for power in powers]
        else:
            low, high = _meant(start), _meant(stop)
            finer += [float(low + (high - low) * i / parts) for i in range(1, parts)]
        finer.append(stop)
    return finer


def _meant(number: float) -> Fraction:
    simple = Fraction(number).limit_denominator(10**6)
    return simple if float(simple) == number else Fraction(repr(number))
