"""The kernels' computations, written plainly."""

import numpy as np
import scipy.linalg
import scipy.optimize


def moments(design):
    """S00, S01 and S11."""
    short_run = design.columns[:, design.short_run]
    r0, r1 = (
        block - short_run @ np.linalg.lstsq(short_run, block)[0]
        for block in (design.columns[:, design.changes], design.columns[:, design.long_run])
    )
    return r0.T @ r0 / len(r0), r0.T @ r1 / len(r0), r1.T @ r1 / len(r0)


def eigenvalues(design, basis=None):
    """Johansen's eigenvalues, falling, with beta confined to the span of `basis`."""
    s00, s01, s11 = moments(design)
    if basis is not None:
        s01, s11 = s01 @ basis, basis.T @ s11 @ basis
    return scipy.linalg.eigvalsh(s01.T @ np.linalg.solve(s00, s01), s11)[::-1]


def bootstrap_levels(design, model, flips, residuals):
    """One bootstrap sample, from the error-correction form with its deterministic terms."""
    innovations = iter(np.where(flips[:, None], -residuals, residuals))
    trends = scipy.linalg.null_space(model.relations.T)
    weighted = np.linalg.solve(residuals.T @ residuals, trends)
    x, shift = design.levels.copy(), np.zeros(len(design.names))
    for t in range(design.lags, len(x)):
        if not design.usable[t]:
            x[t] += shift
            continue
        short_run = [term[t] for term in design.free_terms.values()]
        short_run += [v for lag in range(1, design.lags) for v in x[t - lag] - x[t - lag - 1]]
        long_run = [*x[t - 1], *(term[t] for term in design.restricted.values())]
        x[t] = x[t - 1] + model.alpha @ model.beta.T @ long_run + short_run @ model.short_run
        x[t] += next(innovations)
        strayed = x[t] - design.levels[t]
        shift = trends @ np.linalg.solve(weighted.T @ trends, weighted.T @ strayed)
    return x


def least_log_product(diagonal, basis, count, rng):
    """A general optimiser on dense eigenvalue problems, from the best of many directions."""

    def objective(coordinates):
        complement = scipy.linalg.null_space((coordinates @ basis)[None])
        roots = np.linalg.eigvalsh(complement.T @ np.diag(diagonal) @ complement)
        return np.log(roots[:count]).sum()

    starts = sorted(rng.standard_normal((100, len(basis))), key=objective)[:3]
    return min(scipy.optimize.minimize(objective, start, tol=1e-9).fun for start in starts)
