"""Tells Snakemake what is outdated, in the one language that needs none of its records.

Each job that makes a product has an *order* among its inputs. An order is dated now if the
planner wants the job, and long ago if not.
"""

import os
import secrets
from collections.abc import Iterable, Mapping
from pathlib import Path

# More than the coarsest file system's step in time.
_MARGIN_SECONDS = 2


def date_orders(wanted: Mapping[Path, bool], products: Iterable[Path]) -> None:
    """`wanted` says for each order whether its job is to run."""
    now = 0.0
    for order, outdated in wanted.items():
        if outdated or not now or not order.exists():
            order.parent.mkdir(parents=True, exist_ok=True)
            # Snakemake passes over a newer input whose text it has seen before.
            order.write_text(secrets.token_hex(8))
            now = now or order.stat().st_mtime  # By the file system's clock, not this machine's.
        if not outdated:
            os.utime(order, (1, 1))
    for product in products if now else ():
        # Snakemake fails a job whose input is dated after its output.
        if product.exists() and product.stat().st_mtime >= now:
            os.utime(product, (now - _MARGIN_SECONDS,) * 2)
