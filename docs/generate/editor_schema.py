"""docs/study.schema.json: the keys of a study file, with each model's parameters and outputs."""

import json
from collections.abc import Iterable
from typing import Any

from pydantic import BaseModel

from herdlab.definition import Model, Parameter
from herdlab.models import registry
from herdlab.study import schema
from herdlab.study.figure_requests import GENERAL_KINDS
from herdlab.typed import Ranges

Schema = dict[str, Any]

_TEXT = {"type": ["string", "number"]}


def _ref(name: str) -> Schema:
    return {"$ref": f"#/definitions/{name}"}


def _mapping(properties: Schema) -> Schema:
    """Null stands for a key whose lines are all commented out."""
    return {"type": ["object", "null"], "properties": properties, "additionalProperties": False}


def _one_or_list(item: Schema) -> Schema:
    return {"anyOf": [item, {"type": "array", "items": item}]}


def _section(section: type[BaseModel], **shapes: Schema) -> Schema:
    """`shapes` are for keys that take more forms, or fewer, than their Python type says."""
    generated = section.model_json_schema()
    properties = {}
    for key, field in generated["properties"].items():
        plain = {word: field[word] for word in ("type", "enum") if word in field}
        shape = shapes.get(key, _TEXT if plain == {"type": "string"} else plain)
        properties[key] = {"description": field["description"], **shape}
    required = {"required": generated["required"]} if "required" in generated else {}
    return _mapping(properties) | required


def _value(parameter: Parameter) -> Schema:
    if parameter.choices:
        # An editor reads an unquoted 01 as a number.
        numbers = [int(choice) for choice in parameter.choices if choice.isdigit()]
        return {"enum": [*parameter.choices, *numbers]}
    bounds = {
        "minimum": parameter.at_least,
        "exclusiveMinimum": parameter.above,
        "maximum": parameter.at_most,
    }
    kind = "integer" if isinstance(parameter.default, int) else "number"
    return {
        "type": [kind, "string", *["null"] * (parameter.default is None)],
        "pattern": r"^(?![-+]?\d+,\d)",
    } | {word: bound for word, bound in bounds.items() if bound is not None}


class _Definitions(dict[str, Schema]):
    def shared(self, name: str, shape: Schema) -> Schema:
        """A reference to `shape`, which stands once however many models use it."""
        known = next((key for key, other in self.items() if other == shape), None)
        if known is None:
            known = name if name not in self else f"{name}-{len(self)}"
            self[known] = shape
        return _ref(known)

    def setting(self, parameter: Parameter, swept: bool = False) -> Schema:
        units = "" if parameter.units == "1" else f" ({parameter.units})"
        about = {"description": parameter.meaning + units}
        if isinstance(parameter, Ranges):
            return about | {"type": ["object", "null"]}
        listed = isinstance(parameter.default, tuple)
        default = {} if listed else {"default": parameter.default}
        one = self.shared(parameter.name, about | default | _value(parameter))
        if not (swept or listed):
            return one
        ranges = [] if parameter.choices else [_ref("range")]
        axis = about | {"anyOf": [*_one_or_list(one)["anyOf"], *ranges]}
        return self.shared(f"{parameter.name}-axis", axis)

    def settings(self, parameters: Iterable[Parameter], swept: bool = False) -> Schema:
        return {parameter.name: self.setting(parameter, swept) for parameter in parameters}

    def size(self, model: Model) -> Schema:
        """The keys that depend on the model, which a study and its `quick` share."""
        if model.typed:  # Its parameters and options follow from the study.
            keys = {key: {"description": meaning} for key, meaning in model.typed.keys.items()}
            return self.shared(model.name, {"properties": keys})
        fixed = self.settings(model.parameters)
        outputs = {
            output.name: {"description": output.meaning} | _mapping(self.settings(output.options))
            for output in model.outputs
        }
        names = _one_or_list({"enum": list(outputs)})["anyOf"] if outputs else []
        # Any other name may be a free one.
        properties = {
            "parameters": {"properties": fixed},
            "sweep": {"properties": self.settings(model.parameters, swept=True)},
            "cases": {"items": {"properties": fixed | {"label": _TEXT}}},
            "outputs": {"anyOf": [_mapping(outputs), *names]},
        }
        return self.shared(model.name, {"properties": properties})

    def known_names(self, model: Model) -> list[Schema]:
        """A study without expressions has no free names."""
        if model.typed:
            return []
        number = {"anyOf": [{"not": {"type": "string"}}, {"pattern": r"^[-+.\d][-+.\d_eE /]*$"}]}
        words = ["label", *(parameter.name for parameter in model.parameters if parameter.choices)]
        plain = {
            "properties": {word: {} for word in words},
            "additionalProperties": self.shared("number", number),
        }
        cases = {"not": {"type": "string"}, "items": plain}
        names = {"propertyNames": {"enum": ["label", *(p.name for p in model.parameters)]}}
        rule = {
            "if": {"properties": {"parameters": plain, "cases": cases}},
            "then": {
                "properties": {"parameters": names, "sweep": names, "cases": {"items": names}}
            },
        }
        return [self.shared(f"{model.name}-names", rule)]


def editor_schema() -> str:
    models = {name: entry.model for name, entry in registry.built_in().items()}
    kind = {"anyOf": [{"enum": list(GENERAL_KINDS)}, {"type": "string", "pattern": r"^\w+\.\w+$"}]}
    free: Schema = {"type": ["object", "null"]}
    ranges = free | {"additionalProperties": _section(schema.Interval)}
    size = {
        "parameters": free,
        "sweep": free,
        "cases": {"type": ["array", "string", "null"], "items": {"type": "object"}},
        "sample": _section(schema.Sample, ranges=ranges),
        "outputs": {},
    }
    names = _one_or_list(_TEXT)
    figure = _section(schema.FigureSection, kind=kind, variables=names, **{"with": names})
    definitions = _Definitions(range=_section(schema.Range) | {"type": "object"}, figure=figure)
    study = _section(
        schema.StudySection,
        **size,
        # Any other name may belong to an installed model.
        model={"anyOf": [{"enum": list(models)}, {"type": "string"}]},
        figures=_one_or_list({"anyOf": [kind, _ref("figure")]}),
        start_from=_section(schema.StartFrom),
        quick=_section(schema.Size, **size),
    )
    study["properties"] |= {key: {} for key in schema.typed_keys()}
    study["allOf"] = [
        {
            "if": {"properties": {"model": {"const": name}, "model_file": False}},
            "then": {
                "allOf": [keys := definitions.size(model), *definitions.known_names(model)],
                "properties": {"quick": keys},
            },
        }
        for name, model in models.items()
    ]
    definitions["study"] = study
    studies = {"type": "object", "minProperties": 1, "additionalProperties": _ref("study")}
    top = {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "$comment": "Written by `make docs`.",
        "title": "herdlab study file",
    } | _section(schema.StudyFile, studies=studies)
    # One definition a line keeps the file short and its changes easy to read.
    entries = ",\n".join(_lines(definitions))
    return "{\n" + ",\n".join([*_lines(top), f'"definitions": {{\n{entries}\n}}']) + "\n}\n"


def _lines(entries: Schema) -> list[str]:
    return [f'"{key}": {json.dumps(value, ensure_ascii=False)}' for key, value in entries.items()]
