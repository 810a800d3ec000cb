"""A study with every default filled in and every value checked."""

import hashlib
import json
import math
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from herdlab.definition import Model, Parameter, Value
from herdlab.models import registry, versions
from herdlab.study.columns import Column, encoded, free
from herdlab.study.derived import derived_columns, derived_names
from herdlab.study.sampling import count_of, sampled_columns


def digest_of(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:16]


@dataclass(frozen=True, kw_only=True)
class Study:
    """`cases` holds one column a parameter. All mappings follow the model's order.

    Output folders hold studies as JSON, so a new field needs a default.

    Attributes
    ----------
    model_object
        A Python caller's model, which exists only in the calling process.
    parameters, cases
        Where a number is expected, text is an expression.
    table
        Stands in the recipe for a long table of cases, whose columns are in `arrays` instead.
    arrays
        The columns that the JSON does not hold: tabled, sampled and derived ones.
    refine
        Its keys, and under `first` the axes as they were before `sweep` took their finest values.
    reduced
        Whether `quick` took effect.
    """

    name: str
    model_name: str
    model_file: str
    model_object: Model | None = field(default=None, compare=False, repr=False)
    code_hash: str
    version: int = 0
    typed: dict[str, Any] = field(default_factory=dict)
    parameters: dict[str, Value]
    sweep: dict[str, list[Value]]
    cases: dict[str, list[Value]]
    labels: list[str]
    case_count: int
    table: dict[str, Any] = field(default_factory=dict)
    sample: dict[str, Any] = field(default_factory=dict)
    refine: dict[str, Any] = field(default_factory=dict)
    arrays: dict[str, Column] = field(default_factory=dict, compare=False, repr=False)
    reduced: bool = False
    replicates: int
    seed: int
    independent: bool
    outputs: dict[str, dict[str, Any]]
    start_state: str
    title: str
    caption: str
    figures: list[dict[str, Any]]

    @cached_property
    def model(self) -> Model:
        if self.model_object:
            return self.model_object
        if self.model_file:
            return registry.from_file(Path(self.model_file))[self.model_name].model
        registered = registry.find(self.model_name)
        if registered is None:
            raise LookupError(f"the model {self.model_name} is no longer installed")
        typed = registered.model.typed
        return typed.model(self.typed) if typed else registered.model

    @cached_property
    def inputs(self) -> dict[str, Parameter]:
        """The model's parameters, and then the free ones."""
        own = {parameter.name: parameter for parameter in self.model.parameters}
        tabled = (name for name in self.table.get("coordinates", ()) if name != "label")
        given = (
            *self.sample.get("ranges", ()),
            *self.sweep,
            *self.cases,
            *tabled,
            *self.parameters,
        )
        return own | {name: free(name) for name in given if name not in own}

    @cached_property
    def columns(self) -> dict[str, Column]:
        """Of every input. What `arrays` holds for these sizes is not worked out again."""
        held = {
            name: column
            for name, column in self.arrays.items()
            if column.values.shape == tuple(map(self.sizes.get, column.dims))
        }
        derived = derived_names(self)
        columns = {}
        for name, parameter in self.inputs.items():
            if name in self.sweep:
                columns[name] = Column((name,), encoded(parameter, self.sweep[name]))
            elif name in self.cases and name not in derived:
                columns[name] = Column(("case",), encoded(parameter, self.cases[name]))
            elif name in self.parameters and name not in derived:
                columns[name] = Column((), encoded(parameter, [self.parameters[name]]).reshape(()))
        if not held.keys() >= set(self.sample.get("ranges", ())):
            held |= sampled_columns(self.sample, self.inputs, self.seed)
        columns |= held
        if not held.keys() >= set(derived):
            columns |= derived_columns(self, {n: c for n, c in columns.items() if n not in derived})
        return {name: columns[name] for name in self.inputs}

    def with_arrays(self) -> "Study":
        """Keeps the sampled and derived columns through `replace` and in a frozen plan."""
        names = (*self.sample.get("ranges", ()), *derived_names(self))
        return replace(self, arrays=self.arrays | {name: self.columns[name] for name in names})

    @cached_property
    def sizes(self) -> dict[str, int]:
        """The dimensions of the sweep, in the order of the output."""
        sizes = {"case": self.case_count} if self.case_count else {}
        if design := self.sample:
            sizes["sample"] = count_of(design["method"], design["size"], len(design["ranges"]))
        sizes |= {name: len(values) for name, values in self.sweep.items()}
        return sizes | ({"replicate": self.replicates} if self.model.stochastic else {})

    @property
    def point_count(self) -> int:
        return math.prod(self.sizes.values())

    def recipe(self) -> dict[str, Any]:
        """The keys of a study file that gives the same data."""
        cases = [
            {name: column[i] for name, column in self.cases.items()}
            | ({"label": self.labels[i]} if self.labels else {})
            for i in range(0 if self.table else self.case_count)
        ]
        optional = {
            "model_file": Path(self.model_file).name,
            "cases": self.table or cases,
            "sample": self.sample,
            "refine": {key: value for key, value in self.refine.items() if key != "first"},
            "independent": self.independent,
            "start_from": self.start_state and {"state": self.start_state},
        }
        return {
            "model": self.model_name,
            **self.typed,
            "parameters": self.parameters,
            "sweep": self.sweep | self.refine.get("first", {}),
            "replicates": self.replicates,
            "seed": self.seed,
            "outputs": self.outputs,
        } | {key: value for key, value in optional.items() if value}

    @cached_property
    def recipe_text(self) -> str:
        return json.dumps(self.recipe())

    @property
    def edition(self) -> str:
        return versions.edition(self.model_name, self.version, self.code_hash)

    @cached_property
    def digest(self) -> str:
        """Changes whenever `data.nc` would."""
        return digest_of([self.recipe_text, self.edition])

    @cached_property
    def family(self) -> str:
        """Equal between studies in which equal points have equal results."""
        randomness = [self.seed, self.independent] if self.model.stochastic else []
        shared = [self.model_name, self.edition, self.outputs, self.start_state, randomness]
        # The order of equations and of ranges matters, and a digest sorts the keys of mappings.
        options = (value for options in self.outputs.values() for value in options.values())
        ordered = [value for value in (self.typed, *options) if value and isinstance(value, dict)]
        return digest_of([*shared, *map(json.dumps, ordered)])

    def to_json(self) -> str:
        names = (item.name for item in fields(self) if item.compare)
        return json.dumps({name: getattr(self, name) for name in names})

    @classmethod
    def from_json(cls, text: str) -> "Study":
        return cls(**json.loads(text))
