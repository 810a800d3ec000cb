"""Whether a study's kernels are likely to be compiled already, judged without importing numba."""

from contextlib import suppress
from pathlib import Path

from herdlab.caches import kernel_cache
from herdlab.study.resolved import Study, digest_of


def kernels_of(study: Study) -> str:
    """Equal between studies that need much the same kernels."""
    choices = [study.parameters.get(p.name) for p in study.model.parameters if p.choices]
    return digest_of([study.model_name, study.code_hash, study.typed, [*study.outputs], choices])


def is_warm(study: Study) -> bool:
    mark = _mark(study)
    return mark is not None and mark.exists()


def note_warm(study: Study) -> None:
    if study.model.compile_seconds and (mark := _mark(study)):
        with suppress(OSError):
            mark.parent.mkdir(exist_ok=True)
            mark.touch()


def _mark(study: Study) -> Path | None:
    root = kernel_cache()
    return root and root / "warm" / kernels_of(study)
