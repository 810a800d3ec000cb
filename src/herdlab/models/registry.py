"""Finds a model by name: built in, installed through an entry point, or in a user's file."""

import hashlib
import inspect
from dataclasses import dataclass
from functools import cache
from importlib import import_module, metadata, util
from pathlib import Path

from herdlab.definition import Model
from herdlab.fingerprint import code_hash, source_file

# Each has a module `definition` with a tuple `MODELS`.
FAMILIES = (
    "group_hunting",
    "bimatrix",
    "herd_choice",
    "herd_defence",
    "false_attacks",
    "ode",
    "matrix_game",
)
ENTRY_POINT_GROUP = "herdlab.models"


@dataclass(frozen=True)
class Registered:
    model: Model
    defined_in: Path
    # Only a built-in model has one.
    version: int = 0
    # The helper modules and data of a user's file, and a digest of them.
    inputs: frozenset[Path] = frozenset()
    inputs_digest: str = ""

    @property
    def code_hash(self) -> str:
        if not self.inputs:
            return self.source_hash
        return hashlib.sha256((self.source_hash + self.inputs_digest).encode()).hexdigest()[:16]

    @property
    def source_hash(self) -> str:
        simulate = self.model.simulate
        files = [self.defined_in]
        if isinstance(simulate, str):
            module = simulate.partition(":")[0]
            if module.startswith("herdlab."):
                files.append(source_file(module))
            elif (spec := util.find_spec(module)) and spec.origin:
                files.append(Path(spec.origin))
        elif inspect.isfunction(function := inspect.unwrap(simulate)):
            files.append(Path(inspect.getfile(function)))
        return code_hash(*files)


@cache
def _family(name: str) -> dict[str, Registered]:
    module = import_module(f"herdlab.models.{name}.definition")
    path = Path(inspect.getfile(module))
    return {model.name: Registered(model, path, model.version) for model in module.MODELS}


def built_in() -> dict[str, Registered]:
    return {name: entry for family in FAMILIES for name, entry in _family(family).items()}


def names() -> list[str]:
    return [*built_in(), *sorted(metadata.entry_points(group=ENTRY_POINT_GROUP).names)]


def find(name: str) -> Registered | None:
    """The built-in or installed model of this name."""
    family = name.partition(".")[0]
    if family in FAMILIES and name in _family(family):
        return _family(family)[name]
    for entry in metadata.entry_points(group=ENTRY_POINT_GROUP, name=name):
        return Registered(entry.load(), Path(inspect.getfile(import_module(entry.module))))
    return None


def from_file(path: Path) -> dict[str, Registered]:
    """Run a user's Python file and return the models at its top level."""
    from herdlab.models.own_file import load

    loaded = load(path)
    code_hash.cache_clear()  # The same path may have held other text earlier in this process.
    found = (model for model in vars(loaded.module).values() if isinstance(model, Model))
    return {m.name: Registered(m, path, 0, loaded.inputs, loaded.digest) for m in found}
