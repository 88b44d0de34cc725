"""LR tests of linear restrictions on alpha and beta (Boswijk and Doornik, 2004).

The restricted likelihood can have several maxima, and a normalisation walls some of them off from
the unrestricted estimate. So many starts climb at once, by damped scoring with alpha solved anew
after every step. In whitened coordinates the loss is log det(I + E'E), with E = M - beta alpha'.
"""

from dataclasses import dataclass

import numpy as np

from erpt.core.arrays import Floats
from erpt.models.cvar.johansen import Johansen
from erpt.models.cvar.misspecification import Verdict
from erpt.models.cvar.notation import AffineSpace, Hypothesis

STARTS = 96
MAX_STEPS = 500
# A start has arrived when a step changes its loss by less than this.
TOLERANCE = 1e-12
# A start may run off to infinity, where rounding would free it from the restrictions. A beta with a
# larger condition number than this gets a loss that no step accepts.
MAX_CONDITION = 1e7
PROHIBITIVE = 1e100


@dataclass(frozen=True)
class Restricted:
    verdict: Verdict
    alpha: Floats
    beta: Floats
    identified: bool
    """Whether the restrictions make alpha and beta unique."""
    confirmed: bool
    """Whether a second start reached the same maximum."""


def restrict(problem: Johansen, hypothesis: Hypothesis) -> Restricted:
    """Maximise the likelihood under `hypothesis`. The starts are the same in every run."""
    rng = np.random.default_rng(0)
    (n, rank), rows = hypothesis.alpha.origin.shape, len(hypothesis.beta.origin)
    whitened = Hypothesis(
        hypothesis.alpha.premultiplied(np.linalg.inv(problem.residual_factor.T).astype(float)),
        hypothesis.beta.premultiplied(problem.levels_factor),
    )
    starts = _starts(problem.whitened, whitened.beta, rng)
    losses, alphas, betas = _climb(problem.whitened, whitened, starts)
    ratios = problem.design.observations * (losses + np.log(problem.unexplained[rank:]).sum())
    best = int(np.argmin(ratios))
    generic = hypothesis.alpha.generic(rng), hypothesis.beta.generic(rng)
    jacobian = _jacobian(hypothesis, *generic, np.eye(n))
    free = int(np.linalg.matrix_rank(jacobian, rtol=1e-10))
    return Restricted(
        verdict=Verdict.chi_squared(max(float(ratios[best]), 0), (n + rows - rank) * rank - free),
        alpha=problem.residual_factor.T @ alphas[best],
        beta=np.asarray(np.linalg.solve(problem.levels_factor, betas[best]), dtype=float),
        identified=free == len(jacobian),
        confirmed=int((ratios < ratios[best] + 1e-3).sum()) > 1,
    )


def _starts(target: Floats, space: AffineSpace, rng: np.random.Generator) -> Floats:
    """(starts, n1, r) members of `space` that lie near spans scattered around the estimate."""
    rows, rank = space.origin.shape
    noise = rng.standard_normal((STARTS, rows, rank)) * np.linspace(0, 1, STARTS)[:, None, None]
    span = np.linalg.qr(np.linalg.svd(target).U[:, :rank] + noise).Q
    # Distance from the span counts in full. A weak pull to a random basis of it settles what the
    # restrictions leave open, such as the length of a vector that is not normalised.
    pull = 10 ** rng.uniform(-4, 0, (STARTS, 1, 1))
    metric = np.eye(rows) - (1 - pull) * span @ span.mT
    basis = span @ rng.standard_normal((STARTS, rank, rank))
    design = _flat(metric[:, None] @ space.directions)
    return space.at(_least_squares(design, _flat(metric @ (basis - space.origin)), 1e-14))


def _climb(target: Floats, hypothesis: Hypothesis, beta: Floats) -> tuple[Floats, Floats, Floats]:
    """The loss, alpha and beta at which each of the starts `beta` ends."""
    unit_weight = np.tile(np.eye(target.shape[1]), (len(beta), 1, 1))
    alpha = _best_alpha(target, hypothesis.alpha, beta, unit_weight)
    loss, weight = _loss(target, alpha, beta)
    damping = np.full(len(beta), 1e-3)
    live = np.arange(len(beta))
    for _ in range(MAX_STEPS):
        moved = _step(target, hypothesis, alpha[live], beta[live], weight[live], damping[live])
        solved = _best_alpha(target, hypothesis.alpha, moved, weight[live])
        new_loss, new_weight = _loss(target, solved, moved)
        gain = loss[live] - new_loss
        better = gain > 0
        for kept, new in ((alpha, solved), (beta, moved), (loss, new_loss), (weight, new_weight)):
            kept[live[better]] = new[better]
        damping[live] = np.maximum(damping[live] * np.where(better, 0.2, 8), 1e-14)
        live = live[(np.abs(gain) > TOLERANCE) & (damping[live] < 1e6)]
        if not live.size:
            break
    return loss, alpha, beta


def _loss(target: Floats, alpha: Floats, beta: Floats) -> tuple[Floats, Floats]:
    """The loss, and a weight W for which W W' is the inverse of the residual covariance."""
    error = target - beta @ alpha.mT
    squares, axes = np.linalg.eigh(error.mT @ error)
    variances = 1 + np.maximum(squares, 0)
    loss = np.where(np.linalg.cond(beta) < MAX_CONDITION, np.log(variances).sum(-1), PROHIBITIVE)
    return loss, axes / np.sqrt(variances)[:, None]


def _step(
    target: Floats,
    hypothesis: Hypothesis,
    alpha: Floats,
    beta: Floats,
    weight: Floats,
    damping: Floats,
) -> Floats:
    """Beta after one scoring step in both matrices, of which only beta's part is damped."""
    design = _jacobian(hypothesis, alpha, beta, weight)
    count = len(hypothesis.beta.directions)
    ridge = np.where(np.arange(design.shape[1]) < count, damping[:, None], 1e-14)
    step = _least_squares(design, _flat((target - beta @ alpha.mT) @ weight), ridge)
    return hypothesis.beta.at(_flat(beta) @ _flat(hypothesis.beta.directions).T + step[:, :count])


def _best_alpha(target: Floats, space: AffineSpace, beta: Floats, weight: Floats) -> Floats:
    """Generalised least squares for alpha, given beta and the covariance."""
    design = _flat(beta[:, None] @ space.directions.mT @ weight[:, None])
    return space.at(_least_squares(design, _flat((target - beta @ space.origin.T) @ weight), 1e-14))


def _jacobian(hypothesis: Hypothesis, alpha: Floats, beta: Floats, weight: Floats) -> Floats:
    """(..., free parameters, n1 * n): derivatives of beta alpha' W, those in beta first."""
    in_beta = hypothesis.beta.directions @ alpha.mT[..., None, :, :]
    in_alpha = beta[..., None, :, :] @ hypothesis.alpha.directions.mT
    return _flat(np.concatenate([in_beta, in_alpha], axis=-3) @ weight[..., None, :, :])


def _least_squares(design: Floats, target: Floats, ridge: Floats | float) -> Floats:
    """(S, p) coefficients of the p rows of `design`; `ridge` is relative to each row's length."""
    length = np.linalg.norm(design, axis=-1, keepdims=True) + 1e-150
    scaled = design / length
    normal = scaled @ scaled.mT + np.eye(design.shape[1]) * np.asarray(ridge)[..., None]
    return np.asarray((np.linalg.solve(normal, scaled @ target[..., None]) / length)[..., 0])


def _flat(matrices: Floats) -> Floats:
    return matrices.reshape(*matrices.shape[:-2], matrices.shape[-2] * matrices.shape[-1])
