"""The chance W of a season without starving: equations (3) and (7).

An animal finds food `meals` times a day on average, so a day is hungry with probability
P = exp(-meals). It starves on the first hungry day beyond `fast` in a row. Both methods here return
log W and the log of the elasticity d log W / d log meals. Optima are roots of the elasticity, which
keeps all its digits where W is too flat to show a maximum.
"""

import math

import numpy as np

from herdlab.compiled import inner

_RESCALE_BELOW = 1e-50
# Below this the recursion would underflow, and W is under 1e-190.
_FEWEST_MEALS = 1e-200
# The terms that the closed form leaves out are below exp(-45) of what it keeps.
_NEGLIGIBLE_EXPONENT = 45.0
_NEWTON_ITERATIONS = 12


@inner
def by_recursion(meals: float, steps: float, fast: float) -> tuple[float, float]:
    """The paper's backward iteration and its derivative, arranged so that nothing is subtracted.

    `drop[x]` is W(x) - W(x + 1) over the hunger states, and `loss[x]` is -dW(x)/dP.
    """
    hungry, fed = math.exp(-meals), -math.expm1(-meals)
    last = int(fast)
    work = np.empty((2, last + 2))
    drop, loss = work[0], work[1]
    for x in range(last + 2):
        drop[x] = loss[x] = 0.0
    drop[last] = survival = 1.0
    log_scale = 0.0
    for _ in range(int(steps)):
        drop[last + 1] = fed * survival
        loss_if_fed = fed * loss[0]
        survival = gap = 0.0
        for x in range(last + 1):
            gap += drop[x]
            loss[x] = gap + hungry * loss[x + 1] + loss_if_fed
            drop[x] = drop[x + 1] * (hungry if x < last else 1.0)
            survival += drop[x]
        if survival < _RESCALE_BELOW:
            for x in range(last + 1):
                drop[x] /= survival
                loss[x] /= survival
            log_scale += math.log(survival)
            survival = 1.0
    log_survival = min(log_scale + math.log(survival), 0.0)
    return log_survival, math.log(meals * loss[0] / survival) - meals


@inner
def log_survival(meals: float, steps: float, fast: float) -> tuple[float, float]:
    """log W after `steps` days, and the log of its elasticity.

    Wherever it is exact to rounding this is the recursion's leading term, Feller's formula for
    runs: W = (1 - Pz) / ((run + 1 - run z)(1 - P)) / z^(steps + 1), where z = 1 + excess is the
    smallest root of z = 1 + (1 - P) P^run z^(run + 1).
    """
    run = fast + 1.0
    if steps < run:
        return 0.0, -math.inf
    if meals < _FEWEST_MEALS:
        return -math.inf, math.log(steps // run)
    hungry = math.exp(-meals)
    fed = 1.0 - hungry
    odds = hungry / fed
    if odds < 0.5 * run:
        onset = fed * math.exp(-run * meals)
        excess, log_z = onset, 0.0
        for _ in range(_NEWTON_ITERATIONS):
            log_z = math.log1p(excess)
            image = onset * math.exp((run + 1.0) * log_z)
            change = (image - excess) / (1.0 - (run + 1.0) * image / (1.0 + excess))
            log_z += change / (1.0 + excess)
            excess += change
            # The next change would be about the square of this one.
            if abs(change) * run <= 1e-8:
                break
        if (steps - run) * (meals - log_z) > _NEGLIGIBLE_EXPONENT:
            z, top, bottom = 1.0 + excess, 1.0 - odds * excess, 1.0 - run * excess
            growth = (odds - run) * z / bottom  # d log excess / d meals
            slope_over_excess = (
                growth * (run / bottom - (steps + 1.0) / z) - odds * (growth - 1.0 / fed) / top
            )
            return (
                min(math.log(top / bottom) - (steps + 1.0) * log_z, 0.0),
                math.log(meals * fed * slope_over_excess) - run * meals + (run + 1.0) * log_z,
            )
    return by_recursion(meals, steps, fast)
