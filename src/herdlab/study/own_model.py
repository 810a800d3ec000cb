"""Loads a user's own model, and checks its description before anything runs."""

import traceback
from collections import Counter
from pathlib import Path

from herdlab.definition import Model
from herdlab.models import registry
from herdlab.study.errors import Key, StudyError, unknown

_RESERVED = ("case", "label", "replicate", "point", "key")


def from_model_file(path: Path, name: str, key: Key) -> registry.Registered:
    at = (*key, "model_file")
    if not path.is_file():
        raise StudyError(f"{path} does not exist; give a path relative to the study file", at)
    try:
        models = registry.from_file(path)
    except (Exception, SystemExit) as error:
        lines = [
            f.lineno for f in traceback.extract_tb(error.__traceback__) if f.filename == str(path)
        ]
        place = f"{path}, line {lines[-1]}" if lines else path
        raise StudyError(f"{place} fails: {type(error).__name__}: {error}", at) from error
    if not models:
        raise StudyError(f"{path} defines no model; assign a herdlab.Model at its top level", at)
    if name not in models:
        raise StudyError(unknown("model", name, models), (*key, "model"))
    check_definition(models[name].model, at)
    return models[name]


def check_definition(model: Model, key: Key) -> None:
    if not isinstance(model, Model):
        raise StudyError(f"must name a herdlab.Model, not a {type(model).__name__}", key)
    variables = model._variables_for({output.name: {} for output in model.outputs})
    names = [p.name for p in model.parameters] + [v.name for v in variables]
    for name, count in Counter([*_RESERVED, *names]).items():
        if count > 1 or not name.isidentifier():
            problem = f"{model.name} cannot use the name '{name}': it is taken or not one word"
            raise StudyError(f"{problem}; rename that parameter or variable", key)
    for parameter in model.parameters:
        if isinstance(parameter.default, str) and parameter.default not in parameter.choices:
            problem = f"the default of '{parameter.name}' is text, so list it in its choices"
            raise StudyError(problem, key)
    for name in (*model.batch_by, *model.plotted):
        if name not in names:
            raise StudyError(unknown(f"name in {model.name}", name, names), key)
