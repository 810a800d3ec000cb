"""A study's keys at the size that a run asks for, and how many points they make."""

import math
from typing import Any

from herdlab.study import limits, sample, sampling
from herdlab.study.errors import Key, StudyError, shortened
from herdlab.study.numbers import whole
from herdlab.study.schema import Sample, StudySection, validated
from herdlab.study.values import axis_length


def section_of(given: Any, key: Key, quick: bool) -> StudySection:
    section = validated(StudySection, given, key)
    return _reduced(section) if quick and section.quick else section


def count_points(section: StudySection, key: Key, rows: int = 1) -> int:
    """Refuses too many, before any axis is written out. `rows` are those of a table."""
    sizes = {name: axis_length(axis, (*key, "sweep", name)) for name, axis in section.sweep.items()}
    sizes["cases"] = len(section.cases) if isinstance(section.cases, list) else rows
    if design := section.sample:
        size = sample.size_of(design, (*key, "sample"))
        sizes["sampled"] = sampling.count_of(design.method, size, len(design.ranges))
    sizes["replicates"] = whole(section.replicates, (*key, "replicates"), 1, limits.AXIS_VALUES)
    sizes = {name: size for name, size in sizes.items() if size > 1}
    if (count := math.prod(sizes.values())) > limits.POINTS:
        factors = " x ".join(f"{size:,} {name}" for name, size in sizes.items())
        problem = (
            f"has more than the limit of {limits.POINTS:,} points ({shortened(factors, 200)}); "
            "use fewer values or replicates, or split the study"
        )
        raise StudyError(problem, (*key, "sample" if design else "sweep"))
    return count


def _reduced(section: StudySection) -> StudySection:
    quick = section.quick
    assert quick is not None
    taken = {*quick.parameters, *quick.sweep, *(quick.sample.ranges if quick.sample else ())}
    parameters = {k: v for k, v in section.parameters.items() if k not in taken}
    sweep = {k: v for k, v in section.sweep.items() if k not in taken or k in quick.sweep}
    changes = {name: getattr(quick, name) for name in quick.model_fields_set} | {
        "parameters": parameters | quick.parameters,
        "sweep": sweep | quick.sweep,
        "sample": _reduced_sample(section),
        "outputs": section.outputs
        | {name: section.outputs.get(name, {}) | new for name, new in quick.outputs.items()},
    }
    if section.refine and quick.refine:
        given = quick.refine.model_dump(exclude_unset=True)
        changes["refine"] = section.refine.model_copy(update=given)
    return section.model_copy(update=changes)


def _reduced_sample(section: StudySection) -> Sample | None:
    """`quick` need only give what differs, such as the size."""
    assert section.quick is not None
    full, new = section.sample, section.quick.sample
    if full is None:
        return new
    taken = {*section.quick.parameters, *section.quick.sweep}
    ranges = {name: ends for name, ends in full.ranges.items() if name not in taken}
    changes = new.model_dump(exclude_unset=True) if new else {}
    ranges |= changes.get("ranges", {})
    return full.model_copy(update=changes | {"ranges": ranges}) if ranges else None
