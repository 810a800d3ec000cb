"""The study keys `equations` and `bounds`: their checks, and the system that they describe."""

import unicodedata
from functools import lru_cache
from typing import Any

from herdlab import expressions, typed
from herdlab.dynamics.run_outputs import RUN
from herdlab.dynamics.system import System
from herdlab.expressions.tree import RESERVED
from herdlab.typed import Mistake, Values

MOST_VARIABLES = 12
LARGEST = 1e100
_EXAMPLE = "give each variable and its rate, as in {x: r*x*(1 - x/K)}"


def read(given: Values) -> dict[str, Any]:
    equations = given.get("equations")
    if not equations or not isinstance(equations, dict):
        raise Mistake(
            f"{'must be a mapping' if equations else 'is missing'}; {_EXAMPLE}", "equations"
        )
    if len(equations) > MOST_VARIABLES:
        problem = f"has {len(equations)} variables, over the limit of {MOST_VARIABLES}; use fewer"
        raise Mistake(problem, "equations")
    values: dict[str, Any] = {
        "equations": {name: _rate(name, equations[name]) for name in equations}
    }
    if bounds := _bounds(given.get("bounds"), list(equations)):
        values["bounds"] = bounds
    return values


def _rate(name: Any, given: Any) -> str:
    key = ("equations", name)
    if not isinstance(name, str) or not name.isidentifier():
        problem = "is no name of a variable; write one word, as in 'x: r*x' for dx/dt = r*x"
        raise Mistake(problem, *key)
    rate = typed.expression(given, *key)
    if name in RESERVED:
        raise Mistake(f"'{name}' has a meaning in equations; choose another name", *key)
    for used in (name, *expressions.names(rate)):
        if used in (parameter.name for parameter in RUN):
            raise Mistake(f"'{used}' is a setting of the run; choose another name", *key)
        # NetCDF would refuse or alter the others.
        if used[0] == "_" or len(used.encode()) > 60 or unicodedata.normalize("NFC", used) != used:
            problem = f"cannot store the name '{used[:60]}'; use up to 60 plain letters and digits"
            raise Mistake(problem, *key)
    return expressions.written(rate)


def _bounds(given: Any, variables: list[str]) -> dict[str, list[float]]:
    if given is None:
        return {}
    if not isinstance(given, dict):
        raise Mistake(f"must be a mapping, as in {{{variables[0]}: [0, 10]}}", "bounds")
    for name, ends in given.items():
        if name not in variables:
            raise Mistake(f"is no variable; choose from {', '.join(variables)}", "bounds", name)
        if not isinstance(ends, list) or len(ends) != 2:
            raise Mistake("must be the lowest and the highest value, as in [0, 10]", "bounds", name)
    return {name: _ends(name, given[name]) for name in variables if name in given}


def _ends(name: str, given: list[Any]) -> list[float]:
    low, high = (typed.number(end, "bounds", name, i) for i, end in enumerate(given))
    if not -LARGEST <= low < high <= LARGEST:
        problem = f"must rise, within ±{LARGEST:g}, as in [0, 10]; it is [{low:g}, {high:g}]"
        raise Mistake(problem, "bounds", name)
    return [low, high]


def system_of(values: Values) -> System:
    return _system(tuple(values["equations"].items()))


@lru_cache(maxsize=64)
def _system(equations: tuple[tuple[str, str], ...]) -> System:
    variables = tuple(name for name, _ in equations)
    rates = tuple(expressions.parse(text) for _, text in equations)
    used = dict.fromkeys(name for rate in rates for name in expressions.names(rate))
    return System(variables, tuple(name for name in used if name not in variables), rates)
