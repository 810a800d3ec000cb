"""One step of Dormand and Prince's explicit Runge–Kutta method of order 8 (DOP853)."""

import math
from collections.abc import Callable
from typing import Any

from herdlab.compiled import inlined
from herdlab.numerics.specialise import specialised_for
from herdlab.numerics.tuples import State, weighted_sum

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


@inlined
def _along(y: State, h: float, slope: State) -> State:
    return weighted_sum((1.0, h), (y, slope))


def explicit_stepper(rates: Callable[..., State]) -> Callable[..., tuple[State, float]]:
    """`step(y, slope, h, args, rtol, atol)`: the new state, and its error over the tolerance."""

    @specialised_for(rates)
    def explicit_step(
        y: State, k1: State, h: float, args: Any, rtol: float, atol: float
    ) -> tuple[State, float]:
        k2 = rates(_along(y, h, weighted_sum(_A2, (k1,))), args)
        k3 = rates(_along(y, h, weighted_sum(_A3, (k1, k2))), args)
        k4 = rates(_along(y, h, weighted_sum(_A4, (k1, k3))), args)
        k5 = rates(_along(y, h, weighted_sum(_A5, (k1, k3, k4))), args)
        k6 = rates(_along(y, h, weighted_sum(_A6, (k1, k4, k5))), args)
        k7 = rates(_along(y, h, weighted_sum(_A7, (k1, k4, k5, k6))), args)
        k8 = rates(_along(y, h, weighted_sum(_A8, (k1, k4, k5, k6, k7))), args)
        k9 = rates(_along(y, h, weighted_sum(_A9, (k1, k4, k5, k6, k7, k8))), args)
        k10 = rates(_along(y, h, weighted_sum(_A10, (k1, k4, k5, k6, k7, k8, k9))), args)
        k11 = rates(_along(y, h, weighted_sum(_A11, (k1, k4, k5, k6, k7, k8, k9, k10))), args)
        k12 = rates(_along(y, h, weighted_sum(_A12, (k1, k4, k5, k6, k7, k8, k9, k10, k11))), args)
        slopes = (k1, k6, k7, k8, k9, k10, k11, k12)
        new = _along(y, h, weighted_sum(_B, slopes))
        fifth, third = weighted_sum(_ERROR_5, slopes), weighted_sum(_ERROR_3, slopes)
        fifth_squared = third_squared = 0.0
        for i in range(len(y)):
            weight = h / (atol + rtol * max(abs(y[i]), abs(new[i])))
            if not math.isfinite(new[i]):
                return new, math.inf
            fifth_squared += (weight * fifth[i]) ** 2
            third_squared += (weight * third[i]) ** 2
        if fifth_squared == 0.0:
            return new, 0.0
        if third_squared == math.inf:
            return new, math.inf
        return new, fifth_squared / math.sqrt((fifth_squared + 0.01 * third_squared) * len(y))

    return explicit_step
