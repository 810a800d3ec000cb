"""The study keys `payoffs` and `strategies`, and the game that they describe."""

import re
from collections.abc import Mapping
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab import expressions, typed
from herdlab.definition import Columns, Constraint, Parameter
from herdlab.lattice.categories import JOINT
from herdlab.lattice.options import MOST_STRATEGIES
from herdlab.typed import Mistake, Values

KEYS = {
    "payoffs": "A matrix of numbers or expressions, in which a row is the player's own strategy. "
    "For two species, a mapping from each one's name to its matrix against the other.",
    "strategies": "The names of the rows of `payoffs`; A, B, C and so on if left out. "
    "For two species, a mapping from each one's name to its list.",
}
_NAME = re.compile(r"\w([\w .'-]{0,38}[\w.'])?")
_LARGEST = 1e9
Key = tuple[str | int, ...]


def read(given: Values) -> dict[str, Any]:
    payoffs, names = given.get("payoffs"), given.get("strategies")
    if payoffs is None:
        raise Mistake("is missing; add a matrix, such as [[1, 0], [b, 0]]", "payoffs")
    if not isinstance(payoffs, Mapping):
        if isinstance(names, Mapping):
            raise Mistake("must be a list, since 'payoffs' is one species' matrix", "strategies")
        matrix = _matrix(payoffs, None, ("payoffs",))
        return {"payoffs": matrix, "strategies": _names(names, len(matrix), ("strategies",))}
    if len(payoffs) != 2:
        problem = f"names {len(payoffs)} species; name two, or give one species' matrix alone"
        raise Mistake(problem, "payoffs")
    names = {} if names is None else names
    if not isinstance(names, Mapping) or set(names) - set(payoffs):
        species = " and ".join(f"'{name}'" for name in payoffs)
        raise Mistake(f"must map {species}, the species of 'payoffs', to lists", "strategies")
    sizes = {
        _name(name, ("payoffs", name)): _size(m, ("payoffs", name)) for name, m in payoffs.items()
    }
    met = reversed(sizes.values())
    return {
        "payoffs": {
            name: _matrix(matrix, columns, ("payoffs", name))
            for (name, matrix), columns in zip(payoffs.items(), met, strict=True)
        },
        "strategies": {
            n: _names(names.get(n), size, ("strategies", n)) for n, size in sizes.items()
        },
    }


def _size(matrix: Any, key: Key) -> int:
    if not isinstance(matrix, list) or not all(isinstance(row, list) for row in matrix):
        raise Mistake("must be a list of rows, such as [[1, 0], [b, 0]]", *key)
    if not 2 <= len(matrix) <= MOST_STRATEGIES:
        problem = (
            f"needs a row for each of 2 to {MOST_STRATEGIES} strategies, and has {len(matrix)}"
        )
        raise Mistake(problem, *key)
    return len(matrix)


def _matrix(matrix: Any, columns: int | None, key: Key) -> list[list[str]]:
    size = _size(matrix, key)
    for index, row in enumerate(matrix):
        if len(row) != (columns or size):
            whose = "the other species'" if columns else "the"
            problem = f"needs a payoff against each of {whose} {columns or size} strategies"
            hint = "; quote an expression that has a comma, and write decimals with a point"
            hint *= len(row) > (columns or size)
            raise Mistake(f"{problem}, and has {len(row)}{hint}", *key, index)
    return [
        [_payoff(entry, (*key, index, column)) for column, entry in enumerate(row)]
        for index, row in enumerate(matrix)
    ]


def _payoff(given: Any, key: Key) -> str:
    tree = typed.expression(given, *key)
    if not expressions.names(tree) and abs(typed.number(given, *key)) > _LARGEST:
        raise Mistake(f"must lie within ±{_LARGEST:g}; scale all payoffs down", *key)
    return expressions.written(tree)


def _name(given: Any, key: Key) -> str:
    if (
        isinstance(given, bool)
        or not isinstance(given, str | int)
        or not _NAME.fullmatch(str(given))
    ):
        raise Mistake("must be a name of up to 40 letters, digits, spaces or hyphens", *key)
    return str(given)


def _names(given: Any, count: int, key: Key) -> list[str]:
    if given is None:
        return list("ABCDEFGH"[:count])
    if not isinstance(given, list) or len(given) != count:
        raise Mistake(f"must list {count} names, one for each row of the payoffs", *key)
    names = [_name(name, (*key, index)) for index, name in enumerate(given)]
    for index, name in enumerate(names):
        if category(name) in map(category, names[:index]):
            raise Mistake(f"'{name}' names two strategies; rename one", *key, index)
    return names


def category(name: str) -> str:
    """Categories are stored as a list of words."""
    return name.replace(" ", "_")


class MatrixGame:
    """From what `read` returned.

    Attributes
    ----------
    strategies
        Their names, by species.
    labels
        Along `species`, if there are two, and `strategy`, which has each name of either once.
    """

    def __init__(self, values: Values) -> None:
        payoffs, names = values["payoffs"], values["strategies"]
        two = isinstance(payoffs, Mapping)
        self.strategies: list[list[str]] = list(names.values()) if two else [names]
        self.sizes = tuple(map(len, self.strategies))
        self._entries = {
            (species, row, column): expressions.parse(text)
            for species, matrix in enumerate(payoffs.values() if two else [payoffs])
            for row, texts in enumerate(matrix)
            for column, text in enumerate(texts)
        }
        self._every = tuple(dict.fromkeys(name for own in self.strategies for name in own))
        self.labels = ({"species": tuple(payoffs)} if two else {}) | {"strategy": self._every}
        self.dims = tuple(self.labels)
        self.states = tuple(map(JOINT.join, product(*self.strategies)))
        self._used = tuple(
            dict.fromkeys(n for e in self._entries.values() for n in expressions.names(e))
        )

    def parameters(self, own: tuple[Parameter, ...]) -> tuple[Parameter, ...]:
        """Those that the payoffs name, and then the model's own."""
        for parameter in own:
            if parameter.choices and parameter.name in self._used:
                problem = f"'{parameter.name}' is a choice of the model, not a number; rename it"
                raise Mistake(problem, "payoffs")
        free = (name for name in self._used if all(name != p.name for p in own))
        meaning = "parameter of the payoffs"
        return (
            *(Parameter(n, typed.REQUIRED, meaning, symbol=expressions.symbol(n)) for n in free),
            *own,
        )

    def first_shares(self) -> tuple[Parameter, ...]:
        whose = [f" of the {name}" for name in self.labels.get("species", ())] or [""]
        return tuple(
            Parameter(
                f"{x}0",
                1 / size,
                f"first strategy's share{of} at the start",
                symbol=f"{x}_0",
                at_least=0,
                at_most=1,
            )
            for x, size, of in zip("xy", self.sizes, whose, strict=False)
        )

    def first_share(self, columns: Columns) -> NDArray[np.float64]:
        """By point and species."""
        return np.stack([columns[name] for name in ("x0", "y0")[: len(self.sizes)]], axis=1)

    def constraints(self) -> list[Constraint]:
        def bounded(tree: expressions.Expression) -> Constraint:
            return Constraint(
                expressions.names(tree),
                f"the payoff {expressions.written(tree)} to be a number within ±{_LARGEST:g}",
                lambda c, _: abs(expressions.evaluate(tree, c)) <= _LARGEST,
            )

        return [bounded(e) for e in dict.fromkeys(self._entries.values()) if expressions.names(e)]

    def payoffs(self, columns: Columns, size: int) -> NDArray[np.float64]:
        """By point, species, own strategy and the opponent's. A short axis repeats its last."""
        most = max(self.sizes)
        values = {e: expressions.meant(e, columns) for e in set(self._entries.values())}
        payoffs = np.empty((size, len(self.sizes), most, most))
        for species, row, column in np.ndindex(payoffs.shape[1:]):
            rows, met = self.sizes[species], self.sizes[-1 - species]
            entry = self._entries[species, min(row, rows - 1), min(column, met - 1)]
            payoffs[:, species, row, column] = values[entry]
        return payoffs

    def labelled(self, values: NDArray[Any]) -> NDArray[np.float64]:
        """From a last axis that lists the strategies of both species, to `dims`."""
        if len(self.sizes) == 1:
            return values
        spread = np.full((*values.shape[:-1], 2, len(self._every)), np.nan)
        spread[..., np.repeat([0, 1], self.sizes), np.concatenate(self.positions())] = values
        return spread

    def positions(self) -> list[NDArray[np.int64]]:
        """Where each species' strategies lie along `strategy`."""
        return [np.array([self._every.index(name) for name in own]) for own in self.strategies]
