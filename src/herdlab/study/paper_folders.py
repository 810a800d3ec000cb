"""Finds the papers' folders and their figure kinds, without importing any plotting code."""

import pkgutil
from functools import cache
from importlib import import_module

from herdlab.fingerprint import source_file

PAPERS = source_file("herdlab.papers.__init__").parent


def paper_packages() -> list[str]:
    folders = (module.name for module in pkgutil.iter_modules([str(PAPERS)]) if module.ispkg)
    return [f"herdlab.papers.{name}" for name in sorted(folders)]


@cache
def paper_kinds() -> dict[str, str]:
    """Each kind's `module:function`."""
    return {
        kind: f"{package}.{function}"
        for package in paper_packages()
        for kind, function in getattr(import_module(package), "FIGURES", {}).items()
    }
