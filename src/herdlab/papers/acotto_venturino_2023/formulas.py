"""The paper's formulas just as it prints them. They share no code with the model.

Each takes a dataset, or one point of it, and reads the parameters from there.
"""

import numpy as np
import xarray as xr

from herdlab.storage.provenance import parameter

Array = xr.DataArray


def _given(data: xr.Dataset, names: str) -> list[Array]:
    return [parameter(data, name) for name in names.split()]


def _root_of_discriminant(b: Array, K: Array) -> Array:
    return (9 * (b * K - 1) ** 2 + 20 * b * K) ** 0.5


def _peak(b: Array, K: Array) -> Array:
    return (3 * (b * K - 1) + _root_of_discriminant(b, K)) / (10 * b)


def crest(data: xr.Dataset, names: str = "a b r K") -> Array:
    """The greatest value of Ψ: (A1), (A16) or (A18), by the names of its parameters."""
    a, b, r, K = _given(data, names)
    N = _peak(b, K)
    return r / a * N**0.5 * (1 - N / K) * (1 + b * N)


def solitary_crest(data: xr.Dataset) -> Array:
    """(26) and (27)."""
    a, b, q, J = _given(data, "a_M b_M q J")
    return xr.where(b * J > 1, q / (2 * a * J) * (b * J**2 / 2 + 1 / (2 * b) + J), q / a)


def condition_A3(data: xr.Dataset) -> tuple[Array, Array]:
    """Whether it holds, and its denominator D."""
    a, b, e, r, s, K, H = _given(data, "a b e r s K H")
    root = _root_of_discriminant(b, K)
    rising = 7 + 3 * b * K + root
    D = r * s * (7 * b * K + 3 - root) * rising**2 - 1000 * a**2 * b * e * H * K
    return _peak(b, K) ** 0.5 >= 100 * a * b * s * H * K * rising / D, D


def condition_A4(data: xr.Dataset) -> Array:
    a, b, r, K, H = _given(data, "a b r K H")
    root = _root_of_discriminant(b, K)
    bound = 100 * a * b * H * K / (r * (7 * b * K + 3 - root) * (7 + 3 * b * K + root))
    return _peak(b, K) ** 0.5 <= bound


def _largest_root(*coefficients: float) -> float:
    roots = np.roots(coefficients)
    return float(roots.real[roots.imag == 0].max(initial=0))


def _bound_A10(a: float, b: float, e: float, r: float, s: float, K: float) -> float:
    # (A5) and (A6) are polynomials in √N.
    alpha = (-5 * b * r, 0, b * K * (3 * r - 2 * s) - 3 * r, -2 * a * e * K, K * (r - 2 * s))
    beta = (
        *(5 * b**2 * s, 6 * a * b * e, b * s * (8 - 3 * b * K), 2 * a * e * (1 - 2 * b * K)),
        *(s * (3 - 4 * b * K), 0, -s * K),
    )
    return max(_largest_root(*alpha) ** 2, _largest_root(*beta) ** 2, _root_of_C(b, K))


def _root_of_C(b: float, K: float) -> float:
    return _largest_root(5 * b**2, b * (8 - 3 * b * K), 3 - 4 * b * K, -K)


def bound_A10(data: xr.Dataset) -> Array:
    return xr.apply_ufunc(_bound_A10, *_given(data, "a b e r s K"), vectorize=True)


def sides_of_5(point: xr.Dataset) -> tuple[float, float]:
    """N_A+ and X⁰."""
    b, r, s, K = map(float, _given(point, "b r s K"))
    root_of_A = _largest_root(-5 * b * r, b * K * (3 * r - 2 * s) - 3 * r, K * (r - 2 * s))
    return root_of_A, max(_root_of_C(b, K), (2 * b * K - 1) / (3 * b))


def without_predators(data: xr.Dataset) -> tuple[Array, Array, Array, Array]:
    """N and M at E_NM, whether (9) or (10) holds, and whether (11) or (12) does."""
    c_NM, c_MN, r, q, K, J = _given(data, "c_NM c_MN r q K J")
    excess = c_NM * c_MN * J * K - q * r
    strong, weak = (r <= c_NM * J) & (q <= c_MN * K), (r >= c_NM * J) & (q >= c_MN * K)
    N, M = q * K * (c_NM * J - r) / excess, r * J * (c_MN * K - q) / excess
    return N, M, (strong & (excess > 0)) | (weak & (excess < 0)), strong | weak


def _herd_terms(data: xr.Dataset, size: Array, rival: Array, names: str) -> list[Array]:
    """The factors that T_1 to T_12 are made of, for one herd."""
    a, b, e, r, K, c = _given(data, names)
    crowded, room = b * size / (1 + b * size), 1 - size / K
    own = r / 2 - 3 * r * size / (2 * K) + r * crowded * room - c * rival
    return [own, a * size**0.5 / (1 + b * size), e, e * r * (1 / 2 - crowded) * room, c * size]


def _xi(data: xr.Dataset, size: Array, names: str) -> Array:
    """(A21) or (A22), over its denominator in (A20)."""
    a, b, e, r, K, c, s = _given(data, names + " s")
    linear = b * K * (3 * r - s) - 3 * r - 2 * c * K
    xi = -b * (5 * r + 2 * c * K) * size**2 + linear * size - 2 * a * e * K * size**0.5
    return (xi + K * (r - s)) / (2 * K * (1 + b * size))


def invariants(data: xr.Dataset) -> tuple[Array, Array, Array]:
    """The trace (A20), determinant (A23) and sum of minors (A24) at each equilibrium."""
    N, M = data.equilibrium_N, data.equilibrium_M
    own_N, hunt_N, e_N, feed_N, harm_N = _herd_terms(data, N, M, "a_N b_N e_N r K c_NM")
    own_M, hunt_M, e_M, feed_M, harm_M = _herd_terms(data, M, N, "a_M b_M e_M q J c_MN")
    growth = parameter(data, "s") + e_N * hunt_N + e_M * hunt_M
    trace = _xi(data, N, "a_N b_N e_N r K c_MN") + _xi(data, M, "a_M b_M e_M q J c_NM")
    determinant = (
        -own_N * own_M * growth
        + feed_N * hunt_M * harm_N
        + feed_M * hunt_N * harm_M
        + own_M * feed_N * hunt_N
        + own_N * feed_M * hunt_M
        + growth * harm_N * harm_M
    )
    minors = own_N * own_M - (own_N + own_M) * growth - harm_N * harm_M
    return trace, determinant, minors + feed_N * hunt_N + feed_M * hunt_M
