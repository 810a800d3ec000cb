"""Where everything lies: in an output folder, and in the installation."""

from dataclasses import dataclass
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
# A wheel carries the workflow's files; a checkout has them at its top.
WORKFLOW = _PACKAGE / "_bundled" if (_PACKAGE / "_bundled").is_dir() else _PACKAGE.parents[1]
# What a user's Snakefile includes.
RULES = str(WORKFLOW / "rules" / "herdlab.smk")


def paper_files() -> list[Path]:
    return sorted((WORKFLOW / "config").glob("*.yaml"))


@dataclass(frozen=True)
class Layout:
    """The arguments may be Snakemake wildcards."""

    root: Path

    def data(self, study: str) -> Path:
        return self.root / study / "data.nc"

    def figure(self, study: str, name: str, suffix: str) -> Path:
        return self.root / study / f"{name}.{suffix}"

    def log(self, study: str, job: str) -> Path:
        return self.root / study / "logs" / f"{job}.log"

    @property
    def report(self) -> Path:
        return self.root / "report.html"

    @property
    def private(self) -> Path:
        return self.root / ".herdlab"

    def store(self, family: str) -> Path:
        return self.private / "store" / family

    @property
    def borrowed(self) -> Path:
        """A mark for each family that `run_study` has used."""
        return self.private / "python"

    @property
    def earlier(self) -> Path:
        """The data of other versions of a model, which runs have replaced."""
        return self.private / "earlier"

    @property
    def scratch(self) -> Path:
        """What only one run needs. The next run empties it."""
        return self.private / "run"

    def receipt(self, run: str, study: str, job: str) -> Path:
        """Says that a job has ended. Each run has its own, so none is there before."""
        return self.scratch / "receipts" / run / study / job

    def round(self, run: str, study: str, number: int | str) -> Path:
        """The shards of a round of refinement; none, after the last."""
        return self.receipt(run, study, f"round-{number}.json")

    def drawn(self, study: str, figure: str) -> Path:
        """A lasting receipt, which holds a digest of all that the figure was drawn from."""
        return self.private / "drawn" / study / figure

    @property
    def published(self) -> Path:
        """The same for the report."""
        return self.private / "published"

    def order(self, product: Path) -> Path:
        return self.private / "orders" / product.relative_to(self.root)

    def time_outs(self, log: Path) -> Path:
        return self.scratch / "time-outs" / log.relative_to(self.root)

    @property
    def report_log(self) -> Path:
        return self.private / "report.log"

    @property
    def notices(self) -> Path:
        return self.private / "notices.txt"

    def study(self, name: str) -> Path:
        """The study as it was last run."""
        return self.private / "studies" / f"{name}.json"

    def missing_points(self, study: str) -> Path:
        return self.scratch / f"{study}.npy"

    @property
    def progress(self) -> Path:
        return self.scratch / "progress"

    @property
    def plan(self) -> Path:
        return self.private / "plan.json"

    @property
    def token(self) -> Path:
        return self.private / "token"

    @property
    def lock(self) -> Path:
        return self.private / "lock"
