"""Checks a study against its model and fills in what it leaves out."""

import math
from dataclasses import replace
from pathlib import Path
from typing import Any

from herdlab.definition import Model, Parameter, Value
from herdlab.models import registry
from herdlab.study import limits
from herdlab.study.errors import Key, StudyError, described, shortened, unknown
from herdlab.study.feasible import check_feasible
from herdlab.study.figure_requests import figures_of
from herdlab.study.own_model import check_definition, from_model_file
from herdlab.study.resolved import Study
from herdlab.study.schema import StudySection, validated
from herdlab.study.start_file import packed_from
from herdlab.study.typed_keys import concrete
from herdlab.study.values import axis_length, axis_of, option_of, value_of, whole
from herdlab.typed import REQUIRED


def resolve(name: str, given: Any, key: Key, folder: Path, quick: bool = False) -> Study:
    """`folder` is where the study's relative paths start."""
    section = section_of(given, key, quick)
    count_points(section, key)
    model_file = (folder / section.model_file).resolve() if section.model_file else None
    registered = _registered(section.model, model_file, key)
    model, typed = concrete(registered.model, section.model_extra or {}, folder, key)

    cases, labels = _cases(section, model, key)
    _check_names(section, model, set(cases), key)
    replicates = whole(section.replicates, (*key, "replicates"), 1, limits.AXIS_VALUES)
    if replicates > 1 and not model.stochastic:
        problem = f"{model.name} has no randomness, so replicates would be equal; remove the key"
        raise StudyError(problem, (*key, "replicates"))
    study = Study(
        name=name,
        model_name=section.model,
        model_file=str(model_file or ""),
        code_hash=registered.code_hash,
        version=registered.version,
        typed=typed,
        parameters={
            p.name: _fixed(section, p, key)
            for p in model.parameters
            if p.name not in section.sweep and p.name not in cases
        },
        sweep={
            p.name: list(axis_of(p, section.sweep[p.name], (*key, "sweep", p.name)))
            for p in model.parameters
            if p.name in section.sweep
        },
        cases=cases,
        labels=labels,
        case_count=len(section.cases or ()),
        replicates=replicates,
        seed=whole(section.seed, (*key, "seed"), 0, limits.SEED),
        independent=section.independent,
        outputs=_outputs(section, model, (*key, "outputs")),
        start_state=_start_state(section, model, folder, (*key, "start_from")),
        title=section.title,
        caption=section.caption,
        figures=[],
    )
    try:
        check_feasible(study, key)
    except StudyError:
        raise
    except Exception as error:
        if section.model in registry.built_in() and not model_file:
            raise
        problem = f"its estimate or a constraint fails: {described(error, study.model_file)}"
        raise StudyError(problem, (*key, "model")) from error
    return replace(study, figures=figures_of(section.figures, study, (*key, "figures")))


def section_of(given: Any, key: Key, quick: bool) -> StudySection:
    section = validated(StudySection, given, key)
    return _reduced(section) if quick and section.quick else section


def count_points(section: StudySection, key: Key) -> int:
    """Refuses too many, before any axis is written out."""
    sizes = {name: axis_length(axis, (*key, "sweep", name)) for name, axis in section.sweep.items()}
    sizes["cases"] = len(section.cases or ())
    sizes["replicates"] = whole(section.replicates, (*key, "replicates"), 1, limits.AXIS_VALUES)
    sizes = {name: size for name, size in sizes.items() if size > 1}
    if (count := math.prod(sizes.values())) > limits.POINTS:
        factors = " x ".join(f"{size:,} {name}" for name, size in sizes.items())
        problem = (
            f"has more than the limit of {limits.POINTS:,} points ({shortened(factors, 200)}); "
            "use fewer values or replicates, or split the study"
        )
        raise StudyError(problem, (*key, "sweep"))
    return count


def _reduced(section: StudySection) -> StudySection:
    quick = section.quick
    assert quick is not None
    parameters = {k: v for k, v in section.parameters.items() if k not in quick.sweep}
    sweep = {k: v for k, v in section.sweep.items() if k not in quick.parameters}
    changes = {name: getattr(quick, name) for name in quick.model_fields_set} | {
        "parameters": parameters | quick.parameters,
        "sweep": sweep | quick.sweep,
        "outputs": section.outputs
        | {name: section.outputs.get(name, {}) | new for name, new in quick.outputs.items()},
    }
    return section.model_copy(update=changes)


def _registered(name: str, model_file: Path | None, key: Key) -> registry.Registered:
    if model_file:
        return from_model_file(model_file, name, key)
    try:
        registered = registry.find(name)
    except Exception as error:
        problem = f"its package fails to load ({type(error).__name__}: {error}); install it again"
        raise StudyError(problem, (*key, "model")) from error
    if registered is None:
        raise StudyError(unknown("model", name, registry.names()), (*key, "model"))
    check_definition(registered.model, (*key, "model"))
    return registered


def _check_known(name: str, model: Model, key: Key) -> None:
    known = [parameter.name for parameter in model.parameters]
    if name not in known:
        raise StudyError(unknown("parameter", name, known), (*key, name))


def _check_names(section: StudySection, model: Model, in_cases: set[str], key: Key) -> None:
    for name in section.parameters:
        _check_known(name, model, (*key, "parameters"))
    for name in section.sweep:
        _check_known(name, model, (*key, "sweep"))
        if name in section.parameters or name in in_cases:
            other = "listed under 'cases'" if name in in_cases else "fixed under 'parameters'"
            raise StudyError(f"is both swept and {other}; keep one", (*key, "sweep", name))


def _fixed(section: StudySection, parameter: Parameter, key: Key) -> Value:
    given = section.parameters.get(parameter.name, parameter.default)
    if given is REQUIRED:
        problem = "has no value; give it one, or mend the name where it is used"
        raise StudyError(problem, (*key, "parameters", parameter.name))
    return value_of(parameter, given, (*key, "parameters", parameter.name))


def _cases(
    section: StudySection, model: Model, key: Key
) -> tuple[dict[str, list[Value]], list[str]]:
    """A case that leaves a parameter out takes the study's fixed value, or the default."""
    if section.cases is None:
        return {}, []
    if not section.cases:
        raise StudyError("is empty; list a case, or remove the key", (*key, "cases"))
    labels = []
    for index, case in enumerate(section.cases):
        for name in (name for name in case if name != "label"):
            _check_known(name, model, (*key, "cases", index))
        label = case.get("label")
        if isinstance(label, dict | list) or not str(label).isprintable():
            raise StudyError("must be one line of text", (*key, "cases", index, "label"))
        labels.append(str(index if label is None else label))
    columns = {}
    for parameter in model.parameters:
        name = parameter.name
        if any(name in case for case in section.cases):
            complete = all(name in case for case in section.cases) and parameter.default is REQUIRED
            fallback = None if complete else _fixed(section, parameter, key)
            columns[name] = [
                value_of(parameter, case[name], (*key, "cases", index, name))
                if name in case
                else fallback
                for index, case in enumerate(section.cases)
            ]
    return columns, labels if any("label" in case for case in section.cases) else []


def _outputs(section: StudySection, model: Model, key: Key) -> dict[str, dict[str, Any]]:
    offered = {output.name: output for output in model.outputs}
    for name, options in section.outputs.items():
        if name not in offered:
            raise StudyError(unknown("output", name, offered), (*key, name))
        known = [option.name for option in offered[name].options]
        for option in options:
            if option not in known:
                raise StudyError(unknown("option", option, known), (*key, name, option))

    def option_value(output: str, option: Parameter) -> Any:
        default = list(option.default) if isinstance(option.default, tuple) else option.default
        given = section.outputs[output].get(option.name, default)
        return option_of(option, given, (*key, output, option.name))

    return {
        name: {option.name: option_value(name, option) for option in output.options}
        for name, output in offered.items()
        if name in section.outputs
    }


def _start_state(section: StudySection, model: Model, folder: Path, key: Key) -> str:
    source = section.start_from
    if source is None:
        return ""
    if not any(output.name == "snapshots" for output in model.outputs):
        raise StudyError(f"{model.name} has no lattice to start from; remove the key", key)
    if bool(source.file) == bool(source.state):
        raise StudyError("needs 'file', the data.nc of an earlier study, and no 'state'", key)
    return source.state or packed_from(folder / source.file, source.select, key)
