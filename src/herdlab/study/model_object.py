"""A model that a Python caller gives as an object, and the hash under which its points are kept."""

import secrets
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pkgutil import resolve_name
from typing import Any
from weakref import WeakKeyDictionary

from herdlab.definition import Model
from herdlab.models import registry
from herdlab.object_hash.digest import ObjectHash
from herdlab.object_hash.references import UntraceableError
from herdlab.study.errors import Key, StudyError, described
from herdlab.study.own_model import check_definition
from herdlab.study.resolved import Study

# The hash that each compiled or caching function had when it last started afresh.
_FRESH_AT: WeakKeyDictionary[Any, str] = WeakKeyDictionary()
# A model may count its calls or fill a table as it runs, and is the same model afterwards.
_BEFORE_IT_RAN: dict[str, str] = {}
# Why each of these hashes is a random one.
_UNTRACEABLE: dict[str, str] = {}


def taken_from(given: Any, key: Key) -> tuple[Any, Model | None]:
    """A study's keys with the model's name in place of the object, and the object, if any."""
    model = given.get("model") if isinstance(given, Mapping) else None
    if callable(model):
        problem = (
            "must be a name or a herdlab.Model; give a function as herdlab.Model(simulate=...)"
        )
        raise StudyError(problem, (*key, "model"))
    if not isinstance(model, Model):
        return given, None
    check_definition(model, (*key, "model"))
    if given.get("model_file"):
        raise StudyError("has no effect when 'model' is a Model; remove it", (*key, "model_file"))
    if model.name in registry.built_in():
        problem = f"the name '{model.name}' is that of a built-in model; choose another"
        raise StudyError(problem, (*key, "model"))
    return {**given, "model": model.name}, model


def code_hash_of(model: Model, key: Key) -> str:
    """Also makes the model's functions forget what they took from values that have changed."""
    try:
        found = _hashed(model)
        for function in found.remembering:
            if _FRESH_AT.get(function) != (current := ObjectHash(function).text):
                function.recompile() if hasattr(function, "recompile") else function.cache_clear()
                _FRESH_AT[function] = current
    except UntraceableError as error:
        _UNTRACEABLE[unique := secrets.token_hex(8)] = str(error)
        return unique
    except Exception as error:
        raise StudyError(f"fails: {described(error)}", (*key, "model")) from error
    return _BEFORE_IT_RAN.get(found.text, found.text)


def _hashed(model: Model) -> ObjectHash:
    simulate = resolve_name(model.simulate) if isinstance(model.simulate, str) else model.simulate
    return ObjectHash(simulate, model.parameters, model.variables, model.outputs, model.batch_by)


@contextmanager
def storing(study: Study) -> Iterator[None]:
    """Around a run that keeps its points."""
    if cause := _UNTRACEABLE.get(study.code_hash):
        problem = f"cannot tell whether {study.model_name} has changed, since {cause}"
        warnings.warn(f"herdlab {problem}; every point is computed again", stacklevel=4)
    if cause or study.model_object is None:
        yield
        return
    files = _hashed(study.model_object).files
    try:
        yield
    finally:
        with suppress(UntraceableError):
            # Only the model can have changed its values meanwhile, but anyone a file.
            if (after := _hashed(study.model_object)).files == files:
                _BEFORE_IT_RAN[after.text] = study.code_hash
