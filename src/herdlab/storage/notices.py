"""What a model has to say about its finished results, such as how many points failed."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from herdlab.study.points import Points
from herdlab.study.resolved import Study
from herdlab.study.subject import analysed

if TYPE_CHECKING:
    import xarray as xr


def notices_of(study: Study, data: "xr.Dataset") -> list[str]:
    return [*study.model.notices(_ByPoint(study, data), study.outputs), *_gaps(study, data)]


def _gaps(study: Study, data: "xr.Dataset") -> Iterator[str]:
    counts = {
        variable.name: int(data[f"{variable.name}_failed"].max(variable.dims).sum())
        for variable in analysed(study)
    }
    total = study.point_count // study.replicates
    if gaps := [f"{name} at {count:,}" for name, count in counts.items() if 0 < count < total]:
        yield (
            f"Of {total:,} points, there is no value of {', '.join(gaps)}. Their indices leave "
            "out those points and their partners, and may mislead; narrow the ranges to avoid that."
        )


class _ByPoint(Mapping[str, NDArray[Any]]):
    """Reads only the columns that are asked for, since a study may fill a disk."""

    def __init__(self, study: Study, data: "xr.Dataset") -> None:
        self._points, self._data = Points(study), data
        self._run = self._points.everything()
        if study.refine:
            self._run = self._run[np.repeat(data["computed"].values, study.replicates)]
        self._parameters = [parameter.name for parameter in study.model.parameters]
        variables = study.model._variables_for(study.outputs)
        self._names = self._parameters + [v.name for v in variables if v.name in data.data_vars]

    def __getitem__(self, name: str) -> NDArray[Any]:
        if name not in self._names:
            raise KeyError(name)
        if name in self._parameters:
            return self._points.column(name, self._run)
        study, values = self._points.study, np.asarray(self._data[name])
        return values.reshape(study.point_count, *values.shape[len(study.sizes) :])[self._run]

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)
