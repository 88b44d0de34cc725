import numpy as np
import pytest

from erpt.core.bands import bands
from erpt.core.diagnostics import diagnose
from erpt.core.regression import companion_roots, lagged, require_full_rank
from erpt.errors import Inconclusive


def test_bands_equal_numpys_quantiles():
    draws = np.random.default_rng(0).normal(size=(4, 101, 3))
    np.testing.assert_allclose(bands(draws, axis=1), np.quantile(draws, [0.5, 0.16, 0.84], axis=1))


def test_weights_act_as_repeats():
    rng = np.random.default_rng(0)
    draws, counts = rng.normal(size=(50, 2)), rng.integers(1, 5, 50)
    repeated = np.repeat(draws, counts, axis=0)
    expected = np.quantile(repeated, [0.5, 0.16, 0.84], axis=0, method="inverted_cdf")
    np.testing.assert_allclose(bands(draws, counts.astype(float)), expected)


def test_effective_size_of_an_autoregression_and_a_stray_chain():
    chains = np.random.default_rng(0).normal(size=(4, 5000, 1))
    for t in range(1, 5000):
        chains[:, t] += 0.8 * chains[:, t - 1]
    mixed = diagnose(chains)
    assert mixed.ess_bulk == pytest.approx(20_000 * 0.2 / 1.8, rel=0.15)
    assert mixed.rhat < 1.01
    chains[0] += 3
    assert diagnose(chains).rhat > 1.05


def test_lags_and_roots():
    expected = [[np.nan, np.nan], [0, np.nan], [1, 0]]
    np.testing.assert_array_equal(lagged(np.arange(3.0)[:, None], [1, 2]), expected)
    np.testing.assert_allclose(companion_roots(np.array([[1.5], [-0.5]])), [1, 0.5])


def test_collinear_columns_are_named():
    values = np.random.default_rng(0).normal(size=(30, 3))
    require_full_rank(values, "abc")
    values[:, 2] = 2 * values[:, 0] + 1
    with pytest.raises(Inconclusive, match=r"\(a, c\)"):
        require_full_rank(values, "abc")
