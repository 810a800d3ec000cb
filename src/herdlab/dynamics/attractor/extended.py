"""A system with further variables, which measure its run."""

from collections.abc import Sequence
from dataclasses import dataclass

from herdlab.dynamics.tracing import Formulas, Written
from herdlab.numerics.integrator.charts import SMALLEST
from herdlab.numerics.integrator.equations import Field, Kind
from herdlab.numerics.simd.code import Code
from herdlab.numerics.simd.values import Value, where


@dataclass(frozen=True)
class Averaged(Written):
    """Adds the integral of each variable."""

    @property
    def kinds(self) -> tuple[Kind, ...]:
        return (*super().kinds, *[Kind.INTEGRAL] * len(self.populations))

    def field(self, code: Code, parameters: Sequence[Value]) -> Field:
        size, (rates, floored) = len(self.populations), super().field(code, parameters)
        return Field(lambda x: [*rates(x[:size]), *x[:size]], floored)


@dataclass(frozen=True)
class Perturbed(Written):
    """Adds the direction of a small perturbation, and the logarithm of its growth.

    It is relative for a population. The further parameters give its unit for any other variable.
    """

    @property
    def kinds(self) -> tuple[Kind, ...]:
        return (*super().kinds, *[Kind.UNIT] * len(self.populations), Kind.INTEGRAL)

    @property
    def parameter_count(self) -> int:
        return super().parameter_count + len(self.populations)

    def field(self, code: Code, parameters: Sequence[Value]) -> Field:
        size = len(self.populations)
        own, units = parameters[:-size], parameters[-size:]
        rates, floored = super().field(code, own)
        graph, variables, formulas = self.read()
        shifts = [graph.name(i) for i in range(size)]
        balances = [
            graph.divided(formula, variable) if population else formula
            for formula, variable, population in zip(
                formulas, variables, self.populations, strict=True
            )
        ]
        changes = graph.derivatives(balances, dict(zip(variables, shifts, strict=True)))
        linearised = Formulas(code, graph, changes, self.named(graph, own))

        def all_rates(state: Sequence[Value]) -> list[Value]:
            x, direction, inputs = state[:size], state[size : 2 * size], {}
            # An absent population is not perturbed, and must not make a derivative infinite.
            held = [each or i in floored for i, each in enumerate(self.populations)]
            for i, population in enumerate(self.populations):
                inputs[variables[i]] = where(x[i] == 0, SMALLEST, x[i]) if held[i] else x[i]
                shift = direction[i] * (x[i] if population else units[i])
                inputs[shifts[i]] = where(x[i] == 0, 0.0, shift) if held[i] else shift
            pushes = linearised(inputs)
            for i, population in enumerate(self.populations):
                push = pushes[i] if population else pushes[i] / units[i]
                pushes[i] = where(x[i] == 0, 0.0, push) if held[i] else push
            growth = _dot(direction, pushes) / (_dot(direction, direction) + SMALLEST)
            turning = [push - growth * v for push, v in zip(pushes, direction, strict=True)]
            return [*rates(x), *turning, growth]

        return Field(all_rates, floored)


def _dot(left: Sequence[Value], right: Sequence[Value]) -> Value:
    first, *others = (a * b for a, b in zip(left, right, strict=True))
    return sum(others, first)
