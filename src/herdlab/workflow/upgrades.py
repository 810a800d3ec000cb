"""Data from another version of a model, which a run announces and sets aside."""

import os
import shutil
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from herdlab.models.versions import recorded_version
from herdlab.storage import netcdf
from herdlab.storage.atomic import replacing
from herdlab.study.resolved import Study
from herdlab.workflow.layout import Layout


@dataclass(frozen=True)
class Upgrade:
    study: Study
    earlier: int
    layout: Layout

    @property
    def _kept(self) -> Path:
        return self.layout.earlier / f"{self.study.name}.version-{self.earlier}.nc"

    def announcement(self) -> str:
        study = self.study
        data = self.layout.data(study.name).is_file()
        return (
            f"{study.name}: {study.model_name} went from version {self.earlier} to "
            f"{study.version}, and its numbers changed, so its points are computed anew. "
            f"The earlier results stay in {self._kept if data else 'the store'} until "
            "'herdlab clean'."
        )

    def keep_earlier_data(self) -> None:
        if (data := self.layout.data(self.study.name)).is_file():
            with replacing(self._kept) as partial:
                try:
                    os.link(data, partial)  # Free, and safe since data.nc is only ever replaced.
                except OSError:
                    shutil.copy(data, partial)


def upgrades(studies: Mapping[str, Study], layout: Layout) -> Iterator[Upgrade]:
    for study in studies.values():
        model, version, code_hash = _last_made(study.name, layout)
        earlier = recorded_version(model, version, code_hash)
        if model == study.model_name and earlier and study.version not in (0, earlier):
            yield Upgrade(study, earlier, layout)


def _last_made(name: str, layout: Layout) -> tuple[str, int, str]:
    """By the study's data or, if it never finished, by its record."""
    try:
        with netcdf.opened(layout.data(name)) as file:
            return file.model, int(getattr(file, "model_version", 0)), file.code_hash
    except (OSError, AttributeError, RuntimeError):
        pass
    try:
        record = Study.from_json(layout.study(name).read_text("utf-8"))
    except (OSError, ValueError, TypeError):
        return "", 0, ""
    return record.model_name, record.version, record.code_hash
