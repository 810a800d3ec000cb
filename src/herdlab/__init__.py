"""Predator-prey grouping games: from a short study to labelled data, figures and a report.

The names in `__all__` are the public interface. Every submodule is private.
"""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from herdlab.definition import Batch, Estimate, Model, Parameter, Variable
    from herdlab.in_process import run_study
    from herdlab.plotting import plot
    from herdlab.study.errors import StudyError
    from herdlab.tables import table
    from herdlab.workflow.layout import RULES

__all__ = [
    "RULES",
    "Batch",
    "Estimate",
    "Model",
    "Parameter",
    "StudyError",
    "Variable",
    "plot",
    "run_study",
    "table",
]

_HOMES = {
    "RULES": "herdlab.workflow.layout",
    "StudyError": "herdlab.study.errors",
    "plot": "herdlab.plotting",
    "run_study": "herdlab.in_process",
    "table": "herdlab.tables",
}


def __getattr__(name: str) -> Any:
    # Imported on first use: every cluster job reads the Snakefile, which must stay light.
    from importlib import import_module, metadata

    if name == "__version__":
        return metadata.version("herdlab")
    if name in __all__:
        return getattr(import_module(_HOMES.get(name, "herdlab.definition")), name)
    raise AttributeError(f"module 'herdlab' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
