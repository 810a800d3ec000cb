"""The share of the replicates in which the first strategy fixed, with its binomial interval."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.storage.gather import Gathered
from herdlab.study.fixation import NAME, dims_of
from herdlab.study.resolved import Study

_TAIL = 0.025


def fixation_of(
    study: Study, gathered: Gathered
) -> Iterator[tuple[str, tuple[str, ...], NDArray[Any], str]]:
    """Each new variable's name, dimensions, values and meaning.

    The interval is Clopper and Pearson's. Its upper end counts undecided runs as fixations.
    """
    if (own_dims := dims_of(study)) is None:
        return
    from scipy.special import betaincinv

    (variable,) = (each for each in study.model.variables if each.name == "winner")
    names, labels = study.typed["strategies"], study.model.labels
    first = [labels["strategy"].index(own[0]) for own in names.values()] if own_dims else 0
    shape = [len(labels[dim]) for dim in own_dims]
    winners = gathered.read(variable, 0, study.point_count, shape)
    winners = winners.reshape(*study.sizes.values(), *shape)
    axis, runs = len(study.sizes) - 1, study.replicates
    fixed = (winners == first).sum(axis)
    possible = fixed + (winners < 0).sum(axis)
    low = np.where(fixed > 0, betaincinv(fixed, runs - fixed + 1, _TAIL), 0.0)
    high = np.where(possible < runs, betaincinv(possible + 1, runs - possible, 1 - _TAIL), 1.0)
    dims, meaning = (*list(study.sizes)[:-1], *own_dims), "fixation probability"
    yield NAME, dims, fixed / runs, meaning
    yield f"{NAME}_low", dims, low, f"lower end of the 95% interval of the {meaning}"
    yield f"{NAME}_high", dims, high, f"upper end of the 95% interval of the {meaning}"
