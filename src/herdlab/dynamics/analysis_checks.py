"""What a study must observe to be analysed, and what that will cost."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from herdlab.definition import Columns, Constraint, Estimate, Parameter, Requests

ANALYSES = ("equilibria", "basins", "nullclines", "branches", "cycles", "boundaries")


def range_ends(columns: Columns, options: Mapping[str, Any]) -> tuple[Any, Any]:
    """Of `branches` or `cycles`, at each point."""
    value = columns[options["parameter"]]
    start, stop = np.minimum(value / 2, value * 2), np.maximum(value / 2, value * 2)
    return given_or(options["start"], start), given_or(options["stop"], stop)


def given_or(option: float | None, fallback: NDArray[Any]) -> NDArray[np.float64]:
    return fallback if option is None or np.isnan(option) else np.full(np.shape(fallback), option)


def constraints(along: tuple[Parameter, ...]) -> Iterator[Constraint]:
    for parameter in along:
        for output in ("branches", "cycles", "boundaries"):
            yield _range_constraint(output, parameter)


def _range_constraint(output: str, parameter: Parameter) -> Constraint:
    name, lowest, highest = parameter.name, parameter.at_least, parameter.at_most

    def holds(columns: Columns, requests: Requests) -> ArrayLike:
        options = requests.get(output, {})
        if name in options.get("ranges", ()):
            start, stop = (options["ranges"][name][end] for end in ("start", "stop"))
        elif options.get("parameter") == name:
            start, stop = range_ends(columns, options)
        else:
            return True
        # Rounding must leave room between the ends.
        apart = stop - start > 1e-6 * np.maximum(abs(start), abs(stop))
        return apart & (lowest is None or start >= lowest) & (highest is None or stop <= highest)

    rule = "start < stop"
    rule = rule if lowest is None else f"{lowest:g} <= {rule}"
    rule = rule if highest is None else f"{rule} <= {highest:g}"
    if output == "boundaries":
        return Constraint((output,), f"boundaries with {rule} for {name}", holds)
    default = f"(if not given, they are half and twice {name})"
    return Constraint((output, name), f"{output} with {rule} {default}", holds)


def estimate(
    size: int, run: ArrayLike, search: float, sizes: NDArray[Any], requests: Requests, axes: int = 2
) -> Estimate:
    """For `size` variables, given the seconds of one run and of one list of equilibria.

    `axes` counts those of the nullclines' grid.
    """

    def option(output: str, name: str) -> int:
        return requests[output][name] if output in requests else 0

    listed = bool(requests.keys() & {"equilibria", "basins"})
    starts = option("basins", "resolution") ** (size if size <= 3 else 2)
    nodes = option("nullclines", "samples") ** min(size, axes)
    values = option("branches", "num") + option("cycles", "num")
    orbits, lines = option("cycles", "num"), 2 * option("boundaries", "lines")
    diagram = 0.02 * size**2 + search * (values + 21 * lines if size <= 4 else 7 * (1 + lines))
    seconds = (
        np.multiply(run, starts)
        + search * listed
        + 1e-7 * nodes
        + (diagram + 1e-4 * values + 0.03 * size**2 * lines if values or lines else 0)
        + (size**2 * (0.2 + 1e-3 * orbits) if orbits else 0)
    )
    equilibria = min(3**size, 100)
    curve_points = equilibria * (values + 60 * bool(values)) + 8 * orbits + 200 * lines
    numbers = (size + 1) * (3 * equilibria * listed + curve_points) + 2 * nodes + starts
    stored = 8 * sizes * numbers
    working = 3 * stored + 4e3 * size * sizes * listed + 500 * starts + 1e4 * values
    return Estimate(sizes * seconds, working, stored)


def total(*parts: Estimate) -> Estimate:
    costs = ((part.seconds, part.working_bytes, part.output_bytes) for part in parts)
    return Estimate(*(sum(map(np.asarray, each)) for each in zip(*costs, strict=True)))
