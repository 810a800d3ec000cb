"""What false attacks do to the prey's response and to the equilibrium."""

import numpy as np
import xarray as xr

from herdlab.papers.wolf_mangel_2007.claims.responses import rises
from herdlab.report.verdict import Claim, Finding, Remark, holds, together, within


def _responses_move_out(game: xr.Dataset, false_attacks: xr.Dataset) -> Finding:
    curves = np.vstack([game.best_distance, false_attacks.best_distance])
    least = float(np.nanmin(np.diff(curves, axis=0)))
    nearest = ", ".join(f"{d:.1f}" for d in np.nanmin(curves, axis=1))
    return Finding(
        f"Each further 0.1/h moves the curve out by {least:.2f} km or more; its least distances "
        f"are {nearest} km",
        holds(least > 0),
    )


def _printed_equilibria(data: xr.Dataset) -> Finding:
    ends = data.sel(false_rate=[0, 0.3])
    d, capture = ends.distance.values, ends.capture_probability.values
    return Finding(
        f"{d[0]:.3f} km and {d[1]:.3f} km; capture probabilities {capture[0]:.4f} and "
        f"{capture[1]:.4f}",
        together(
            *(within(d[k], printed, 0.5) for k, printed in enumerate((6, 15))),
            *(within(capture[k], printed, 0.01) for k, printed in enumerate((0.31, 0.58))),
        ),
    )


def _favours_predator(data: xr.Dataset) -> bool:
    trends = (data.distance, data.capture_probability, data.predator_fitness, -data.attack_rate)
    return all(map(rises, trends))


def _predator_gains(data: xr.Dataset) -> Finding:
    studied = data.sel(false_rate=slice(0, 0.3))
    first, last = studied.predator_fitness.values[[0, -1]]
    return Finding(
        f"The predator's survival goes from {first:.4f} to {last:.4f} at 0.3/h",
        holds(_favours_predator(studied)),
    )


def _end_of_the_equilibrium(data: xr.Dataset) -> Finding:
    last = data.sel(false_rate=data.false_rate.where(data.converged).max())
    return Finding(
        f"The last equilibrium is at {float(last.false_rate):.3f}/h and "
        f"{float(last.distance):.0f} km"
    )


def _robustness(data: xr.Dataset) -> Finding:
    cases = (data.isel(case=case) for case in range(data.sizes["case"]))
    exceptions = [case.label.item() for case in cases if not _favours_predator(case)]
    count = data.sizes["case"]
    return Finding(
        f"It holds in {count - len(exceptions)} of {count} variations"
        + (f"; not with {', '.join(exceptions)}" if exceptions else ""),
        holds(not exceptions),
    )


ENTRIES = (
    Claim(
        source="Fig 6",
        quote="they might be forced out to the more dangerous foraging areas",
        says="False attacks move the prey's best distance outwards.",
        tolerance="Each curve lies beyond the one before, at every attack rate where both exist",
        studies=("wolf_game", "wolf_false_attacks"),
        check=_responses_move_out,
    ),
    Claim(
        source="Fig 7",
        quote="from about 6 km (0 false attacks) to about 15 km (0.3 false attacks per hour)",
        says="The equilibrium moves so far, and the capture probability from about 0.31 to 0.58.",
        tolerance="0.5 km, and 0.01 in probability",
        studies=("wolf_sweep",),
        check=_printed_equilibria,
    ),
    Claim(
        source="Abstract; Fig 7",
        quote="a predator benefits from making extra 'false' attacks",
        says="The prey become easier to catch, and the predator needs fewer true attacks.",
        tolerance="From 0 to 0.3/h, every step raises distance, capture and the predator's "
        "survival, and lowers the attack rate",
        studies=("wolf_sweep",),
        check=_predator_gains,
        figure="equilibrium_sweep",
    ),
    Remark(
        source="Beyond 0.3 false attacks an hour",
        says="The paper stops at 0.3/h. Capture levels off faster with distance than food does, so "
        "further on the equilibrium in pure strategies ends.",
        studies=("wolf_sweep",),
        check=_end_of_the_equilibrium,
    ),
    Claim(
        source="Table 1",
        quote="Minor variation in the parameter values does not affect the model's qualitative "
        "results",
        says="False attacks still favour the predator when a parameter is changed.",
        tolerance="With each parameter about 10% off, there is an equilibrium at 0, 0.1, 0.2 and "
        "0.3 false attacks an hour, and each step favours the predator",
        studies=("wolf_sensitivity",),
        check=_robustness,
    ),
)
