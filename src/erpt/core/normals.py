"""Standard normals in bulk, several times faster than drawing them one by one.

A draw from the chain's generator seeds SplitMix64 (Steele, Lea and Flood, 2014), whose outputs do
not depend on each other, and the Box-Muller transform turns each into two normals. With series in
place of calls to log, sin and cos, the loops compile to vector instructions.
"""

import math

import numpy as np

from erpt.core.arrays import Floats
from erpt.core.jit import inline_kernel, kernel

# Highest power first. Each is good to 1e-11 on the range that it is used on.
ATANH_SERIES = tuple(1 / (2 * k + 1) for k in reversed(range(7)))
SINE_SERIES = tuple((-1) ** k / math.factorial(2 * k + 1) for k in reversed(range(8)))
COSINE_SERIES = tuple((-1) ** k / math.factorial(2 * k) for k in reversed(range(9)))
HALVINGS = tuple((2.0**k, k * math.log(2)) for k in (32, 16, 8, 4, 2, 1))


@kernel
def fill_normal(rng: np.random.Generator, out: Floats) -> None:
    """Fill a contiguous vector. A uniform has 32 bits, which cuts the tails at 6.8."""
    seed = np.uint64(rng.random() * 2.0**53)
    pairs = len(out) // 2
    first, second = out[:pairs], out[pairs:]
    for j in range(pairs):
        bits = seed + np.uint64(j) * np.uint64(0x9E3779B97F4A7C15)
        bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
        bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
        bits ^= bits >> np.uint64(31)
        first[j] = (np.int64(bits >> np.uint64(32)) + 0.5) * 2.0**-32
        second[j] = (np.int64(bits & np.uint64(0xFFFFFFFF)) + 0.5) * 2.0**-32
    # Short loops let the processor overlap their iterations.
    for j in range(pairs):
        first[j] = _log(first[j])
    for j in range(pairs):
        radius, half_angle = math.sqrt(-2.0 * first[j]), math.pi * (second[j] - 0.5)
        sine = half_angle * _series(SINE_SERIES, half_angle * half_angle)
        cosine = _series(COSINE_SERIES, half_angle * half_angle)
        first[j] = radius * (cosine * cosine - sine * sine)
        second[j] = radius * 2.0 * sine * cosine
    if len(out) % 2:
        out[-1] = rng.standard_normal()


@inline_kernel
def _log(u: float) -> float:
    """log(u) for 0 < u < 1: double u into [1/2, 1), then use log x = 2 atanh((x - 1) / (x + 1))."""
    logarithm = -0.5 * math.log(2.0)
    for factor, its_log in HALVINGS:
        if u * factor < 1.0:
            u, logarithm = u * factor, logarithm - its_log
    ratio = (u * math.sqrt(2.0) - 1.0) / (u * math.sqrt(2.0) + 1.0)
    return logarithm + 2.0 * ratio * _series(ATANH_SERIES, ratio * ratio)


@inline_kernel
def _series(coefficients: tuple[float, ...], x: float) -> float:
    total = 0.0
    for coefficient in coefficients:
        total = total * x + coefficient
    return total
