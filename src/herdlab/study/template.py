"""The commented study file that `herdlab models NAME` prints."""

import json
import re
from typing import Any

from herdlab.definition import Model, Parameter
from herdlab.typed import Ranges

_WORD = re.compile(r"[A-Za-z_][\w.]*")
_YAML_WORDS = ("null", "true", "false")


def allowed(parameter: Parameter) -> str:
    """Such as "0 to 1" or "max, spread"."""
    if parameter.choices:
        return ", ".join(parameter.choices)
    low, above, high = parameter.at_least, parameter.above, parameter.at_most
    if low is not None and high is not None:
        return f"{low:.12g} to {high:.12g}"
    bounds = (("at least", low), ("above", above), ("at most", high))
    return ", ".join(f"{word} {bound:.12g}" for word, bound in bounds if bound is not None)


def written(value: Any) -> str:
    """A value in YAML's one-line style."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {written(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(written, value)) + "]"
    if isinstance(value, str) and _WORD.fullmatch(value) and value.lower() not in _YAML_WORDS:
        return value
    return json.dumps(value, ensure_ascii=False)


def _line(setting: str, parameter: Parameter) -> str:
    units = "" if parameter.units == "1" else f" ({parameter.units})"
    bounds = allowed(parameter)
    return f"{setting:<34} # {parameter.meaning}{units}{'; ' * bool(bounds)}{bounds}"


def _typed_lines(key: str, value: Any, meaning: str) -> list[str]:
    if value is None:
        return [f"{f'    # {key}:':<34} # {meaning}"]
    if not isinstance(value, dict):
        return [f"{f'    {key}: {written(value)}':<34} # {meaning}"]
    # An expression needs no quotes on a line of its own.
    entries = (f"      {n}: {v if isinstance(v, str) else written(v)}" for n, v in value.items())
    return [f"{f'    {key}:':<34} # {meaning}", *entries]


def _some_ranges(option: Ranges, model: Model) -> dict[str, Any]:
    """Such an option has no default, so show ranges about the example's values."""
    ranges = {}
    for name in option.choices[: option.count]:
        value = model.example.get("parameters", {}).get(name, model._parameter(name).default)
        middle = value if isinstance(value, int | float) and value > 0 else 1
        ranges[name] = {"start": middle / 2, "stop": middle * 2}
    return ranges


def template(model: Model) -> str:
    example = dict(model.example)
    fixed, sweep = example.pop("parameters", {}), example.pop("sweep", {})
    outputs = example.pop("outputs", {})
    outputs = outputs if isinstance(outputs, dict) else {name: {} for name in outputs}
    lines = [
        f"# {model.summary}",
        "# Save this as study.yaml, then: herdlab run study.yaml --out results",
        "studies:",
        f"  my_{model.name.replace('.', '_')}:",
        f"    model: {model.name}",
    ]
    for key, meaning in (model.typed.keys if model.typed else {}).items():
        lines += _typed_lines(key, example.pop(key, None), meaning)
    lines.append("    parameters:")
    for parameter in model.parameters:
        if parameter.name not in sweep:
            value = written(fixed.get(parameter.name, parameter.default))
            lines.append(_line(f"      {parameter.name}: {value}", parameter))
    lines.append(f"{'    sweep:':<34} # any parameter: a list, or {{start, stop, num}}")
    lines += [_line(f"      {n}: {written(v)}", model._parameter(n)) for n, v in sweep.items()]
    lines += [f"    {key}: {written(value)}" for key, value in example.items()]
    if model.outputs:
        lines.append(f"{'    outputs:':<34} # remove a leading # to ask for more")
    for output in model.outputs:
        indent = "      " if output.name in outputs else "      # "
        lines.append(f"{f'{indent}{output.name}:':<34} # {output.meaning}")
        for option in output.options:
            usual = _some_ranges(option, model) if isinstance(option, Ranges) else option.default
            value = written((outputs.get(output.name) or {}).get(option.name, usual))
            lines.append(_line(f"{indent}  {option.name}: {value}", option))
    lines.append(f"# Results: {', '.join(variable.name for variable in model.variables)}")
    return "\n".join(lines)
