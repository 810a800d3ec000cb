"""What the report says of a paper, and how a measurement decides it.

Mathematics in any of these texts goes between dollar signs, as TeX.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import ClassVar


class Verdict(StrEnum):
    REPRODUCED = "reproduced"
    DIFFERS = "differs"
    UNDECIDED = "not decided at this size"


@dataclass(frozen=True)
class Finding:
    """What was measured, with its uncertainty, and what follows.

    A remark or an ambiguity has no verdict, unless the data leave it undecided.
    """

    measured: str
    verdict: Verdict | None = None


class Conclusion(StrEnum):
    """What becomes of the conclusion that the authors draw from a claim that differs."""

    SURVIVES = "survives"
    PARTLY = "survives in part"
    FALLS = "does not survive"


@dataclass(frozen=True, kw_only=True)
class Entry:
    """`check` takes the datasets of `studies`, in order.

    The entry stands with the figure or study named `figure`, or else beside the first figure that
    `source` cites, or else the first of its studies.
    """

    kind: ClassVar[str]
    source: str
    says: str
    studies: tuple[str, ...]
    check: Callable[..., Finding]
    figure: str = ""


@dataclass(frozen=True, kw_only=True)
class Claim(Entry):
    """What the authors state. `quote` gives their words briefly, and `says` what is tested.

    If it differs, `erratum` gives the reason, and why their conclusion stands or falls.
    """

    kind = "claim"
    quote: str
    tolerance: str
    erratum: str = ""
    conclusion: Conclusion | None = None


@dataclass(frozen=True, kw_only=True)
class Reference(Entry):
    """A value from elsewhere that tests herdlab. A mismatch is no verdict on its source."""

    kind = "reference"
    tolerance: str


@dataclass(frozen=True, kw_only=True)
class Ambiguity(Entry):
    """A passage with more than one reading. The check measures each."""

    kind = "ambiguity"
    quote: str = ""


@dataclass(frozen=True, kw_only=True)
class Remark(Entry):
    """A finding of our own, which no author claimed."""

    kind = "remark"


def holds(condition: object) -> Verdict:
    return Verdict.REPRODUCED if condition else Verdict.DIFFERS


def within(value: float, target: float, tolerance: float, error: float = 0.0) -> Verdict:
    """Decide only if two standard errors either side of `value` give the same answer."""
    distance = abs(value - target)
    if math.isnan(distance) or math.isnan(error):
        return Verdict.UNDECIDED
    if distance + 2 * error <= tolerance:
        return Verdict.REPRODUCED
    return Verdict.DIFFERS if distance - 2 * error > tolerance else Verdict.UNDECIDED


def together(*verdicts: Verdict) -> Verdict:
    """The verdict on a claim whose parts must all hold."""
    for verdict in (Verdict.DIFFERS, Verdict.UNDECIDED):
        if verdict in verdicts:
            return verdict
    return Verdict.REPRODUCED
