"""The rotation kernels against plain rejection, on two reduced forms that must keep their odds."""

from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import null_space

from erpt.models.svar.failures import explain_signs
from erpt.models.svar.rotations import draw_rotations
from erpt.models.svar.scheme import Scheme
from erpt.models.svar.volume import volume_element
from tests.models.svar import twin
from tests.models.svar.economy import IMPACT, LAGS, NAMES, SIGNS, distance, specification

FACTORS = np.linalg.cholesky([IMPACT @ IMPACT.T, [[1, 0.5, 0.4], [0.5, 1, -0.3], [0.4, -0.3, 1]]])
ALL_LAGS = np.array([LAGS, LAGS[::-1]])

SIGN_TABLES = {
    "distinct": {0: SIGNS},
    "overlapping": {0: {"gdp": "+ + .", "hicp": "- . -", "fx": ". + +"}},
    "identical": {0: {"gdp": "+ + +"}},
    "partial": {0: {"gdp": "+ .", "hicp": "+ -", "fx": ". +"}},
    "one shock": {"0-1": {"hicp": "-", "fx": "+"}},
    "more rows than are screened": {"0-5": {"gdp": "+ .", "hicp": ". -", "fx": "+ +"}},
}
ZERO_TABLES = {
    "different zeros": {0: {"gdp": "+ 0 .", "hicp": "0 + .", "fx": ". . +"}},
    "shared zeros": {0: {"gdp": "0 0 +", "hicp": "+ + .", "fx": "+ . ."}},
    "late and long-run zeros": {0: {"fx": "+ +"}, 2: {"hicp": "0 ."}, "long_run": {"gdp": ". 0"}},
}


def scheme_of(tables):
    count = len(next(iter(next(iter(tables.values())).values())).split())
    spec = specification(tables, shocks=list("abc")[:count])
    return Scheme.of(spec.patterns(NAMES, NAMES), NAMES)


def with_form(columns, form):
    return np.column_stack([columns.reshape(len(columns), -1), form])


def kernel_draws(scheme, forms=10_000, tries=8):
    rows = np.tile(scheme.rows(ALL_LAGS, FACTORS), (forms // 2, 1, 1))
    kept, _ = draw_rotations(np.random.default_rng(0), rows, scheme, tries)
    return with_form(kept.columns, kept.forms % 2), kept


@pytest.fixture(scope="module")
def uniform():
    return twin.uniform_rotations(np.random.default_rng(1), 1_000_000, 3)


def rejection_draws(scheme, uniform):
    kept = []
    for form, (lags, factor) in enumerate(zip(ALL_LAGS, FACTORS, strict=True)):
        meets = twin.plain_rejection(uniform, twin.restricted(scheme, lags, factor), scheme)
        kept.append(with_form(uniform[meets, : len(scheme.shocks)], np.full(meets.sum(), form)))
    return np.concatenate(kept)


def thin_band_draws(scheme, uniform):
    """Rejection with a band of 0.04 around each zero. Each rotation is tried with every sign."""
    kept, count = [], len(scheme.shocks)
    flips = np.array(list(product([1, -1], repeat=count)))[:, None, :, None]
    for form, (lags, factor) in enumerate(zip(ALL_LAGS, FACTORS, strict=True)):
        rows = twin.restricted(scheme, lags, factor)
        near = uniform[twin.near_zeros(uniform, rows, scheme, band=0.04), :count]
        signed = (flips * near).reshape(-1, count, 3)
        meets = twin.plain_rejection(signed, rows, scheme)
        kept.append(with_form(signed[meets], np.full(meets.sum(), form)))
    return np.concatenate(kept)


def critical(reference):
    """Above the gap that chance gives, for the largest of some ninety."""
    return 0.01 + 1.9 / np.sqrt(len(reference))


@pytest.mark.parametrize("name", SIGN_TABLES)
def test_column_matching_equals_plain_rejection(name, uniform):
    scheme = scheme_of(SIGN_TABLES[name])
    draws, kept = kernel_draws(scheme)
    reference = rejection_draws(scheme, uniform[: 1_000_000 if name == "distinct" else 300_000])
    assert distance(draws, reference, kept.matches) < critical(reference)
    if name == "overlapping":
        assert distance(draws, reference) > critical(reference)


def test_matching_finds_every_signed_permutation(uniform):
    scheme = scheme_of(SIGN_TABLES["distinct"])
    _, kept = kernel_draws(scheme)
    plain_rate = len(rejection_draws(scheme, uniform)) / (2 * len(uniform))
    assert set(kept.matches) == {1}
    assert len(kept.forms) / 80_000 == pytest.approx(2**3 * 6 * plain_rate, rel=0.03)


@pytest.mark.parametrize("name", ZERO_TABLES)
@pytest.mark.parametrize("tries", [8, 50])
def test_conditional_weights_equal_rejection_with_thin_bands(name, tries, uniform):
    scheme = scheme_of(ZERO_TABLES[name])
    draws, kept = kernel_draws(scheme, tries=tries)
    reference = thin_band_draws(scheme, uniform)
    # Bands blur the components that the zeros pin down, so compare smooth summaries.
    weights = kept.matches * kept.density
    for power in (1, 2):
        assert_allclose(
            np.average(draws**power, axis=0, weights=weights),
            np.mean(reference**power, axis=0),
            atol=0.03,
        )


def test_without_their_weights_the_draws_differ_from_thin_bands(uniform):
    scheme = scheme_of(ZERO_TABLES["different zeros"])
    draws, _ = kernel_draws(scheme)
    reference = thin_band_draws(scheme, uniform)
    assert np.abs(np.mean(draws**2, axis=0) - np.mean(reference**2, axis=0)).max() > 0.06


@pytest.mark.parametrize("name", ZERO_TABLES)
def test_null_space_kernel_equals_its_plain_twin(name):
    scheme, rng = scheme_of(ZERO_TABLES[name]), np.random.default_rng(2)
    rows = scheme.rows(ALL_LAGS, FACTORS)[:1]
    kept, used = draw_rotations(rng, np.repeat(rows, 3000, axis=0), scheme, 24)
    columns, weights = zip(*twin.null_space_rotations(rng, rows[0], scheme, 4000, 2), strict=True)
    ours = kept.matches * kept.density
    assert distance(kept.columns, np.array(columns)) < 0.05
    assert ours.sum() / (24 * used) == pytest.approx(sum(weights) / 4000, rel=0.06)


def test_zeros_that_those_of_another_shock_imply_are_named():
    """With uncorrelated errors, the first shock moves fx alone, so no other can move it."""
    scheme = scheme_of({0: {"gdp": "0 +", "hicp": "0 .", "fx": "+ 0"}})
    rng, rows = np.random.default_rng(0), scheme.rows(ALL_LAGS[:1], np.eye(3)[None])
    assert len(draw_rotations(rng, rows, scheme, tries=100)[0].forms) == 0
    assert "imply those of another" in explain_signs(
        draw_rotations(rng, rows, scheme, 8)[0], rows, scheme
    )


def numerical_arw_weight(scheme, lags, impact):
    """Algorithm 3 of Arias, Rubio-Ramirez and Waggoner (2018), by numerical derivatives."""
    n, order = len(impact), np.concatenate(scheme.groups)
    padding = np.random.default_rng(0).normal(size=(n, n))

    def orthogonal_form(point):
        a0, rest = point[: n * n].reshape(n, n), point[n * n :].reshape(n, -1)
        b, theta = np.linalg.solve(a0, rest), np.linalg.inv(a0)
        factor = np.linalg.cholesky(theta @ theta.T)
        rows, columns = twin.restricted(scheme, b, factor), np.linalg.solve(factor, theta).T
        spheres = []
        for position, shock in enumerate(order):
            taken = np.vstack([columns[order[:position]], rows[scheme.zeros[shock]]])
            q, r = np.linalg.qr(np.vstack([taken, padding])[:n].T)
            spheres.append((columns[shock] @ q * np.sign(r.diagonal()))[len(taken) :])
        image = np.concatenate([b.ravel(), (theta @ theta.T).ravel(), *spheres])
        return image, (columns @ rows.T)[scheme.zeros]

    a0 = np.linalg.inv(impact)
    point = np.concatenate([a0.ravel(), (a0 @ lags).ravel()])
    steps = [
        (orthogonal_form(point + d), orthogonal_form(point - d)) for d in 1e-6 * np.eye(len(point))
    ]
    of_image, of_zeros = (
        np.array([up[i] - down[i] for up, down in steps]).T / 2e-6 for i in (0, 1)
    )
    along = of_image @ null_space(of_zeros)
    determinant = abs(np.linalg.det(a0)) ** -(2 * n + lags.shape[1] + 1)
    return determinant / np.sqrt(np.linalg.det(along.T @ along))


@pytest.mark.parametrize("response", ["plain", "cumulated"])
def test_arw_weights_equal_the_numerical_volume_element(response):
    restrictions = {
        "now": {"table": {"fx": "+ + +", "gdp": "0 . ."}},
        "later": {"horizons": 3, "response": response, "table": {"hicp": "0 . ."}},
        "for_good": {"horizons": "long_run", "table": {"gdp": ". 0 ."}},
    }
    scheme = Scheme.of(specification(restrictions=restrictions).patterns(NAMES, NAMES), NAMES)
    rng = np.random.default_rng(3)
    lags = LAGS + rng.normal(scale=0.1, size=(6, 3, 6))
    factors = FACTORS[0] + np.tril(rng.normal(scale=0.2, size=(6, 3, 3)))
    kept, _ = draw_rotations(rng, scheme.rows(lags, factors), scheme, tries=1)
    ours = kept.density * volume_element(scheme, lags, factors, kept.columns)
    impacts = factors @ kept.columns.mT
    theirs = [numerical_arw_weight(scheme, *draw) for draw in zip(lags, impacts, strict=True)]
    assert np.ptp(np.log(ours)) > 0.5
    assert_allclose(ours / ours[0], np.array(theirs) / theirs[0], rtol=1e-5)
