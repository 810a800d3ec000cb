"""How a model words its failed points, for `Model.notices`."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

TOO_MANY_STEPS = "the run needs over three million steps, so what it did not reach is NaN"


def failures(failed: NDArray[Any], why: str, verb: str = "failed") -> Iterator[str]:
    """A sentence if any point is set. `why` ends in what to change."""
    if count := int(np.count_nonzero(failed)):
        which = f"{count:,} of {len(failed):,} points" if len(failed) > 1 else "The point"
        yield f"{which} {verb}: {why}."
