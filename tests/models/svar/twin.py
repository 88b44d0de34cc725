"""The SVAR sampler's steps in plain NumPy, straight from their definitions."""

from collections.abc import Iterator

import numpy as np

from erpt.core.arrays import Bools, Floats
from erpt.models.svar.design import Design
from erpt.models.svar.prior import NormalWishart
from erpt.models.svar.restrictions import LONG_RUN
from erpt.models.svar.scheme import Scheme


def gibbs(
    rng: np.random.Generator, design: Design, prior: NormalWishart
) -> Iterator[tuple[Floats, Floats]]:
    """Coefficients (n, k) and covariance, sweep by sweep, with the dropped ones left out."""
    y, x, free = design.observed, design.regressors, np.flatnonzero(~design.dropped)
    prior_precision = prior.precision.ravel()
    squares, products, among_free = x.T @ x, y.T @ x, np.ix_(free, free)
    covariance = np.cov(y.T)
    while True:
        inverse = np.linalg.inv(covariance)
        precision = (np.kron(inverse, squares) + np.diag(prior_precision))[among_free]
        pull = ((inverse @ products).ravel() + prior_precision * prior.mean.ravel())[free]
        noise = np.linalg.cholesky(precision) @ rng.standard_normal(len(free))
        coefficients = np.zeros(prior.mean.shape)
        coefficients.flat[free] = np.linalg.solve(precision, pull + noise)
        errors = y - x @ coefficients.T
        covariance = inverse_wishart(rng, prior.scale + errors.T @ errors, prior.degrees + len(y))
        yield coefficients, covariance


def inverse_wishart(rng: np.random.Generator, scale: Floats, degrees: float) -> Floats:
    """For whole `degrees`."""
    normals = rng.standard_normal((int(degrees), len(scale)))
    root = np.linalg.cholesky(scale)
    covariance: Floats = root @ np.linalg.solve(normals.T @ normals, root.T)
    return covariance


def companion(lags: Floats) -> Floats:
    n, size = lags.shape
    return np.vstack([lags, np.eye(size - n, size)])


def response(lags: Floats, impact: Floats, horizon: int, cumulated: bool = False) -> Floats:
    """(n, m) from powers of the companion matrix."""
    n, matrix = len(impact), companion(lags)
    if horizon == LONG_RUN:
        total = np.linalg.inv(np.eye(len(matrix)) - matrix)
    else:
        horizons = range(0 if cumulated else horizon, horizon + 1)
        total = np.sum([np.linalg.matrix_power(matrix, h) for h in horizons], axis=0)
    responses: Floats = total[:n, :n] @ impact
    return responses


def restricted(scheme: Scheme, lags: Floats, impact: Floats) -> Floats:
    """(R, m) the responses that `scheme` restricts."""
    wanted = {(r.horizon, r.cumulated) for r in scheme.restricted}
    found = {key: response(lags, impact, *key) for key in wanted}
    variable = scheme.variables.index
    return np.array(
        [found[r.horizon, r.cumulated][variable(r.variable)] for r in scheme.restricted]
    )


def uniform_rotations(rng: np.random.Generator, count: int, n: int) -> Floats:
    """(count, n, n) with the columns in the rows."""
    q, r = np.linalg.qr(rng.standard_normal((count, n, n)))
    rotations: Floats = q.mT * np.sign(np.diagonal(r, axis1=1, axis2=2))[:, :, None]
    return rotations


def plain_rejection(rotations: Floats, rows: Floats, scheme: Scheme) -> Bools:
    """Which `rotations` meet the signs with their columns as they stand."""
    values = scheme.signs * (rotations[:, : len(scheme.shocks)] @ rows.T)
    return np.asarray(np.all((values > 0) | (scheme.signs == 0), axis=(1, 2)))


def near_zeros(rotations: Floats, rows: Floats, scheme: Scheme, band: float) -> Bools:
    """Which `rotations` have each shock's column within `band` of its null space."""
    near = np.ones(len(rotations), dtype=bool)
    for shock in np.flatnonzero(scheme.zeros.any(axis=1)):
        span = np.linalg.qr(rows[scheme.zeros[shock]].T).Q
        near &= np.linalg.norm(rotations[:, shock] @ span, axis=1) < band
    return near


def null_space_rotations(
    rng: np.random.Generator, rows: Floats, scheme: Scheme, tries: int, sharing: int = 1
) -> Iterator[tuple[Floats, float]]:
    """The (s, n) columns and the weight of each success; `sharing` tries share a first column."""
    groups = [group for group in scheme.groups for _ in group]
    zeros = [rows[scheme.zeros[group[0]]] for group in groups]
    first_span = np.linalg.qr(zeros[0].T).Q
    for _ in range(tries // sharing):
        first: dict[int, Floats] = {}
        first_weight = _add_column(rng, rows, scheme, groups[0], first_span, first)
        for _ in range(sharing if first_weight else 0):
            columns, weight = dict(first), first_weight
            for group, zero_rows in zip(groups[1:], zeros[1:], strict=True):
                span, triangle = np.linalg.qr(np.vstack([*columns.values(), zero_rows]).T)
                projected = np.abs(triangle.diagonal()[len(columns) :].prod())
                weight *= _add_column(rng, rows, scheme, group, span, columns)
                if not weight:
                    break
                weight *= np.sqrt(np.linalg.det(zero_rows @ zero_rows.T)) / projected
            else:
                yield np.array([columns[shock] for shock in sorted(columns)]), weight


def _add_column(
    rng: np.random.Generator,
    rows: Floats,
    scheme: Scheme,
    group: list[int],
    span: Floats,
    columns: dict[int, Floats],
) -> float:
    """Give a column orthogonal to `span` to a shock it fits; return the number of those."""
    column = rng.standard_normal(len(span))
    column -= span @ (column @ span)
    agreement = scheme.signs @ np.sign(rows @ column)
    required = np.abs(scheme.signs[group]).sum(axis=1)
    fits = [
        j for j, all_signs in zip(group, required, strict=True) if abs(agreement[j]) == all_signs
    ]
    if waiting := [shock for shock in fits if shock not in columns]:
        shock = waiting[int(rng.random() * len(waiting))]
        columns[shock] = np.sign(agreement[shock]) * column / np.sqrt(column @ column)
    return len(waiting)
