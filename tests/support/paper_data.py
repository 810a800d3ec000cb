"""The studies under config/, at the reduced size, each run once."""

from functools import cache
from pathlib import Path

from herdlab.in_process import run_resolved
from herdlab.study import reader
from herdlab.study.resolve import resolve

CONFIG = Path(__file__).parents[2] / "config"


@cache
def _sections():
    documents = map(reader.read, sorted(CONFIG.glob("*.yaml")))
    return {name: keys for doc in documents for name, keys in doc.content["studies"].items()}


@cache
def paper_dataset(name):
    return run_resolved(resolve(name, _sections()[name], (name,), CONFIG, quick=True))
