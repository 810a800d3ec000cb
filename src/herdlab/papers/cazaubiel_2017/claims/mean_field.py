"""Section 2.1: the replicator equations. The printed formulas against integrated orbits."""

import numpy as np
import xarray as xr

from herdlab.papers.cazaubiel_2017.measures.phases import in_phase
from herdlab.papers.magnitudes import magnitude
from herdlab.report.verdict import Claim, Finding, holds
from herdlab.storage.provenance import parameter

_ORBITS = ("cazaubiel_orbits",)
_LINES = (("alpha", 1 / 2), ("beta", 1 / 3), ("beta", 2 / 3))
# Close enough to a corner for the approach to be exponential, and well above the solver's error.
_LATE_DISTANCES = (1e-6, 1e-3)


def _equation_5(data: xr.Dataset) -> tuple[xr.DataArray, ...]:
    alpha, beta = data.alpha, data.beta
    p, G, F, n, e, gamma = (parameter(data, name) for name in ("p", "G", "F", "n", "e", "gamma"))
    return (
        -p * (beta - 1 / n) * G,
        alpha * p * (beta - e / n) * G,
        (gamma - 1 + beta * p * (1 - alpha * gamma)) * F,
        (1 - gamma - p * (1 - e * alpha * gamma)) * F,
    )


def _equation_6(data: xr.Dataset) -> tuple[xr.DataArray, xr.DataArray]:
    alpha_12, alpha_21, beta_12, beta_21 = _equation_5(data)
    return beta_12 / (beta_12 + beta_21), alpha_12 / (alpha_12 + alpha_21)


def _mean_field_diagram(data: xr.Dataset) -> Finding:
    weak_herds = xr.where(data.beta < 1 / 3, in_phase(data, "10"), in_phase(data, "coexistence"))
    weak_loners = xr.where(data.alpha < 1 / 2, in_phase(data, "11"), weak_herds)
    agrees = xr.where(data.beta > 2 / 3, in_phase(data, "01"), weak_loners)
    return Finding(
        f"{int(agrees.sum()):,} of {agrees.size:,} points have the printed phase",
        holds(agrees.all()),
    )


def _closed_orbits(data: xr.Dataset) -> Finding:
    orbits = data.isel(case=in_phase(data, "coexistence").all("k"))
    shares = orbits[["x_t", "y_t"]].to_dataarray("species")
    # The window fades at both ends, so the part of a period that is left over does not count.
    count = orbits.sizes["time"]
    means = shares.weighted(xr.DataArray(np.hanning(count), dims="time")).mean("time")
    miss = float(abs(means - xr.concat(_equation_6(orbits), "species")).max())
    first, last = (
        part.max("time") - part.min("time")
        for part in (
            shares.isel(time=slice(count // 4)),
            shares.isel(time=slice(-count // 4, None)),
        )
    )
    change = float(abs(last / first - 1).max())
    return Finding(
        f"On {orbits.phase.size} orbits the time means miss Eq. 6 by at most {magnitude(miss)}, "
        f"and the swings change by at most {change:.2%}",
        holds(miss <= 0.001 and change <= 0.01),
    )


def _decay_times(orbits: xr.Dataset) -> xr.DataArray:
    shares = orbits[["x_t", "y_t"]].to_dataarray("species")
    distance = abs(shares - shares.isel(time=-1).round()).max("species")
    late = distance.where((distance > _LATE_DISTANCES[0]) & (distance < _LATE_DISTANCES[1]))
    return -1 / _slope(orbits.time.where(late.notnull()), xr.DataArray(np.log(late)), "time")


def _slope(across: xr.DataArray, up: xr.DataArray, dim: str) -> xr.DataArray:
    return xr.cov(across, up, dim, ddof=0) / across.var(dim)


def _mean_field_slowing(data: xr.Dataset) -> Finding:
    data = data.isel(case=(data.G == 1) & ~in_phase(data, "coexistence").any("k"))
    tau = _decay_times(data)
    to_lines = xr.concat([abs(data[name] - line) for name, line in _LINES], "line")
    logs = xr.Dataset({"distance": to_lines.min("line"), "tau": tau}).map(np.log)
    exponents = -_slope(logs.distance, logs.tau, "k").values
    at_two_thirds = (to_lines.argmin("line") == len(_LINES) - 1).all("k")
    misses = abs(tau * abs(_equation_5(data)[1]) - 1).isel(case=at_two_thirds).values
    return Finding(
        f"On {len(exponents)} approaches to a phase line the exponents lie between "
        f"{exponents.min():.4f} and {exponents.max():.4f}. Near β = 2/3 the decay time misses "
        rf"$1/|\alpha_{{21}}|$ by at most {np.max(misses):.2%}",
        holds((abs(exponents - 1) <= 0.01).all() and np.max(misses) <= 0.01),
    )


def _mean_field_dip(data: xr.Dataset) -> Finding:
    data = data.isel(case=data.G < 1)
    dips = data.x_t.isel(time=0) - data.x_t.min("time") > 1e-8
    agrees = dips == (data.beta > (1 + 2 * data.alpha) / (3 * (1 + data.alpha)))
    y_at_lowest = data.y_t.isel(time=data.x_t.argmin("time"))
    miss = float(abs(y_at_lowest - _equation_6(data)[1]).where(dips, 0).max())
    return Finding(
        f"{int(agrees.sum())} of {agrees.size} orbits dip or do not, as stated. At the lowest x, "
        f"y misses $y^*$ by at most {miss:.4f}",
        holds(agrees.all() and miss <= 0.001),
    )


CLAIMS = (
    Claim(
        source="Fig 1",
        quote="a coexistence phase replaces phase 00",
        says="The mean field has the phases 11, 01, 10 and coexistence, divided at α = 1/2, "
        "β = 1/3 and β = 2/3.",
        tolerance="Every point of the grid",
        studies=("cazaubiel_mean_field",),
        check=_mean_field_diagram,
    ),
    Claim(
        source="Eqs. 5 and 6",
        quote="the system evolves along closed orbits around the center",
        says="In the coexistence phase the swings neither grow nor shrink, and the time means of "
        "x and y are those of Eq. 6.",
        tolerance="0.001 in the means; 1% between the swings of the first and last quarters",
        studies=_ORBITS,
        check=_closed_orbits,
        figure="fig1",
    ),
    Claim(
        source="Section 2.1",
        quote=r"the exponent of $\tau$ at the transition is always 1",
        says="The time of the last approach to a corner diverges with exponent 1 at every phase "
        r"line. At β = 2/3 it is $1/|\alpha_{21}|$; the paper leaves out the bars, though "
        r"$\alpha_{21}$ is negative in phase 11.",
        tolerance="0.01 in each exponent; 1% in the time",
        studies=_ORBITS,
        check=_mean_field_slowing,
        figure="fig1",
    ),
    Claim(
        source="Section 3",
        quote=r"$x(t)$ is not monotonic when $(1+2\alpha)/3(1+\alpha) < \beta < 2/3$",
        says="In the mean field x first dips just above this bound and not just below it. It is "
        "lowest when y crosses $y^*$.",
        tolerance="0.005 in β, at α = 0.1, 0.2 and 0.4; 0.001 in y",
        studies=_ORBITS,
        check=_mean_field_dip,
        figure="fig1",
    ),
)
