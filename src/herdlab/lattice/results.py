"""What a finished run says of each strategy, whatever the game."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.lattice import schedule
from herdlab.lattice.record import Record


def of_strategies(record: Record, stuck: NDArray[np.bool_]) -> dict[str, NDArray[Any]]:
    """One row a lane. Shares list the strategies of one species, and then those of the other.

    A share is the value at which it fixed or stuck, and otherwise its mean over the second half.
    """
    setup, census, arrays = record.setup, record.census, record.arrays
    sites, winner = setup.site_count, census.winners(record.counts)
    winner[~setup.absorbs] = -1
    constant = np.repeat((winner >= 0) | (stuck | record.settled)[:, None], setup.strategies, 1)
    change = census.by_strategy(arrays["moments"][:, 0], 0) / (setup.steps - record.half)
    means = census.by_strategy(arrays["origin"]) + change

    def in_every_lane(axis: NDArray[Any]) -> NDArray[Any]:
        return np.broadcast_to(axis, (setup.lanes, len(axis)))

    results = {
        "share": np.where(constant, census.by_strategy(record.counts), means) / sites,
        "constant": constant,
        "winner": winner,
        "absorption_time": arrays["absorption_time"],
        "time": in_every_lane(record.series_times),
        "share_t": census.by_strategy(arrays["series"]) / sites,
        "snapshot_time": in_every_lane(record.snapshot_times),
        "snapshot": arrays["snapshot"],
        "cluster_size": in_every_lane(schedule.size_bins(setup.L)),
    }
    if record.blocks:
        errors, steady = record.blocks.judged(arrays["blocks"], sites)
        results["share_error"], results["steady"] = np.where(constant, 0, errors), steady | constant
    for name in (name for name in arrays if name.startswith("sum_")):
        total, samples = np.moveaxis(arrays[name], 1, 0)
        results[name.removeprefix("sum_")] = total / np.where(samples > 0, samples, np.nan)
    return results
