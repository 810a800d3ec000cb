"""What the form of the equations says about each variable at 0."""

from herdlab.dynamics.algebra import ONE, Graph

_ODD_AT_ZERO = ("neg", "sqrt", "sin", "tanh", "abs")


def near_one(graph: Graph, formula: int) -> tuple[str, int] | None:
    """A formula that loses its digits for small u: "expm1", "-expm1" or "log1p", and u."""
    operator, arguments, _ = graph.steps[formula]
    inner = [graph.steps[argument] for argument in arguments]
    if operator == "-" and ONE in arguments:
        other = inner[arguments[0] == ONE]
        if other.operator == "exp":
            return "-expm1" if arguments[0] == ONE else "expm1", other.arguments[0]
    if operator == "log" and inner[0].operator == "+" and inner[0].arguments[0] == ONE:
        return "log1p", inner[0].arguments[1]
    return None


def is_population(graph: Graph, rate: int, variable: int) -> bool:
    """Whether each term of the rate has the variable, or a function that is 0 at 0, as a factor.

    Terms that only cancel at 0 do not count: near it, their rate per head would be rounding error.
    """
    vanishing = {variable}
    for index in graph.needed([rate]):
        operator, arguments, _ = graph.steps[index]
        parts = [argument in vanishing for argument in arguments]
        if small := near_one(graph, index):
            vanishes = small[1] in vanishing
        elif operator == "^":
            exponent = graph.steps[arguments[1]]
            vanishes = parts[0] and (exponent.operator != "number" or exponent.leaf > 0)
        elif operator in ("*", "/"):
            vanishes = any(parts) if operator == "*" else parts == [True, False]
        else:
            vanishes = operator in ("+", "-", "min", "max", *_ODD_AT_ZERO) and all(parts)
        if vanishes:
            vanishing.add(index)
    return rate in vanishing


def root_exponents(graph: Graph, rates: list[int], variable: int) -> list[int]:
    """The powers to which the rates raise a multiple of the variable.

    Unless they are all whole, the rates do not exist where it is negative.
    """
    multiples, dependent, exponents = {variable}, {variable}, []
    for index in graph.needed(rates):
        operator, arguments, _ = graph.steps[index]
        depending = [argument for argument in arguments if argument in dependent]
        if not depending:
            continue
        dependent.add(index)
        if len(depending) > 1 or depending[0] not in multiples:
            continue
        if operator == "*" or (operator == "/" and depending[0] == arguments[0]):
            multiples.add(index)
        elif operator == "sqrt":
            exponents.append(graph.apply("/", ONE, graph.number(2)))
        elif operator == "^" and depending[0] == arguments[0]:
            exponents.append(arguments[1])
    return exponents
