"""The seeds of a study's points."""

from hashlib import sha256

import numpy as np

from herdlab.study.points import Indices, Keys, Points


def seeds_of(points: Points, indices: Indices) -> Keys:
    """From the study's seed and the replicate; for independent points, from their keys too."""
    study, replicates = points.study, points.position("replicate", indices)
    if study.independent:
        pairs = zip(replicates.tolist(), points.keys(indices).tolist(), strict=True)
        return _hashed([b"[%d, %d, %d]" % (study.seed, *pair) for pair in pairs])
    distinct, places = np.unique(replicates, return_inverse=True)
    form = b"[%d, %%d]" % study.seed
    return _hashed([form % replicate for replicate in distinct.tolist()])[places]


def _hashed(texts: list[bytes]) -> Keys:
    digests = b"".join([sha256(text).digest() for text in texts])
    return np.frombuffer(digests, "<u8")[::4].astype(np.uint64)
