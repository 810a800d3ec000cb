"""Checks a study against its model and fills in what it leaves out."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from herdlab.definition import Model, Parameter
from herdlab.models import registry
from herdlab.study import limits, model_object
from herdlab.study.cases import Cases, listed_cases
from herdlab.study.errors import Key, StudyError, described, unknown
from herdlab.study.feasible import check_feasible, with_columns
from herdlab.study.figure_requests import figures_of
from herdlab.study.numbers import whole
from herdlab.study.own_model import check_definition, from_model_file
from herdlab.study.refinement import refined
from herdlab.study.resolved import Study
from herdlab.study.schema import StudySection
from herdlab.study.section import count_points, section_of
from herdlab.study.settings import settings_of
from herdlab.study.start_file import packed_from
from herdlab.study.tables.reading import table_cases
from herdlab.study.typed_keys import concrete
from herdlab.study.values import option_of


def resolve(name: str, given: Any, key: Key, folder: Path, quick: bool = False) -> Study:
    """`folder` is where the study's relative paths start."""
    given, own = model_object.taken_from(given, key)
    section = section_of(given, key, quick)
    count_points(section, key)
    model_file = (folder / section.model_file).resolve() if section.model_file else None
    if own:
        base, code_hash, version = own, model_object.code_hash_of(own, key), 0
    else:
        registered = _registered(section.model, model_file, key)
        base, code_hash, version = registered.model, registered.code_hash, registered.version
    model, typed = concrete(base, section.model_extra or {}, folder, key)
    cases = _cases(section, model, folder, (*key, "cases"))
    count_points(section, key, cases.count)
    replicates = whole(section.replicates, (*key, "replicates"), 1, limits.AXIS_VALUES)
    if replicates > 1 and not model.stochastic:
        problem = f"{model.name} has no randomness, so replicates would be equal; remove the key"
        raise StudyError(problem, (*key, "replicates"))
    with cases.locating(key):
        settings = settings_of(section, cases, model, key)
    study = Study(
        name=name,
        model_name=section.model,
        model_file=str(model_file or ""),
        model_object=own,
        code_hash=code_hash,
        version=version,
        typed=typed,
        **settings,
        reduced=quick and section.quick is not None,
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
        with cases.locating(key):
            study = with_columns(refined(study, section, key), key)
            check_feasible(study, key)
    except StudyError:
        raise
    except Exception as error:
        if section.model in registry.built_in() and not model_file:
            raise
        problem = f"its estimate or a constraint fails: {described(error, study.model_file)}"
        raise StudyError(problem, (*key, "model")) from error
    return replace(study, figures=figures_of(section.figures, study, (*key, "figures")))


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


def _cases(section: StudySection, model: Model, folder: Path, key: Key) -> Cases:
    if section.cases is None:
        return Cases()
    if isinstance(section.cases, list):
        return listed_cases(section.cases, key)
    return table_cases(section.cases, model, section.parameters, folder, key)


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
