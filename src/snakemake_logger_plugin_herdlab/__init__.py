"""`snakemake --logger herdlab`. Snakemake finds a plugin by the name of its package."""

from herdlab.workflow.console import Console as LogHandler

__all__ = ["LogHandler"]
