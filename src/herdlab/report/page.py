"""The report page."""

from html import escape
from pathlib import Path

from herdlab.study.resolved import Study


def page(studies: list[Study], root: Path) -> str:
    links = (f'<li><a href="{escape(s.name)}/data.nc">{escape(s.name)}</a>' for s in studies)
    return f"<!doctype html><title>herdlab</title><ul>{''.join(links)}</ul>"
