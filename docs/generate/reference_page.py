"""docs/reference.md, from the models' definitions and the schema of a study file."""

from collections.abc import Iterable, Iterator

from pydantic import BaseModel

from herdlab.definition import Model, Parameter, Variable
from herdlab.models import registry
from herdlab.study import schema
from herdlab.study.template import allowed, written
from herdlab.typed import REQUIRED

Row = tuple[str, ...]

_OWN_KEYS = ("Key of the study", "Meaning")
_PARAMETERS = ("Parameter", "Default", "Meaning", "Allowed")
_CONDITIONS = ("Between", "The model needs")
_OUTPUTS = ("Output", "Gives")
_OPTIONS = ("Option of an output", "Default", "Meaning", "Allowed")
_RESULTS = ("Result", "With the output", "Further dimensions", "Meaning")
_TABLES = {
    _OWN_KEYS: "Keys",
    _PARAMETERS: "Parameters",
    _CONDITIONS: "Conditions",
    _OUTPUTS: "Outputs",
    _OPTIONS: "Options",
    _RESULTS: "Results",
}
# Fewer rows than this are easier to read again than to look up.
_FEWEST_LINKED = 4
_SECTIONS = {
    "A study": schema.StudySection,
    "A range, under `sweep`": schema.Range,
    "`sample`": schema.Sample,
    "A range, under `sample`": schema.Interval,
    "A figure, under `figures`": schema.FigureSection,
    "`start_from`": schema.StartFrom,
}
_OPENING = """\
# Reference

<!-- Written by `make docs` from the code. Edit the definitions, not this page. -->

Every parameter and result of each model, then every [key](#keys) of a [study file](study-file.md).
What a model shares with an earlier one is linked."""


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
    default = "required" if parameter.default is REQUIRED else default
    return _code([name]), default, _meaning(parameter), allowed(parameter)


def _result(variable: Variable, output: str) -> Row:
    values = "true or false" if variable.boolean else _code(variable.categories)
    meaning = _meaning(variable) + (f": {values}" if values else "")
    return _code([variable.name]), output, _code(variable.dims), meaning


def _rows(model: Model) -> Iterator[tuple[Row, Row]]:
    """Each row that describes the model, with the heading of its table."""
    for key, meaning in (model.typed.keys if model.typed else {}).items():
        yield _OWN_KEYS, (_code([key]), meaning)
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


def _link(model: str) -> str:
    return f"[`{model}`](#{model.replace('.', '')})"


def _model_section(model: Model, homes: dict[tuple[Row, Row], str]) -> Iterator[str]:
    """`homes` names the model under which each row first stands, and gains this one's rows."""
    yield from (f"### `{model.name}`", f"{model.summary}.")
    if model.typed:
        yield f"Names that follow from its keys are those of `herdlab models {model.name}`."
    for heading, what in _TABLES.items():
        rows = [row for table, row in dict.fromkeys(_rows(model)) if table == heading]
        by_home: dict[str, list[Row]] = {}
        for row in rows:
            by_home.setdefault(homes.setdefault((heading, row), model.name), []).append(row)
        for home, shared in by_home.items():
            if home != model.name and len(shared) >= _FEWEST_LINKED:
                names = ("; " if heading == _CONDITIONS else ", ").join(row[0] for row in shared)
                yield f"{what} as in {_link(home)}: {names}."
                rows = [row for row in rows if row not in shared]
        if rows:
            yield _table(heading, rows)


def reference_page() -> str:
    models = [entry.model for entry in registry.built_in().values()]
    contents = ((_link(model.name), model.summary) for model in models)
    parts = [_OPENING, "## Models", _table(("Model", "What"), contents)]
    homes: dict[tuple[Row, Row], str] = {}
    for model in models:
        parts += _model_section(model, homes)
    parts.append("## Keys")
    for title, section in _SECTIONS.items():
        parts += [f"### {title}", _table(("Key", "Default", "Meaning"), _keys(section))]
    parts.append(f"`quick` takes {_code(schema.Size.model_fields)}.")
    return "\n\n".join(parts) + "\n"
