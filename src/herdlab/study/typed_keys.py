"""The keys that a typed model adds to a study, such as `equations`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from herdlab.definition import Model
from herdlab.study.commas import hint
from herdlab.study.edge_list import rows_of
from herdlab.study.errors import Key, StudyError
from herdlab.study.own_model import check_definition
from herdlab.study.schema import typed_keys
from herdlab.typed import Mistake


def concrete(
    model: Model, given: Mapping[str, Any], folder: Path, key: Key
) -> tuple[Model, dict[str, Any]]:
    """The model that these values of its keys describe, and the values as it records them."""
    typed = model.typed
    for name in given:
        if not typed or name not in typed.keys:
            owners = " or ".join(typed_keys()[name])
            problem = f"{model.name} has no use for it; remove it, or use the model {owners}"
            raise StudyError(problem, (*key, name))
    if not typed:
        return model, {}
    files = {
        name: rows_of(folder / value, (*key, name))
        for name, value in given.items()
        if name in typed.tables and isinstance(value, str)
    }
    try:
        values = typed.read({**given, **files})
        model = typed.model(values)
    except Mistake as mistake:
        doubt = hint(given.get(str(mistake.key[0]))) if mistake.key else ""
        raise StudyError(f"{mistake}{doubt}", (*key, *mistake.key)) from None
    check_definition(model, (*key, next(iter(typed.keys))))
    return model, values
