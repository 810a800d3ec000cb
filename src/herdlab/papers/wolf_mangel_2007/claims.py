"""What Wolf and Mangel (2007) claim, and the check of each claim."""

import numpy as np
import xarray as xr

from herdlab.report.verdict import Claim, Finding, Verdict, holds, together, within
from herdlab.storage.provenance import parameter

_GAME, _FALSE_ATTACKS, _SWEEP = "wolf_game", "wolf_false_attacks", "wolf_sweep"
_U_DEPTH_KM = 1.0


def _rises(values: xr.DataArray) -> bool:
    """Strictly, along the last dimension; false if any value is missing."""
    return values.shape[-1] > 1 and bool(np.all(np.diff(values) > 0))


def _is_u_shaped(curve: xr.DataArray) -> bool:
    """Whether it falls to its least value and then climbs, by `_U_DEPTH_KM` or more each side."""
    values = curve.values[np.isfinite(curve.values)]
    if len(values) < 3:
        return False
    bottom = int(values.argmin())
    top = bottom + int(values[bottom:].argmax())
    return bool(
        np.all(np.diff(values[: bottom + 1]) < 0)
        and np.all(np.diff(values[bottom : top + 1]) > 0)
        and min(values[0], values[top]) - values[bottom] >= _U_DEPTH_KM
    )


def _half_distance(data: xr.Dataset, curve: str, limit: str) -> float:
    return float(np.interp(float(parameter(data, limit)) / 2, data[curve], data.d))


def _capture_curve(data: xr.Dataset) -> Finding:
    half = _half_distance(data, "capture_curve", "mu_max")
    levels_off = _rises(data.capture_curve) and _rises(-data.capture_curve.diff("d"))
    return Finding(
        f"Half the limit at {half:.3f} km; {'' if levels_off else 'not '}rising and concave",
        together(within(half, 10, 0.01), holds(levels_off)),
    )


def _food_curve(data: xr.Dataset) -> Finding:
    half = _half_distance(data, "food_curve", "Y_max")
    steepest = float(data.food_curve.diff("d").idxmax())
    return Finding(
        f"Half the limit at {half:.3f} km; steepest at {steepest:.1f} km",
        together(within(half, 10, 0.01), holds(_rises(data.food_curve) and 1 < steepest < half)),
    )


def _predator_response(data: xr.Dataset) -> Finding:
    rates = data.best_attack_rate.sel(d=slice(1, None))
    ends = (f"{float(rates[k]):.3f}/h at {float(rates.d[k]):.0f} km" for k in (0, -1))
    return Finding("The best rate goes from " + " to ".join(ends), holds(_rises(-rates)))


def _prey_response(data: xr.Dataset) -> Finding:
    curve = data.best_distance.dropna("a")
    return Finding(
        f"The best distance is {float(curve[0]):.1f} km at the lowest rate, least at "
        f"{float(curve.idxmin()):.2f}/h ({float(curve.min()):.2f} km), and {float(curve[-1]):.1f} "
        "km at the highest",
        holds(_is_u_shaped(curve)),
    )


def _captions(data: xr.Dataset) -> Finding:
    prey = _is_u_shaped(data.best_distance)
    predator_falls = _rises(-data.best_attack_rate.sel(d=slice(1, None)))
    return Finding(
        f"The prey's curve is {'' if prey else 'not '}U-shaped, and the predator's "
        f"{'falls' if predator_falls else 'does not fall'} throughout",
        Verdict.DIFFERS if prey and predator_falls else Verdict.UNDECIDED,
    )


def _equilibrium(data: xr.Dataset) -> Finding:
    a, d = float(data.attack_rate), float(data.distance)
    prey_slope = np.interp(a, data.a, data.best_distance.differentiate("a"))
    predator_slope = np.interp(d, data.d, data.best_attack_rate.differentiate("d"))
    gain = abs(prey_slope * predator_slope)
    return Finding(
        f"Equilibria: {float(data.equilibria):.0f}, at {d:.5f} km and {a:.6f} attacks/h. A round "
        f"of answers multiplies a small error by {gain:.2f}",
        holds(data.equilibria == 1 and gain < 1),
    )


def _responses_move_out(game: xr.Dataset, false_attacks: xr.Dataset) -> Finding:
    curves = np.vstack([game.best_distance, false_attacks.best_distance])
    shifts = np.diff(curves, axis=0)
    least = float(np.nanmin(shifts))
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
    return all(map(_rises, trends))


def _predator_gains(data: xr.Dataset) -> Finding:
    studied = data.sel(false_rate=slice(0, 0.3))
    first, last = studied.predator_fitness.values[[0, -1]]
    end = float(data.false_rate.where(data.converged).max())
    return Finding(
        f"The predator's survival goes from {first:.4f} to {last:.4f} at 0.3/h. The last "
        f"equilibrium of the sweep is at {end:.3f}/h",
        holds(_favours_predator(studied)),
    )


def _plausible_survival(data: xr.Dataset) -> Finding:
    r, q, T = (parameter(data, name) for name in ("r", "q", "T"))
    uncaught = np.exp(-(data.attack_rate * r * data.capture_probability * q * T))
    predator, prey = float(data.predator_fitness), float(data.prey_fitness)
    return Finding(
        f"The predator survives the winter with probability {predator:.1%} and the prey with "
        f"{prey:.2%}: {float(uncaught):.2%} escape capture, and {prey / float(uncaught):.0%} "
        "escape starvation",
        holds(min(predator, prey) >= 0.1),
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


CLAIMS = (
    Claim(
        source="Fig 1",
        says="Capture rises and levels off with distance; it is half its limit at 10 km.",
        tolerance="0.01 km; rising and concave at every sample",
        studies=(_GAME,),
        check=_capture_curve,
    ),
    Claim(
        source="Fig 2",
        says="The food encounter rate is a sigmoid in distance, with half its limit at 10 km.",
        tolerance="0.01 km; rising at every sample, and steepest between 1 km and that point",
        studies=(_GAME,),
        check=_food_curve,
    ),
    Claim(
        source="Fig 3",
        says="The predator should attack less often when the prey are further out.",
        tolerance="The best rate falls at every sample from 1 km outwards",
        studies=(_GAME,),
        check=_predator_response,
    ),
    Claim(
        source="Fig 4",
        says="The prey's best distance is U-shaped in the attack rate.",
        tolerance="It falls steadily, then climbs steadily, by at least 1 km each",
        studies=(_GAME,),
        check=_prey_response,
    ),
    Claim(
        source="Captions of Figs 3 and 4",
        says="Fig 3 shows the prey, and Fig 4 the predator.",
        tolerance="Differs if the curve that the text gives for Fig 3 (falling) is the predator's "
        "and that for Fig 4 (U-shaped) is the prey's",
        studies=(_GAME,),
        check=_captions,
        erratum="The captions of Figs 3 and 4 are swapped against the text. herdlab numbers the "
        "figures as the text does.",
    ),
    Claim(
        source="Abstract; Fig 5",
        says="The best responses cross at one Nash equilibrium, to which answering in turn leads.",
        tolerance="Exactly one equilibrium, where the product of the curves' slopes is within ±1",
        studies=(_GAME,),
        check=_equilibrium,
    ),
    Claim(
        source="Abstract; Fig 6",
        says="False attacks leave the prey less time for caution, and so drive them further out.",
        tolerance="Each curve lies beyond the one before, at every attack rate where both exist",
        studies=(_GAME, _FALSE_ATTACKS),
        check=_responses_move_out,
    ),
    Claim(
        source="Fig 7",
        says="With 0.3 false attacks an hour the equilibrium moves from about 6 km to about 15 km, "
        "and capture probability from about 0.31 to 0.58.",
        tolerance="0.5 km, and 0.01 in probability",
        studies=(_SWEEP,),
        check=_printed_equilibria,
    ),
    Claim(
        source="Abstract; Fig 7",
        says="The predator benefits from false attacks: the prey become easier to catch, and it "
        "needs fewer true attacks.",
        tolerance="From 0 to 0.3/h, every step raises distance, capture and the predator's "
        "survival, and lowers the attack rate",
        studies=(_SWEEP,),
        check=_predator_gains,
    ),
    Claim(
        source="Table 1",
        says="The parameter values are representative and plausible.",
        tolerance="At the equilibrium, both species survive a winter with probability 10% or more",
        studies=(_GAME,),
        check=_plausible_survival,
        erratum="At the paper's own parameters almost no prey survive the winter, and the paper "
        "does not say so. Predation is the main cause.",
    ),
    Claim(
        source="Table 1",
        says="Minor variation in the parameters does not change the qualitative results.",
        tolerance="With each parameter about 10% off, there is an equilibrium at 0, 0.1, 0.2 and "
        "0.3 false attacks an hour, and each step favours the predator",
        studies=("wolf_sensitivity",),
        check=_robustness,
    ),
)
