import numpy as np
import pytest
from scipy import stats

from erpt.core.arrays import generators
from erpt.core.normals import fill_normal


def filled(rng, size):
    out = np.full(size, np.nan)
    fill_normal(rng, out)
    return out


def splitmix(state):
    while True:
        state = (state + 0x9E3779B97F4A7C15) % 2**64
        bits = (state ^ state >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EB % 2**64
        yield bits ^ bits >> 31


def test_equals_box_muller_with_library_functions():
    stream = splitmix(int(generators(1, 1)[0].random() * 2**53) - 0x9E3779B97F4A7C15)
    u, v = (np.array([divmod(next(stream), 2**32) for _ in range(20_000)]).T + 0.5) / 2**32
    radius, angle = np.sqrt(-2 * np.log(u)), 2 * np.pi * (v - 0.5)
    expected = np.concatenate([radius * np.cos(angle), radius * np.sin(angle)])
    np.testing.assert_allclose(filled(generators(1, 1)[0], 40_000), expected, atol=1e-8)


def test_is_standard_normal_out_to_the_tails():
    values = filled(generators(2, 1)[0], 2_000_000)
    edges = np.r_[-np.inf, np.linspace(-4, 4, 81), np.inf]
    expected = len(values) * np.diff(stats.norm.cdf(edges))
    assert stats.chisquare(np.histogram(values, edges)[0], expected).pvalue > 0.001


@pytest.mark.parametrize("size", [1, 8, 9])
def test_positions_and_successive_calls_are_independent(size):
    (rng,) = generators(3, 1)
    calls = 5_000
    values = np.array([filled(rng, size) for _ in range(calls + 1)])
    pairs = np.hstack([values[1:], values[:-1]])
    for moment in (pairs, pairs**2):
        assert np.abs(np.corrcoef(moment.T) - np.eye(2 * size)).max() < 4.5 / np.sqrt(calls)
