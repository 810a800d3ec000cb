"""How a model describes itself, and what it receives when it runs."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

if TYPE_CHECKING:
    from herdlab.typed import Typed

Value = float | int | str | None
Columns = Mapping[str, NDArray[Any]]
Requests = Mapping[str, Mapping[str, Any]]


@dataclass(frozen=True)
class Parameter:
    """One input of a model, or one option of an output.

    The default sets the kind: an `int` takes whole numbers, a `str` one of `choices`, a `float`
    any number, and `None` any number or nothing (NaN in a batch). A tuple, for options only,
    takes a list of numbers. `symbol` is TeX mathematics without the dollar signs, for figures.
    """

    name: str
    default: Value | tuple[float, ...]
    meaning: str
    units: str = field(default="1", kw_only=True)
    symbol: str = field(default="", kw_only=True)
    at_least: float | None = field(default=None, kw_only=True)
    above: float | None = field(default=None, kw_only=True)
    at_most: float | None = field(default=None, kw_only=True)
    choices: tuple[str, ...] = field(default=(), kw_only=True)


@dataclass(frozen=True)
class Variable:
    """One result of a model, with `dims` beyond those of the sweep.

    With `categories` it holds their indices, and with `boolean` true or false; otherwise floats.
    A variable whose only dimension has its own name is that dimension's coordinate.
    """

    name: str
    meaning: str
    units: str = field(default="1", kw_only=True)
    symbol: str = field(default="", kw_only=True)
    dims: tuple[str, ...] = field(default=(), kw_only=True)
    categories: tuple[str, ...] = field(default=(), kw_only=True)
    boolean: bool = field(default=False, kw_only=True)


@dataclass(frozen=True)
class Output:
    """Further variables that a study can ask for under `outputs`.

    `variables_from` takes the options, and gives the variables that are named after their values.
    """

    name: str
    meaning: str
    variables: tuple[Variable, ...]
    options: tuple[Parameter, ...] = ()
    variables_from: Callable[[Mapping[str, Any]], tuple[Variable, ...]] | None = None

    def _variables_for(self, options: Mapping[str, Any]) -> tuple[Variable, ...]:
        named = self.variables_from(options) if self.variables_from and options else ()
        return (*self.variables, *named)


@dataclass(frozen=True)
class Constraint:
    """A condition between parameters. `holds(columns, outputs)` is true at each valid point."""

    parameters: tuple[str, ...]
    requirement: str
    holds: Callable[[Columns, Requests], ArrayLike]


@dataclass(frozen=True)
class Estimate:
    """The cost of each of several batches, on one core. A number stands for all of them."""

    seconds: ArrayLike
    working_bytes: ArrayLike = 0
    output_bytes: ArrayLike = 0


class Monitor:
    """A long batch's line to its job. This one, for runs in memory, keeps nothing."""

    def report(self, done: float) -> None:
        """Say what share of the batch is done."""

    def checkpoint_due(self) -> bool:
        return False

    def save(self, state: Mapping[str, NDArray[Any]]) -> None:
        """Store all that the batch needs to go on after a kill."""

    def restore(self) -> dict[str, NDArray[Any]] | None:
        """The state that this batch last saved, if any."""
        return None


@dataclass(frozen=True)
class Batch:
    """Points to compute together. A point's result must not depend on its companions.

    `batch[name]` is a parameter's column. `size`, `columns`, `shared` and `seed` are public; the
    other attributes serve the built-in models and may change.

    Attributes
    ----------
    columns
        Every parameter, shape (size,): float64, int64, or for a choice its int64 index.
    shared
        The values of the model's `batch_by` parameters, choices by name.
    outputs
        The further outputs asked for, each with all of its options.
    seed
        64 bits, from the study's seed and the replicate.
    seeds
        For a model with `apart`, the seed of each point.
    start_state
        The snapshot that the study's `start_from` names.
    typed
        The values of a typed model's own study keys.
    """

    size: int
    columns: Columns
    shared: Mapping[str, Any]
    outputs: Requests
    seed: int
    monitor: Monitor = field(default_factory=Monitor)
    start_state: NDArray[np.uint8] | None = None
    typed: Mapping[str, Any] = field(default_factory=dict)
    seeds: NDArray[np.uint64] = field(default_factory=lambda: np.zeros(0, np.uint64))

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self.columns[name]


def _a_millisecond_each(columns: Columns, sizes: NDArray[Any], outputs: Requests) -> Estimate:
    return Estimate(seconds=1e-3 * sizes)


def _no_notices(points: Columns, outputs: Requests) -> Iterable[str]:
    return ()


@dataclass(frozen=True, kw_only=True)
class Model:
    """All that the pipeline knows of a model.

    Only the fields that docs/adding-a-model.md lists are public. The others serve the built-in
    models and may change.

    Attributes
    ----------
    simulate
        Maps a `Batch` to one array a variable, of shape (size, *dims). Batches may differ in the
        length of `dims`; the shorter are padded with NaN, or -1 for categories. Give
        "module:function" to put off a heavy import until a job needs it.
    estimate
        Takes a typical point of each batch, the batches' sizes and the outputs asked for.
    compile_seconds
        What its first run on a machine takes beyond that.
    stochastic
        Whether results depend on `Batch.seed`. If so, the data gain the dimension `replicate`.
    plotted
        The variables of the default figure; the first six that can be drawn if empty.
    labels
        Names along a further dimension, by dimension.
    batch_by
        Parameters that are equal within a batch.
    batch_size
        The most points in a batch.
    lockstep
        The points of a batch advance together, so a smaller batch would end no sooner.
    apart
        Takes a typical point of each lockstep batch, their sizes and the number of seeds in the
        study. True where the points are no slower one after another. Those join batches that span
        replicates, in which each costs what `estimate` gives for a batch of one.
    example
        The keys of a small study, for `herdlab models NAME`.
    version
        Of a built-in model's results. Raise it when its numbers change, and only then: stored
        points of another version are computed again.
    notices
        Takes every parameter and result of a finished study, with a row a point, and the outputs
        asked for. Gives a sentence on each thing that the user should know, with what to change.
    typed
        How the model is built from keys of the study; `Typed.registered` sets it.
    """

    name: str
    summary: str
    parameters: tuple[Parameter, ...]
    variables: tuple[Variable, ...]
    simulate: Callable[[Batch], Mapping[str, ArrayLike]] | str
    outputs: tuple[Output, ...] = ()
    constraints: tuple[Constraint, ...] = ()
    estimate: Callable[[Columns, NDArray[Any], Requests], Estimate] = _a_millisecond_each
    compile_seconds: float = 0.0
    stochastic: bool = False
    plotted: tuple[str, ...] = ()
    labels: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    batch_by: tuple[str, ...] = ()
    batch_size: int = 4096
    lockstep: bool = False
    apart: Callable[[Columns, NDArray[Any], int], ArrayLike] | None = None
    example: Mapping[str, Any] = field(default_factory=dict)
    version: int = 1
    notices: Callable[[Columns, Requests], Iterable[str]] = _no_notices
    typed: "Typed | None" = None

    def _parameter(self, name: str) -> Parameter:
        return next(parameter for parameter in self.parameters if parameter.name == name)

    def _variables_for(self, outputs: Requests) -> tuple[Variable, ...]:
        asked = (output for output in self.outputs if output.name in outputs)
        further = (v for output in asked for v in output._variables_for(outputs[output.name]))
        return tuple(dict.fromkeys((*self.variables, *further)))

    def _run(self, batch: Batch) -> Mapping[str, ArrayLike]:
        simulate = resolve_name(self.simulate) if isinstance(self.simulate, str) else self.simulate
        return simulate(batch)
