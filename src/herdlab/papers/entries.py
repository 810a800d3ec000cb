"""Gathers the claims, references, ambiguities and remarks of every paper."""

from importlib import import_module
from importlib.util import find_spec

from herdlab.report.verdict import Entry
from herdlab.study.paper_folders import paper_packages


def every_entry() -> list[Entry]:
    modules = (f"{package}.claims" for package in paper_packages())
    return [entry for name in modules if find_spec(name) for entry in import_module(name).CLAIMS]
