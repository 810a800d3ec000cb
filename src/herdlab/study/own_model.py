"""Loads a user's own model, and checks its description before anything runs."""

import os
from collections import Counter
from pathlib import Path

from herdlab.definition import Constraint, Model, Output, Parameter, Variable
from herdlab.models import registry
from herdlab.study.errors import Key, StudyError, described, unknown

RESERVED = ("case", "label", "replicate", "point", "key")
_BESIDE = (
    "; a relative path starts where the command is given, so for a file beside the model write "
    "Path(__file__).with_name(...)"
)


def from_model_file(path: Path, name: str, key: Key) -> registry.Registered:
    at = (*key, "model_file")
    if not os.path.isfile(path):  # noqa: PTH113 (Path raises on a name that is too long)
        raise StudyError(f"{path} does not exist; give a path relative to the study file", at)
    try:
        models = registry.from_file(path)
    except (Exception, SystemExit) as error:
        fix = _BESIDE if isinstance(error, FileNotFoundError) else ""
        raise StudyError(f"fails: {described(error, str(path))}{fix}", at) from error
    if not models:
        raise StudyError(f"{path} defines no model; assign a herdlab.Model at its top level", at)
    if name not in models:
        raise StudyError(unknown("model", name, models), (*key, "model"))
    check_definition(models[name].model, at)
    return models[name]


def check_definition(model: Model, key: Key) -> None:
    if not isinstance(model, Model):
        raise StudyError(f"must name a herdlab.Model, not a {type(model).__name__}", key)
    _check_types(model, key)
    variables = model._variables_for({output.name: {} for output in model.outputs})
    names = [p.name for p in model.parameters] + [v.name for v in variables]
    for name, count in Counter([*RESERVED, *names]).items():
        if count > 1 or not name.isidentifier():
            problem = f"{model.name} cannot use the name '{name}': it is taken or not one word"
            raise StudyError(f"{problem}; rename that parameter or variable", key)
    for parameter in model.parameters:
        if isinstance(parameter.default, str) and parameter.default not in parameter.choices:
            problem = f"the default of '{parameter.name}' is text, so list it in its choices"
            raise StudyError(problem, key)
    for variable in variables:
        if any(len(str(category).split()) != 1 for category in variable.categories):
            problem = f"each category of '{variable.name}' must be one word; join words with '_'"
            raise StudyError(problem, key)
    own_dims = {dim for variable in variables for dim in variable.dims}
    for dim in own_dims & {*RESERVED, *(parameter.name for parameter in model.parameters)}:
        raise StudyError(f"the name '{dim}' is taken, so rename that dimension", key)
    for name in (*model.batch_by, *model.plotted):
        if name not in names:
            raise StudyError(unknown(f"name in {model.name}", name, names), key)


def _check_types(model: Model, key: Key) -> None:
    """A tuple of one that lacks its comma is the usual slip."""
    kinds = {
        "parameters": Parameter,
        "variables": Variable,
        "outputs": Output,
        "constraints": Constraint,
    }
    for field, kind in kinds.items():
        items = getattr(model, field)
        if not (isinstance(items, tuple | list) and all(isinstance(i, kind) for i in items)):
            raise StudyError(f"'{field}' must be a tuple of {kind.__name__}, as in (one,)", key)
    if not model.variables:
        raise StudyError(f"{model.name} declares no result; add a Variable", key)
    for variable in model.variables:
        if isinstance(variable.dims, str):
            raise StudyError(f"the dims of '{variable.name}' must be a tuple, as in (one,)", key)
    if not (callable(model.simulate) or isinstance(model.simulate, str)):
        raise StudyError("'simulate' must be a function that takes a Batch", key)
