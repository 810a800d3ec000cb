"""What the integrator needs to know of a system."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from enum import Enum
from typing import NamedTuple

from herdlab.numerics.simd.code import Code
from herdlab.numerics.simd.values import Value


class Kind(Enum):
    """How a variable is held, and what its error is measured against."""

    POPULATION = "0 is invariant, so it keeps its sign; its error is relative"
    FREE = "it may change sign; near 0 its error is relative to the largest size so far"
    SHARE = "the rates take its logit and give the rate of that; the logit's error is absolute"
    UNIT = "of order 1 or more; near 0 its error is absolute"
    INTEGRAL = "no rate depends on it, and it does not steer the steps"


class Field(NamedTuple):
    """`rates` traces the right-hand side.

    `floored` is above 0 in the lanes in which a free variable, by index, has no rates below 0.
    """

    rates: Callable[[Sequence[Value]], Sequence[Value]]
    floored: Mapping[int, Value] = {}


class Equations(ABC):
    """Subclasses are frozen dataclasses: their `repr` and their source name the compiled code."""

    @property
    @abstractmethod
    def kinds(self) -> tuple[Kind, ...]:
        """One for each variable."""

    @property
    @abstractmethod
    def parameter_count(self) -> int: ...

    @abstractmethod
    def field(self, code: Code, parameters: Sequence[Value]) -> Field:
        """Runs once for each point. The field may use the parameters and what `code.kept` gives."""
