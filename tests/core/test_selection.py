import numpy as np
import pytest
from numpy.testing import assert_allclose

from erpt.core.selection import row_bands

KINDS = {
    "normal": lambda rng, shape: rng.normal(size=shape),
    "heavy tails": lambda rng, shape: rng.standard_cauchy(shape) ** 3,
    "ties": lambda rng, shape: rng.integers(3, size=shape).astype(float),
    "constant": lambda rng, shape: np.zeros(shape),
    "mostly constant": lambda rng, shape: rng.normal(size=shape) * (rng.random(shape) < 0.02),
    "sorted": lambda rng, shape: np.sort(rng.normal(size=shape)),
    "tiny": lambda rng, shape: rng.normal(size=shape) * 1e-310,
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("size", [1, 2, 7, 100, 3001])
def test_equals_numpys_quantiles(kind, size):
    draws = KINDS[kind](np.random.default_rng(size), (4, 5, size))
    expected = np.quantile(draws, [0.5, 0.16, 0.84], axis=-1)
    assert_allclose(row_bands(draws), expected, rtol=1e-10, atol=1e-320)


def test_leaves_its_input_alone_and_keeps_nan_to_its_row():
    draws = np.random.default_rng(0).normal(size=(3, 500))
    draws[0, 0] = draws[2, 17] = np.nan
    original = draws.copy()
    assert_allclose(row_bands(draws), np.quantile(original, [0.5, 0.16, 0.84], axis=-1))
    assert_allclose(draws, original)
