"""The study that a `data.nc` records."""

import json
from pathlib import Path

from herdlab.storage import netcdf
from herdlab.storage.provenance import FORMAT_VERSION
from herdlab.study.errors import StudyError
from herdlab.study.names import check_names
from herdlab.study.resolve import resolve
from herdlab.study.resolved import Study
from herdlab.study.tables.sheet import Sheet

_SIGNATURES = (b"\x89HDF", b"CDF\x01", b"CDF\x02")


def is_netcdf(path: Path) -> bool:
    if not path.is_file():
        return False
    try:
        with path.open("rb") as file:
            return path.suffix == ".nc" or file.read(4) in _SIGNATURES
    except OSError:
        return False


def study_of(path: Path) -> Study:
    try:
        return _recorded(path)
    except StudyError as error:
        raise StudyError(error._problem, error._key, str(path)) from None


def _sheet(file: netcdf.Dataset, names: list[str]) -> Sheet:
    columns = [file[name][:] for name in names]
    return Sheet("its coordinates", names, columns, range(len(columns[0])), exact=True)


def _recorded(path: Path) -> Study:
    try:
        with netcdf.opened(path) as file:
            # Floats stay text, as in a study file, so each is taken exactly as recorded.
            recipe = dict(json.loads(file.study, parse_float=str))
            if isinstance(table := recipe.get("cases"), dict):
                recipe["cases"] = _sheet(file, table["coordinates"])
            version = int(file.format_version)
            name = str(file.study_name)
    except (OSError, AttributeError, LookupError, ValueError, TypeError, RuntimeError):
        raise StudyError("is damaged or not from herdlab; give a data.nc or a study file") from None
    if version > FORMAT_VERSION:
        raise StudyError(f"has format version {version}; upgrade herdlab to read it")
    # A data file must not be able to run code, so the model's text is not taken from it.
    own = str(recipe.get("model_file", ""))
    if own and (Path(own).name != own or not (path.parent / own).is_file()):
        raise StudyError(
            f"needs your model file {own} beside it; copy it there, or read and save the "
            "text in the attribute 'model_source'"
        )
    check_names([(name, ("study_name",))])
    return resolve(name, recipe, ("study",), path.parent)
