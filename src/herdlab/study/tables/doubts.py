"""What reads as a table of cases, but may not be meant as one."""

import re
import sys
from collections.abc import Mapping

import numpy as np

from herdlab.definition import Parameter
from herdlab.study.cases import Cases
from herdlab.study.errors import shown
from herdlab.study.tables.sheet import fault
from herdlab.typed import REQUIRED

_SUMMARY = re.compile(
    r"(grand )?(total|totale?s?|sum|summe|somme|suma|gesamt|mean|average):?", re.I
)


def check_last_row(cases: Cases) -> None:
    """A spreadsheet often ends with the sums of its columns."""
    if cases.count < 3:
        return
    columns = [cells for cells in cases.cells.values() if isinstance(cells, np.ndarray)]
    with np.errstate(all="ignore"):
        sums = [np.isclose(c[:-1].sum(), c[-1], rtol=1e-6, atol=0) for c in columns if c[-1]]
    adds_up = bool(sums) and all(sums)
    named = bool(cases.labels and _SUMMARY.fullmatch(cases.labels[-1]))
    if named and adds_up:
        raise fault(cases.source, cases.rows[-1], "holds the sums of the rows above; remove it")
    if named or (adds_up and len(sums) > 1):
        _say(cases, cases.rows[-1], "is read as a case; if it sums up the others, remove it")


def note_defaults(cases: Cases, parameters: Mapping[str, Parameter]) -> None:
    """An empty cell may be meant as the one above, as in a merged cell."""
    for name, parameter in parameters.items():
        default = parameter.default
        if default not in (None, REQUIRED) and (gaps := cases.gaps(name)):
            others = f" and {len(gaps) - 1:,} more" * (len(gaps) > 1)
            doubt = f"{name} is empty here{others}, so it takes its default, {shown(default)}"
            _say(cases, cases.rows[gaps[0]], doubt)


def _say(cases: Cases, row: int, doubt: str) -> None:
    print(f"herdlab: {fault(cases.source, row, doubt)}", file=sys.stderr)
