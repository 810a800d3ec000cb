"""Every root of two equations in a rectangle, by discarding the boxes that cannot hold one."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.numerics.specialise import specialised_for

GAVE_UP = -1

_Pair = tuple[float, float]

_MAX_BOXES = 400_000
# A box is small enough for Newton's method at this share of its distance from the axis, or of
# the length over which the equations are nearly linear there.
_SMALL = 2.0**-12
# Coordinates below this share of the rectangle's side count as one.
_FLOOR = 1e-14
# Each split adds one box, and reaching the floor takes under 60 splits a side.
_STACK = 128
_NEWTON_ITERATIONS = 50
_CONVERGED = 1e-9
_SAME_ROOT = 1e-7
_IMAGINARY_STEP = 1e-100


def root_finder(
    residuals: Callable[..., tuple[complex, complex]], may_vanish: Callable[..., bool]
) -> Callable[..., int]:
    """Compile `find(sides, linear, args, roots)` for the roots in (0, width] × (0, height].

    `residuals(x, y, args)` must take complex numbers, which give its derivatives exactly.
    `may_vanish(x_low, x_high, y_low, y_high, args)` must be true for any box with a root.
    `sides` is (width, height), and `linear` how far from each axis the residuals are near linear.
    With 0 there, boxes shrink towards that axis, which is slow if a root is about to cross it.

    `find` fills the first rows of `roots`, shape (n, 2), and returns how many. It returns `GAVE_UP`
    if there are more than n, or if they are not isolated.
    """

    @specialised_for(residuals)
    def newton(x: float, y: float, width: float, height: float, args: Any) -> tuple[float, float]:
        close = False
        for _ in range(_NEWTON_ITERATIONS):
            f, g = residuals(complex(x, _IMAGINARY_STEP), complex(y, 0.0), args)
            f_up, g_up = residuals(complex(x, 0.0), complex(y, _IMAGINARY_STEP), args)
            scale = _IMAGINARY_STEP / (f.imag * g_up.imag - f_up.imag * g.imag)
            dx = scale * (f.real * g_up.imag - g.real * f_up.imag)
            dy = scale * (g.real * f.imag - f.real * g.imag)
            x, y = x - dx, y - dy
            if close:
                return x, y
            close = (
                abs(dx) <= _CONVERGED * abs(x) + _FLOOR * width
                and abs(dy) <= _CONVERGED * abs(y) + _FLOOR * height
            )
        return math.nan, math.nan

    @specialised_for(residuals, may_vanish)
    def find(sides: _Pair, linear: _Pair, args: Any, roots: NDArray[np.float64]) -> int:
        width, height = sides
        x_floor, y_floor = _FLOOR * width, _FLOOR * height
        boxes = np.empty((_STACK, 4))
        boxes[0, 0], boxes[0, 1], boxes[0, 2], boxes[0, 3] = 0.0, width, 0.0, height
        waiting, found = 1, 0
        for _ in range(_MAX_BOXES):
            if waiting == 0:
                return found
            waiting -= 1
            left, right = boxes[waiting, 0], boxes[waiting, 1]
            bottom, top = boxes[waiting, 2], boxes[waiting, 3]
            if not may_vanish(left, right, bottom, top, args):
                continue
            x, y = 0.5 * (left + right), 0.5 * (bottom + top)
            wide = (right - left) / (_SMALL * (right + linear[0]) + x_floor)
            tall = (top - bottom) / (_SMALL * (top + linear[1]) + y_floor)
            if max(wide, tall) > 1.0:
                for side in range(4):
                    boxes[waiting + 1, side] = boxes[waiting, side]
                if wide > tall:
                    boxes[waiting, 1] = boxes[waiting + 1, 0] = x
                else:
                    boxes[waiting, 3] = boxes[waiting + 1, 2] = y
                waiting += 2
                continue
            x, y = newton(x, y, width, height, args)
            new = 0.0 < x <= width and 0.0 < y <= height
            for i in range(found):
                if (
                    abs(x - roots[i, 0]) <= _SAME_ROOT * x + 10 * x_floor
                    and abs(y - roots[i, 1]) <= _SAME_ROOT * y + 10 * y_floor
                ):
                    new = False
            if new:
                if found == len(roots):
                    return GAVE_UP
                roots[found, 0], roots[found, 1] = x, y
                found += 1
        return GAVE_UP

    return find
