"""Digests of all that a figure or a report is made from, which say when it is outdated."""

import hashlib
from collections.abc import Mapping
from typing import Any

from herdlab.fingerprint import code_hash, source_file
from herdlab.study.paper_folders import PAPERS, paper_kinds
from herdlab.study.resolved import Study, digest_of


def figure_digest(figure: dict[str, Any], study: Study, studies: Mapping[str, Study]) -> str:
    sources = [source_file("herdlab.figures.render")]
    if "." in figure["kind"]:
        sources.append(source_file(paper_kinds()[figure["kind"]].partition(":")[0]))
    drawn = {key: value for key, value in figure.items() if key != "caption"}
    data = [study.digest, *(studies[name].digest for name in figure["others"])]
    return digest_of([drawn, code_hash(*sources), data])


def report_digest(studies: Mapping[str, Study], figures: list[str]) -> str:
    folder = source_file("herdlab.report.page").parent
    code = code_hash(*folder.glob("*.py"))
    # By their bytes, so that no dry run has to parse every paper.
    others = [*folder.glob("*.css"), *folder.glob("*.jinja"), *PAPERS.rglob("*.py")]
    assets = [hashlib.sha256(path.read_bytes()).hexdigest() for path in sorted(others)]
    texts = [(n, s.digest, s.reduced, s.title, s.caption, s.figures) for n, s in studies.items()]
    return digest_of([code, assets, texts, figures])
