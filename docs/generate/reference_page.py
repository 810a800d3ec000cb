"""docs/reference.md, from the models' definitions and the schema of a study file."""

import re
from collections.abc import Iterable, Iterator

from pydantic import BaseModel

from herdlab.definition import Model, Parameter, Variable
from herdlab.models import registry
from herdlab.study import schema
from herdlab.study.template import allowed, written

Row = tuple[str, ...]

_PARAMETERS = ("Parameter", "Default", "Meaning", "Allowed")
_CONDITIONS = ("Between", "The model needs")
_OUTPUTS = ("Output", "Gives")
_OPTIONS = ("Option of an output", "Default", "Meaning", "Allowed")
_RESULTS = ("Result", "With the output", "Further dimensions", "Meaning")
_SECTIONS = {
    "A study": schema.StudySection,
    "A range, under `sweep`": schema.Range,
    "A figure, under `figures`": schema.FigureSection,
    "`start_from`": schema.StartFrom,
}
_OPENING = """\
# Reference

<!-- Written by `make docs` from the code. Edit the definitions, not this page. -->

Every key of a [study file](study-file.md), and every parameter and result of each model.
What several models share stands once."""


def _code(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _table(heading: Row, rows: Iterable[Row]) -> str:
    lines = [" | ".join(cell.replace("|", r"\|") for cell in row) for row in (heading, *rows)]
    lines.insert(1, " | ".join("---" for _ in heading))
    return "\n".join(f"| {line} |" for line in lines)


def _meaning(item: Parameter | Variable) -> str:
    text = item.meaning.replace("*", r"\*")
    return text if item.units == "1" else f"{text} ({item.units})"


def _setting(name: str, parameter: Parameter) -> Row:
    default = "unset" if parameter.default is None else _code([written(parameter.default)])
    return _code([name]), default, _meaning(parameter), allowed(parameter)


def _result(variable: Variable, output: str) -> Row:
    values = "true or false" if variable.boolean else _code(variable.categories)
    meaning = _meaning(variable) + (f": {values}" if values else "")
    return _code([variable.name]), output, _code(variable.dims), meaning


def _rows(model: Model) -> Iterator[tuple[Row, Row]]:
    """Each row that describes the model, with the heading of its table."""
    yield from ((_PARAMETERS, _setting(p.name, p)) for p in model.parameters)
    for condition in model.constraints:
        yield _CONDITIONS, (_code(condition.parameters), condition.requirement.replace("*", r"\*"))
    yield from ((_RESULTS, _result(variable, "")) for variable in model.variables)
    for output in model.outputs:
        yield _OUTPUTS, (_code([output.name]), output.meaning)
        yield from ((_OPTIONS, _setting(f"{output.name}: {o.name}", o)) for o in output.options)
        yield from ((_RESULTS, _result(v, _code([output.name]))) for v in output.variables)


def _keys(section: type[BaseModel]) -> Iterator[Row]:
    for name, field in section.model_fields.items():
        empty = field.default in (None, "", [], {})
        default = "required" if field.is_required() else "" if empty else written(field.default)
        yield _code([field.alias or name]), default, field.description or ""


def _title(names: Row) -> str:
    return " and ".join(filter(None, (_code(names[:-1]), _code(names[-1:]))))


def _link(text: str, names: Row) -> str:
    anchor = re.sub(r"[^\w -]", "", _title(names).lower()).replace(" ", "-")
    return f"[{text}](#{anchor})"


def reference_page() -> str:
    models = [entry.model for entry in registry.built_in().values()]
    owners: dict[tuple[Row, Row], list[str]] = {}
    for model in models:
        for row in dict.fromkeys(_rows(model)):
            owners.setdefault(row, []).append(model.name)
    groups: dict[Row, dict[Row, list[Row]]] = {}
    for (heading, row), names in owners.items():
        groups.setdefault(tuple(names), {}).setdefault(heading, []).append(row)

    def contents(model: Model) -> Row:
        links = [
            _link(f"{next(iter(tables.values()))[0][0]} …", names)
            for names, tables in groups.items()
            if model.name in names
        ]
        return _code([model.name]), model.summary, ", ".join(links)

    parts = [_OPENING, "## Models", _table(("Model", "What", "Tables"), map(contents, models))]
    for names, tables in groups.items():
        order = (_PARAMETERS, _CONDITIONS, _OUTPUTS, _OPTIONS, _RESULTS)
        parts += [f"### {_title(names)}", *(_table(h, tables[h]) for h in order if h in tables)]
    parts.append("## Keys")
    for title, section in _SECTIONS.items():
        parts += [f"### {title}", _table(("Key", "Default", "Meaning"), _keys(section))]
    parts.append(f"`quick` takes {_code(schema.Size.model_fields)}.")
    return "\n\n".join(parts) + "\n"
