"""The points of a study, by their flat index in the output: their values and identities."""

import hashlib
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Parameter, Value
from herdlab.study.resolved import Study

Indices = NDArray[np.int64]
Keys = NDArray[np.uint64]


def _encoded(parameter: Parameter, values: list[Any]) -> NDArray[Any]:
    if parameter.choices:
        return np.array([parameter.choices.index(value) for value in values], dtype=np.int64)
    return np.array(values, dtype=np.int64 if isinstance(parameter.default, int) else np.float64)


def _mixed(words: Keys) -> Keys:
    """The finaliser of SplitMix64: a bijection in which every bit moves every other."""
    words = (words ^ (words >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    words = (words ^ (words >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return words ^ (words >> np.uint64(31))


def _hashed(name: str, values: NDArray[Any]) -> Keys:
    salt = np.frombuffer(hashlib.sha256(name.encode()).digest()[:8], dtype="<u8")
    return _mixed(_mixed(values.view(np.uint64) + salt) ^ salt)


def among(keys: Keys, others: Keys) -> NDArray[np.bool_]:
    """As `np.isin`, which is several times slower on millions of hashes."""
    if not len(others):
        return np.zeros(len(keys), bool)
    others = np.sort(others)
    return others.take(np.searchsorted(others, keys), mode="clip") == keys


class Points:
    def __init__(self, study: Study) -> None:
        self.study = study
        self._values: dict[str, NDArray[Any]] = {}
        self._along: dict[str, str] = {}
        for parameter in study.model.parameters:
            name = parameter.name
            listed = study.sweep.get(name) or study.cases.get(name)
            if listed:
                self._along[name] = name if name in study.sweep else "case"
            self._values[name] = _encoded(parameter, listed or [study.parameters[name]])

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

    def column(self, name: str, indices: Indices) -> NDArray[Any]:
        if name not in self._along:
            return np.full(len(indices), self._values[name][0])
        return self._values[name][self.position(self._along[name], indices)]

    def columns(self, indices: Indices) -> dict[str, NDArray[Any]]:
        return {name: self.column(name, indices) for name in self._values}

    def varies(self, name: str) -> bool:
        return name in self._along

    def value(self, name: str, index: int) -> Value:
        """One parameter of one point, as a study would give it."""
        if name not in self._along:
            return self.study.parameters[name]
        listed = self.study.sweep.get(name) or self.study.cases[name]
        return listed[self.position(self._along[name], np.array([index]))[0]]

    @cached_property
    def _key_terms(self) -> dict[str | None, Keys]:
        replicates = _hashed("replicate", np.arange(self.study.replicates))
        terms = {None: np.zeros(1, np.uint64), "replicate": replicates}
        for parameter in self.study.model.parameters:
            values = self._values[parameter.name]
            default = _encoded(parameter, [parameter.default]).view(np.uint64)
            # Defaults add nothing, so a model can gain a parameter and keep its seeds.
            term = _hashed(parameter.name, values) * (values.view(np.uint64) != default)
            dim = self._along.get(parameter.name)
            terms[dim] = terms[dim] + term if dim in terms else term
        return terms

    def keys(self, indices: Indices) -> Keys:
        """64 bits that name a point by its values, whichever sweep it is part of."""
        keys = np.zeros(len(indices), np.uint64)
        for dim, term in self._key_terms.items():
            keys += term[self.position(dim, indices)]
        return keys

    def seed(self, index: int) -> int:
        point = np.array([index])
        words = [self.study.seed, int(self.position("replicate", point)[0])]
        if self.study.independent:
            words.append(int(self.keys(point)[0]))
        return int.from_bytes(hashlib.sha256(repr(words).encode()).digest()[:8], "little")
