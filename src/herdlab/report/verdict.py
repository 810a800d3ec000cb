"""A paper's claim, and how a measurement decides it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum


class Verdict(StrEnum):
    REPRODUCED = "reproduced"
    DIFFERS = "differs"
    UNDECIDED = "not decided at this size"


@dataclass(frozen=True)
class Finding:
    """What was measured, with its uncertainty, and what follows."""

    measured: str
    verdict: Verdict


@dataclass(frozen=True, kw_only=True)
class Claim:
    """One statement of a paper. `check` takes the datasets of `studies`, in order.

    `erratum` explains a fault or an ambiguity of the paper, of which the finding is the evidence.
    """

    source: str
    says: str
    tolerance: str
    studies: tuple[str, ...]
    check: Callable[..., Finding]
    erratum: str = ""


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
