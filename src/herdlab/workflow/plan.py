"""The jobs of one run, as the rules see them. Every cluster job reads this, so it stays light."""

import json
from dataclasses import asdict, dataclass
from typing import Any

from herdlab.workflow.layout import Layout

BASE_MEMORY_MB = 400


@dataclass(frozen=True)
class Workers:
    """How many jobs run at once: cores of this machine, or slots of a cluster."""

    count: int
    cluster: bool = False
    # The longest that a job may ask for.
    most_minutes: int | None = None


@dataclass(frozen=True)
class Cost:
    seconds: float = 0.0
    bytes: float = 0.0


PUBLISHING = Cost(75, 1.4e9)


@dataclass(frozen=True)
class Shard(Cost):
    """The missing points from `start` to `stop`."""

    start: int = 0
    stop: int = 0


@dataclass(frozen=True)
class StudyPlan:
    digest: str
    points: int
    data_bytes: float
    shards: dict[str, Shard]
    # Other studies of the run whose shards hold points of this one.
    shares_with: list[str]
    # Each with a `digest` of all that it is drawn from.
    figures: dict[str, dict[str, Any]]
    # Whether data.nc must be made.
    outdated: bool
    # Whether `shards` are only one round, after which `refine` jobs find more.
    in_rounds: bool

    @property
    def missing(self) -> int:
        return sum(shard.stop - shard.start for shard in self.shards.values())

    @property
    def job_bytes(self) -> float:
        return max(shard.bytes for shard in self.shards.values()) + BASE_MEMORY_MB * 1e6

    @property
    def merging(self) -> Cost:
        """An index of the points, and a few copies of one point's results."""
        held = 100 * self.points + 3 * self.data_bytes / self.points
        return Cost(self.data_bytes / 2e7 + self.points / 1e5, held)

    def refining(self, workers: Workers) -> Cost:
        """It also computes small rounds, whose batches may be larger than those of this one."""
        largest = max((shard.bytes for shard in self.shards.values()), default=0)
        return Cost(120 if workers.cluster else 600, 40 * self.points + 2 * largest)

    @property
    def drawing(self) -> Cost:
        return Cost(60, 4e8 + 3 * min(self.data_bytes, 2e9))


@dataclass(frozen=True)
class Plan:
    studies: dict[str, StudyPlan]
    report_digest: str
    workers: Workers
    run: str

    def to_json(self) -> str:
        return json.dumps(asdict(self))

    @classmethod
    def read(cls, layout: Layout) -> "Plan":
        stored = json.loads(layout.plan.read_text("utf-8"))
        for study in stored["studies"].values():
            study["shards"] = {name: Shard(**shard) for name, shard in study["shards"].items()}
        studies = {name: StudyPlan(**study) for name, study in stored["studies"].items()}
        return cls(studies, stored["report_digest"], Workers(**stored["workers"]), stored["run"])

    def receipts(self, layout: Layout, study: str) -> list[str]:
        """The shards that must end before the study is merged."""
        names = (study, *self.studies[study].shares_with)
        shards = ((name, shard) for name in names for shard in self.studies[name].shards)
        return [str(layout.receipt(self.run, *shard)) for shard in shards]

    def shard(self, layout: Layout, study: str, name: str) -> Shard:
        shards, number = self.studies[study].shards, 0
        while name not in shards:
            shards = self.round(layout, study, number := number + 1)
        return shards[name]

    def round(self, layout: Layout, study: str, number: int) -> dict[str, Shard]:
        listed = json.loads(layout.round(self.run, study, number).read_bytes())
        return {name: Shard(**shard) for name, shard in listed.items()}

    def figure_outputs(self, layout: Layout, study: str, figure: str) -> list[str]:
        moving = self.studies[study].figures[figure]["kind"] == "animation"
        suffixes = ("gif",) if moving else ("png", "pdf")
        return [str(layout.figure(study, figure, suffix)) for suffix in suffixes]

    def figure_files(self, layout: Layout) -> list[str]:
        return [
            file
            for name, study in self.studies.items()
            for figure in study.figures
            for file in self.figure_outputs(layout, name, figure)
        ]

    def figure_inputs(self, layout: Layout, study: str, figure: str) -> list[str]:
        others = self.studies[study].figures[figure]["others"]
        return [str(layout.data(name)) for name in (study, *others)]
