"""A system of autonomous differential equations."""

from dataclasses import dataclass

from herdlab.expressions import Expression


@dataclass(frozen=True)
class System:
    """One rate a variable. The rates name nothing but `variables` and `parameters`."""

    variables: tuple[str, ...]
    parameters: tuple[str, ...]
    rates: tuple[Expression, ...]

    @property
    def names(self) -> tuple[str, ...]:
        return (*self.variables, *self.parameters)
