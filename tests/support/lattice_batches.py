"""Lattice batches, for tests that look below `run_study`."""

from pathlib import Path

import numpy as np

from herdlab.definition import Batch
from herdlab.models.bimatrix.lattice import setup_of
from herdlab.models.group_hunting.definition import GAME
from herdlab.study.points import Points
from herdlab.study.resolve import resolve


def lattice_setup(cases, seed=1, **parameters):
    keys = {"model": "group_hunting.lattice", "parameters": parameters, "cases": cases}
    study = resolve("test", keys, (), Path())
    points = Points(study)
    shared = {name: points.value(name, 0) for name in study.model.batch_by}
    columns, seeds = points.columns(points.everything()), np.full(len(cases), seed, np.uint64)
    return setup_of(GAME, Batch(len(cases), columns, shared, {}, seed, seeds=seeds))


def random_cases(count, seed=0, **choices):
    """Points all over the diagram; each further parameter takes one of its `choices`."""
    rng = np.random.default_rng(seed)
    choices = {"normalisation": ["max", "spread"]} | choices
    return [
        {"alpha": rng.uniform(), "beta": rng.uniform()}
        | {name: values[rng.integers(len(values))] for name, values in choices.items()}
        for _ in range(count)
    ]
