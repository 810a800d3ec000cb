"""One step of Dormand and Prince's explicit Runge–Kutta method of order 8 (DOP853)."""

from collections.abc import Callable, Sequence

from herdlab.numerics.integrator.state import State
from herdlab.numerics.simd.memory import Index, Rows
from herdlab.numerics.simd.values import Value, maximum, where

# The entries of the tableau that are not zero, as in scipy.integrate.DOP853.
# fmt: off
_A2 = (0.05260015195876773,)
_A3 = (0.0197250569845379, 0.0591751709536137)
_A4 = (0.02958758547680685, 0.08876275643042054)
_A5 = (0.2413651341592667, -0.8845494793282861, 0.924834003261792)
_A6 = (0.037037037037037035, 0.17082860872947386, 0.12546768756682242)
_A7 = (0.037109375, 0.17025221101954405, 0.06021653898045596, -0.017578125)
_A8 = (
    0.03709200011850479, 0.17038392571223998, 0.10726203044637328, -0.015319437748624402,
    0.008273789163814023,
)
_A9 = (
    0.6241109587160757, -3.3608926294469414, -0.868219346841726, 27.59209969944671,
    20.154067550477894, -43.48988418106996,
)
_A10 = (
    0.47766253643826434, -2.4881146199716677, -0.590290826836843, 21.230051448181193,
    15.279233632882423, -33.28821096898486, -0.020331201708508627,
)
_A11 = (
    -0.9371424300859873, 5.186372428844064, 1.0914373489967295, -8.149787010746927,
    -18.52006565999696, 22.739487099350505, 2.4936055526796523, -3.0467644718982196,
)
_A12 = (
    2.273310147516538, -10.53449546673725, -2.0008720582248625, -17.9589318631188,
    27.94888452941996, -2.8589982771350235, -8.87285693353063, 12.360567175794303,
    0.6433927460157636,
)
_B = (
    0.054293734116568765, 4.450312892752409, 1.8915178993145003, -5.801203960010585,
    0.3111643669578199, -0.1521609496625161, 0.20136540080403034, 0.04471061572777259,
)
_ERROR_5 = (
    0.01312004499419488, -1.2251564463762044, -0.4957589496572502, 1.6643771824549864,
    -0.35032884874997366, 0.3341791187130175, 0.08192320648511571, -0.022355307863886294,
)
_ERROR_3 = (
    -0.18980075407240762, 4.450312892752409, 1.8915178993145003, -5.801203960010585,
    -0.4226823213237919, -0.1521609496625161, 0.20136540080403034, 0.02265179219836082,
)
# fmt: on
_STAGES = (_A2, _A3, _A4, _A5, _A6, _A7, _A8, _A9, _A10, _A11, _A12)
# Only three of these are not 0.
_THIRD_ORDER = tuple(error - b for error, b in zip(_ERROR_3, _B, strict=True))
# Steps are unstable beyond 6.1 over the fastest rate, and inefficient well before.
_NEAR_INSTABILITY = 1.5


def _used_by(row: Sequence[float], slopes: Sequence[Rows]) -> list[Rows]:
    """Each row of the tableau weighs the first slope and the latest ones."""
    return [slopes[0], *slopes[len(slopes) - len(row) + 1 :]]


def _weighted(row: Sequence[float], slopes: Sequence[Rows], i: Index) -> Value:
    first, *others = (w * k[i] for w, k in zip(row, _used_by(row, slopes), strict=True) if w)
    return sum(others, first)


def explicit_step(s: State, rates: Callable[[Rows, Rows], None]) -> None:
    """Fill `end`, `end_slope`, `error` and `stiffness`. `rates(at, into)` writes the slopes."""
    code, slopes, stage = s.code, [s.slope], s.code.scratch(s.size)
    for row in _STAGES:
        for i in code.each(s.size):
            stage[i].set(s.y[i] + s.length * _weighted(row, slopes, i))
        slopes.append(code.scratch(s.size))
        rates(stage, slopes[-1])
    mean = code.scratch(s.size)
    for i in code.each(s.size):
        mean[i].set(_weighted(_B, slopes, i))
        s.end[i].set(s.y[i] + s.length * mean[i])
    rates(s.end, s.end_slope)

    fifth, third, swing, gap = sums = code.scratch(4, looped=s.size)
    for total in sums:
        total.set(0.0)
    for i in code.each(s.size):
        weight = s.length / s.allowance(i)
        terms = (
            _weighted(_ERROR_5, slopes, i),
            mean[i] + _weighted(_THIRD_ORDER, slopes, i),
            # The last stage and the end are at one time, so they show the fastest eigenvalue.
            s.length * (s.end_slope[i] - slopes[-1][i]),
            s.end[i] - stage[i],
        )
        for total, term in zip(sums, terms, strict=True):
            total.set(total + (weight * term) * (weight * term))
    # NaN where either estimate has overflowed.
    blend = s.size * (fifth + 0.01 * third) + 0 * third
    s.error.set(fifth * fifth / maximum(blend, 1e-300))
    s.stiffness.set(where(swing >= _NEAR_INSTABILITY**2 * gap, 1.0, 0.0))
