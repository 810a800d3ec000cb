"""Gathers the claims of every paper."""

from importlib import import_module
from importlib.util import find_spec

from herdlab.report.verdict import Claim
from herdlab.study.paper_folders import paper_packages


def every_claim() -> list[Claim]:
    modules = (f"{package}.claims" for package in paper_packages())
    return [claim for name in modules if find_spec(name) for claim in import_module(name).CLAIMS]
