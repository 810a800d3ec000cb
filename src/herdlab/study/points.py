"""The points of a study, by their flat index in the output: their values and identities."""

import hashlib
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Parameter, Value
from herdlab.study.columns import decoded, encoded
from herdlab.study.resolved import Study

Indices = NDArray[np.int64]
Keys = NDArray[np.uint64]

# A longer column is hashed only where it is asked for, since a job needs a small part of it.
_HASHED_WHOLE = 10_000


def _mixed(words: Keys) -> Keys:
    """The finaliser of SplitMix64: a bijection in which every bit moves every other."""
    words = (words ^ (words >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    words = (words ^ (words >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return words ^ (words >> np.uint64(31))


def _hashed(name: str, values: NDArray[Any]) -> Keys:
    salt = np.frombuffer(hashlib.sha256(name.encode()).digest()[:8], dtype="<u8")
    return _mixed(_mixed(values.view(np.uint64) + salt) ^ salt)


def _term(parameter: Parameter, values: NDArray[Any]) -> Keys:
    # Defaults add nothing, so a model can gain a parameter and keep its seeds.
    default = encoded(parameter, [parameter.default]).view(np.uint64)
    return _hashed(parameter.name, values) * (values.view(np.uint64) != default)


def among(keys: Keys, others: Keys) -> NDArray[np.bool_]:
    """As `np.isin`, which is several times slower on millions of hashes."""
    if not len(others):
        return np.zeros(len(keys), bool)
    others = np.sort(others)
    return others.take(np.searchsorted(others, keys), mode="clip") == keys


class Points:
    def __init__(self, study: Study) -> None:
        self.study = study
        self._dims = {name: column.dims for name, column in study.columns.items()}
        self._values = {name: column.values.reshape(-1) for name, column in study.columns.items()}

    def everything(self) -> Indices:
        return np.arange(self.study.point_count)

    def position(self, dim: str | None, indices: Indices) -> Indices:
        """Where the points lie along `dim`; zero if the study lacks it."""
        stride = 1
        for name, size in reversed(self.study.sizes.items()):
            if name == dim:
                return indices // stride % size
            stride *= size
        return np.zeros_like(indices)

    def _places(self, dims: tuple[str, ...], indices: Indices) -> Indices:
        """Where the points lie in a flat array over `dims`."""
        places = self.position(dims[0] if dims else None, indices)
        for dim in dims[1:]:
            places = places * self.study.sizes[dim] + self.position(dim, indices)
        return places

    def column(self, name: str, indices: Indices) -> NDArray[Any]:
        if not self.varies(name):
            return np.full(len(indices), self._values[name][0])
        return self._values[name][self._places(self._dims[name], indices)]

    def columns(self, indices: Indices) -> dict[str, NDArray[Any]]:
        return {p.name: self.column(p.name, indices) for p in self.study.model.parameters}

    def varies(self, name: str) -> bool:
        return bool(self._dims[name])

    def value(self, name: str, index: int) -> Value:
        """One parameter of one point, as a study would give it."""
        return decoded(self.study.inputs[name], self.column(name, np.array([index]))[0])

    @cached_property
    def _key_terms(self) -> tuple[dict[tuple[str, ...], Keys], list[Parameter]]:
        """The summed terms of the short columns, by their dimensions, and the long columns."""
        replicates = _hashed("replicate", np.arange(self.study.replicates))
        terms: dict[tuple[str, ...], Keys] = {("replicate",): replicates}
        long = []
        for parameter in self.study.model.parameters:
            dims, values = self._dims[parameter.name], self._values[parameter.name]
            if len(values) > _HASHED_WHOLE:
                long.append(parameter)
            else:
                terms[dims] = _term(parameter, values) + terms.get(dims, np.uint64(0))
        return terms, long

    def keys(self, indices: Indices) -> Keys:
        """64 bits that name a point by the model's parameters, however the study gives them."""
        terms, long = self._key_terms
        keys = np.zeros(len(indices), np.uint64)
        for dims, term in terms.items():
            keys += term[self._places(dims, indices)]
        for parameter in long:
            keys += _term(parameter, self.column(parameter.name, indices))
        return keys
