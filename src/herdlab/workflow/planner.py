"""Decides what a run must compute, from its studies and from what the store holds."""

import secrets
import shutil
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from herdlab.machine import memory_bytes
from herdlab.models import versions
from herdlab.spacing import exactly_spaced
from herdlab.storage import frozen, netcdf, pieces
from herdlab.storage.atomic import write_text
from herdlab.storage.boundaries import needed
from herdlab.study.batches import Batches, batches_of
from herdlab.study.errors import StudyError
from herdlab.study.points import Indices, Keys, Points, among
from herdlab.study.resolved import Study
from herdlab.workflow.adoption import as_stored
from herdlab.workflow.digests import figure_digest, report_digest
from herdlab.workflow.layout import Layout
from herdlab.workflow.orders import date_orders
from herdlab.workflow.plan import Plan, StudyPlan, Workers
from herdlab.workflow.shards import named_shards, save_missing, shard_seconds
from herdlab.workflow.upgrades import Upgrade, upgrades


class Product(NamedTuple):
    """`target` is what Snakemake knows it by: the file itself, or its job's receipt."""

    target: Path
    files: list[Path]
    outdated: bool


@dataclass(frozen=True)
class Run:
    layout: Layout
    studies: dict[str, Study]
    missing: dict[str, Indices]
    plan: Plan
    products: list[Product]
    upgrades: list[Upgrade]
    # Where the studies were checked. Jobs run there too, so a model finds the same files.
    checked_in: Path = field(default_factory=Path.cwd)

    @property
    def outdated(self) -> list[str]:
        """The files that this run must make, within the output folder."""
        files = (file for product in self.products if product.outdated for file in product.files)
        return [str(file.relative_to(self.layout.root)) for file in files]

    def date_orders(self) -> None:
        date_orders(
            {self.layout.order(product.target): product.outdated for product in self.products},
            {file for product in self.products for file in (product.target, *product.files)},
        )

    def freeze(self) -> None:
        """Write what the jobs read, so that editing a study file cannot disturb a live run."""
        for upgrade in self.upgrades:
            upgrade.keep_earlier_data()
        shutil.rmtree(self.layout.scratch, ignore_errors=True)
        self.layout.progress.mkdir(parents=True, exist_ok=True)
        for name, study in self.studies.items():
            frozen.save(study, self.layout.study(name))
            if len(indices := self.missing[name]):
                save_missing(self.layout, name, indices)
        write_text(self.layout.plan, self.plan.to_json())

    def check_fits_this_machine(self) -> None:
        for name, study in self.plan.studies.items():
            if study.shards and not self.plan.workers.cluster and study.job_bytes > memory_bytes():
                raise StudyError(
                    f"a job needs {study.job_bytes / 1e9:.1f} GB of memory and this machine has "
                    f"{memory_bytes() / 1e9:.1f} GB; use a smaller L, fewer outputs or a cluster",
                    ("studies", name),
                )


def plan_run(studies: dict[str, Study], layout: Layout, workers: Workers) -> Run:
    """Writes nothing."""
    check_folder(layout, studies)
    studies = {name: as_stored(study, layout) for name, study in studies.items()}
    points = {name: Points(study) for name, study in studies.items()}
    missing, shares_with = _missing(points, layout)
    total = sum(batches.seconds.sum() for batches in missing.values())
    seconds = shard_seconds(total, workers)
    plans = {}
    for name, study in studies.items():
        shards = named_shards(study, missing[name], seconds)
        unfinished = bool(shards or shares_with[name])
        plans[name] = StudyPlan(
            digest=study.digest,
            points=study.point_count,
            data_bytes=_data_bytes(points[name], missing[name]),
            shards=shards,
            shares_with=shares_with[name],
            figures={
                figure["name"]: figure | {"digest": figure_digest(figure, study, studies)}
                for figure in study.figures
            },
            outdated=unfinished or not _is_current(study, layout),
            in_rounds=unfinished and bool(study.refine),
        )
    figures = [figure["digest"] for plan in plans.values() for figure in plan.figures.values()]
    plan = Plan(plans, report_digest(studies, figures), workers, secrets.token_hex(4))
    indices = {name: batches.indices for name, batches in missing.items()}
    products = list(_products(plan, layout))
    return Run(layout, studies, indices, plan, products, list(upgrades(studies, layout)))


def _products(plan: Plan, layout: Layout) -> Iterator[Product]:
    def product(receipt: Path, digest: str, files: Iterable[Path]) -> Product:
        files = list(files)
        current = receipt.is_file() and receipt.read_bytes() == digest.encode()
        return Product(receipt, files, not (current and all(file.is_file() for file in files)))

    for name, study in plan.studies.items():
        yield Product(layout.data(name), [layout.data(name)], study.outdated)
        for stem, figure in study.figures.items():
            files = map(Path, plan.figure_outputs(layout, name, stem))
            yield product(layout.drawn(name, stem), figure["digest"], files)
    yield product(layout.published, plan.report_digest, [layout.report])


def check_folder(layout: Layout, studies: dict[str, Study]) -> None:
    root = layout.root.absolute()
    for path in (*root.parents, root, *(root / name for name in studies)):
        if path.exists() and not path.is_dir():
            raise StudyError(f"{path} is a file; move it, or choose another output folder")


def _missing(
    points: dict[str, Points], layout: Layout
) -> tuple[dict[str, Batches], dict[str, list[str]]]:
    """A point that several studies lack is left to the first of them."""
    stored: dict[str, Keys] = {}
    claimed: dict[str, dict[str, Keys]] = {}
    missing, shares_with = {}, dict[str, list[str]]()
    for name, own in points.items():
        family = own.study.family
        if family not in stored:
            stored[family], claimed[family] = pieces.stored_keys(layout.store(family)), {}
        indices = needed(own, pieces.stored(layout.store(family)))
        keys = own.keys(indices)
        lacking = ~among(keys, stored[family])
        shares_with[name] = []
        for earlier, theirs in claimed[family].items():
            if (shared := among(keys, theirs)).any():
                lacking &= ~shared
                shares_with[name].append(earlier)
        claimed[family][name] = keys[lacking]
        missing[name] = batches_of(own, indices[lacking])
    return missing, shares_with


def _data_bytes(points: Points, missing: Batches) -> float:
    study = points.study
    if len(missing.indices) == study.point_count:
        return float(missing.output_bytes.sum())
    first_replicate = batches_of(points, points.everything()[:: study.replicates])
    return float(first_replicate.output_bytes.sum()) * study.replicates


def _is_current(study: Study, layout: Layout) -> bool:
    """Asks the file itself, which may be damaged or come from another folder."""
    try:
        with netcdf.opened(layout.data(study.name)) as file:
            version = int(getattr(file, "model_version", 0))
            edition = versions.edition(file.model, version, file.code_hash)
            recorded = (file.study_name, edition, file.study)
            for variable in study.model._variables_for(study.outputs):
                if variable.dims == (variable.name,) and variable.name in file.variables:
                    axis = file[variable.name][:]
                    if exactly_spaced(axis) is not axis:
                        return False
    except (OSError, AttributeError, RuntimeError):
        return False
    return recorded == (study.name, study.edition, study.recipe_text)
