"""exp, log and their kin from sums and products, within a few units of the last place.

A C library picks its code by the CPU, and its last digits with it.
"""

import math
from collections.abc import Sequence

from herdlab.numerics.simd.values import (
    FLOAT,
    INTEGER,
    Value,
    copysign,
    maximum,
    minimum,
    sqrt,
    where,
)

# Adding it rounds to a whole number, which the lowest bits then hold.
_ROUNDER = 1.5 * 2.0**52
_MANTISSA_BITS, _BIAS = 52, 1023
_BITS_OF_ONE, _BITS_OF_ROOT_HALF = 0x3FF0000000000000, 0x3FE6A09E667F3BCD
# Sums of floats so short that their products with a whole number are exact, and a remainder.
_LOG_2 = (0.6931471803691238, 1.9082149292705877e-10)
_HALF_PI = (1.5707963267341256, 6.077100506303966e-11, 2.0222662487959506e-21)
_LARGEST_ANGLE = 1e15


def rounded(x: Value) -> Value:
    """To the nearest whole number, for |x| < 2^51."""
    return (x + _ROUNDER) - _ROUNDER


def _polynomial(x: Value, coefficients: Sequence[float]) -> Value:
    """By Estrin's scheme, whose products need not wait for each other. The constant is first."""
    terms = [x.like(coefficient) for coefficient in coefficients]
    while len(terms) > 1:
        pairs = [terms[i] + terms[i + 1] * x for i in range(0, len(terms) - 1, 2)]
        terms, x = pairs + terms[2 * len(pairs) :], x * x
    return terms[0]


def _two_to(whole: Value) -> Value:
    return ((whole + (_ROUNDER + _BIAS)).view(INTEGER) << _MANTISSA_BITS).view(FLOAT)


def _reduced_exponential(x: Value, lowest: float) -> tuple[Value, Value]:
    """k and m with exp(x) = 2^k (1 + m)."""
    x = minimum(maximum(x, lowest), 710.0)
    k = rounded(x * (1 / sum(_LOG_2)))
    r = (x - k * _LOG_2[0]) - k * _LOG_2[1]
    return k, r + r * r * _polynomial(r, [1 / math.factorial(n) for n in range(2, 14)])


def exp(x: Value) -> Value:
    k, m = _reduced_exponential(x, -750.0)
    # In two factors, since 2^k itself may lie beyond the normal floats.
    half = rounded(0.5 * k)
    return (1 + m) * _two_to(half) * _two_to(k - half)


def expm1(x: Value) -> Value:
    k, m = _reduced_exponential(x, -60.0)
    half = _two_to(k - 1)
    return 2 * (half * m + (half - 0.5))


def log(x: Value) -> Value:
    subnormal = x < 2.0**-1022
    normal = where(subnormal, x * 2.0**54, x).view(INTEGER)
    biased = (normal + (_BITS_OF_ONE - _BITS_OF_ROOT_HALF)) >> _MANTISSA_BITS
    # x = 2^k (1 + f), with 1 + f between the roots of 1/2 and 2.
    f = (normal - (biased << _MANTISSA_BITS) + _BITS_OF_ONE).view(FLOAT) - 1
    k = (biased + x.like(_ROUNDER).view(INTEGER)).view(FLOAT)
    k = k - where(subnormal, _ROUNDER + _BIAS + 54, _ROUNDER + _BIAS)
    s = f / (2 + f)
    tail = s * s * _polynomial(s * s, [2 / n for n in range(3, 23, 2)])
    value = k * _LOG_2[0] + (f - (s * (f - tail) - k * _LOG_2[1]))
    return where(x > 0, where(x < math.inf, value, x), where(x == 0, -math.inf, math.nan))


def log1p(x: Value) -> Value:
    whole = 1 + x
    return log(whole) + where((whole > 0) & (whole < 2), (x - (whole - 1)) / whole, 0.0)


def power(base: Value, exponent: Value) -> Value:
    size = exp(exponent * log(abs(base)))
    half = 0.5 * exponent
    sign = where(rounded(half) == half, 1.0, where(rounded(exponent) == exponent, -1.0, math.nan))
    return where(exponent == 0, 1.0, where(base < 0, sign * size, size))


def fixed_power(base: Value, exponent: float) -> Value:
    """As `power`, but by products and a square root where those do."""
    if abs(exponent) > 64 or exponent == 0 or not (2 * exponent).is_integer():
        return power(base, base.like(exponent))
    if exponent < 0:
        return 1 / fixed_power(base, -exponent)
    if exponent <= 1:
        return base if exponent == 1 else sqrt(base)
    if exponent % 2:
        part = exponent % 1 or 1.0
        return fixed_power(base, part) * fixed_power(base, exponent - part)
    root = fixed_power(base, exponent / 2)
    return root * root


def rough_inverse_root(x: Value, halvings: int) -> Value:
    """x^(-1/2^halvings), up to 7% too high: a float's bits are nearly its logarithm."""
    return (_BITS_OF_ONE + (_BITS_OF_ONE >> halvings) - (x.view(INTEGER) >> halvings)).view(FLOAT)


def _sine(x: Value, quarter_turns: int) -> Value:
    k = rounded(x * (2 / math.pi))
    r = ((x - k * _HALF_PI[0]) - k * _HALF_PI[1]) - k * _HALF_PI[2]
    taylor = [(-1) ** (n // 2) / math.factorial(n) for n in range(18)]
    sine = r + r * (r * r) * _polynomial(r * r, taylor[3::2])
    cosine = 1 + r * r * _polynomial(r * r, taylor[2::2])
    quadrant = (k + (_ROUNDER + quarter_turns)).view(INTEGER)
    value = where((quadrant & 1) == 0, sine, cosine)
    return where(abs(x) < _LARGEST_ANGLE, where((quadrant & 2) == 0, value, -value), math.nan)


def sin(x: Value) -> Value:
    return _sine(x, 0)


def cos(x: Value) -> Value:
    return _sine(x, 1)


def tanh(x: Value) -> Value:
    growth = expm1(minimum(2 * abs(x), 60.0))
    return copysign(growth / (growth + 2), x)


def shares(logit: Value) -> tuple[Value, Value]:
    """A share and its complement, each to full relative precision."""
    odds = exp(-abs(logit))
    large = 1 / (1 + odds)
    small, leads = odds * large, logit > 0
    return where(leads, large, small), where(leads, small, large)
