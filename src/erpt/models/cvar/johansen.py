"""Reduced-rank regression (Johansen, 1995, chapter 6), for one sample or a stack of them.

Everything follows from the triangular factor R of the QR decomposition of `Design.columns`. Moment
matrices are never formed: they would square the condition number of trending levels.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from erpt.core.arrays import Floats
from erpt.core.regression import companion_roots
from erpt.models.cvar.design import Design


@dataclass(frozen=True)
class Vecm:
    """Estimates at one rank r, for n variables and n1 rows of beta. Leading axes are samples."""

    alpha: Floats
    """(..., n, r)"""
    beta: Floats
    """(..., n1, r), scaled so that beta' S11 beta = I / T."""
    short_run: Floats
    """(..., short-run regressors, n), in the order of `Design.columns`."""
    gammas: Floats
    """(..., lags - 1, n, n)"""

    @property
    def rank(self) -> int:
        return int(self.beta.shape[-1])

    @property
    def relations(self) -> Floats:
        """(..., n, r): beta without its exogenous and deterministic rows."""
        return self.beta[..., : self.alpha.shape[-2], :]

    @cached_property
    def in_levels(self) -> Floats:
        """(..., n, n * lags): A_1, ..., A_lags of the VAR in levels, side by side."""
        first = -np.eye(self.alpha.shape[-2]) - self.alpha @ self.relations.mT
        padded = [first, *np.moveaxis(self.gammas, -3, 0), np.zeros_like(first)]
        return np.concatenate(np.diff(padded, axis=0), axis=-1)

    def each(self) -> Iterator["Vecm"]:
        """The models of a stack."""
        return map(Vecm, self.alpha, self.beta, self.short_run, self.gammas)

    def roots(self) -> Floats:
        """Moduli of one model's roots, largest first. n - r of them are one."""
        return companion_roots(self.in_levels.T)

    def residuals(self, design: Design) -> Floats:
        """(T, n), of one model."""
        coefficients = np.vstack([self.short_run, self.beta @ self.alpha.T])
        fitted = design.columns[:, : design.long_run.stop] @ coefficients
        return np.asarray(design.columns[:, design.changes] - fitted)


@dataclass(frozen=True)
class Johansen:
    """The eigenvalue problem of `design`, or of samples shaped like it."""

    design: Design
    factor: Floats
    """(..., m, m) upper triangular."""

    @classmethod
    def of(cls, design: Design) -> Self:
        return cls(design, np.linalg.qr(design.columns).R.astype(float))

    @property
    def levels_factor(self) -> Floats:
        """(..., n1, n1) root of T S11."""
        return self.factor[..., self.design.long_run, self.design.long_run]

    @property
    def residual_factor(self) -> Floats:
        """(..., n, n) root of the residual sum of squares at full rank."""
        return self.factor[..., self.design.changes, self.design.changes]

    @cached_property
    def whitened(self) -> Floats:
        """(..., n1, n): Pi' at full rank, between levels and residuals of unit sum of squares.

        Its squared singular values are lambda / (1 - lambda).
        """
        cross = self.factor[..., self.design.long_run, self.design.changes]
        return np.asarray(np.linalg.solve(self.residual_factor.mT, cross.mT).mT, dtype=float)

    @cached_property
    def _canonical(self) -> tuple[Floats, Floats]:
        odds, directions = np.linalg.eigh(self.whitened @ self.whitened.mT)
        return np.maximum(odds[..., ::-1], 0), directions[..., ::-1]

    @property
    def unexplained(self) -> Floats:
        """(..., n1): 1 - lambda, rising. It is one for the rows beyond the first n."""
        return 1 / (1 + self._canonical[0])

    @cached_property
    def vectors(self) -> Floats:
        """(..., n1, n1) eigenvectors; the first r are beta."""
        return np.asarray(np.linalg.solve(self.levels_factor, self._canonical[1]), dtype=float)

    def rank_statistics(self) -> Floats:
        """(..., 2, n): the trace and maximum-eigenvalue statistics of null ranks 0 to n - 1."""
        odds = np.linalg.eigvalsh(self.whitened.mT @ self.whitened)
        rising = self.design.observations * np.log1p(np.maximum(odds, 0))
        return np.stack([rising.cumsum(axis=-1), rising], axis=-2)[..., ::-1]

    def covariance(self, rank: int) -> Floats:
        """(..., n, n) maximum-likelihood covariance of the residuals at `rank`."""
        cross = self.factor[..., self.design.long_run, self.design.changes]
        unused = self._canonical[1][..., rank:].mT @ cross
        squares = self.residual_factor.mT @ self.residual_factor + unused.mT @ unused
        return np.asarray(squares / self.design.observations)

    def at_rank(self, rank: int) -> Vecm:
        design, n = self.design, len(self.design.names)
        beta = self.vectors[..., :rank]
        cross = self.factor[..., design.long_run, design.changes]
        alpha = cross.mT @ self._canonical[1][..., :rank]
        top = self.factor[..., design.short_run, :]
        corrected = top[..., design.changes] - top[..., design.long_run] @ beta @ alpha.mT
        short_run = np.asarray(np.linalg.solve(top[..., design.short_run], corrected), dtype=float)
        lagged = short_run[..., len(design.free_terms) :, :]
        gammas = lagged.reshape(*lagged.shape[:-2], design.lags - 1, n, n).mT
        return Vecm(alpha, beta, short_run, gammas)


@dataclass(frozen=True)
class Normalised:
    """Alpha and beta with an identity matrix on top of beta, and asymptotic standard errors."""

    alpha: Floats
    beta: Floats
    alpha_se: Floats
    beta_se: Floats
    """Zero where beta is fixed."""
    log_likelihood: float


def normalise(problem: Johansen, model: Vecm) -> Normalised:
    """Johansen (1995), theorems 13.3 and 13.4, with the maximum-likelihood covariance."""
    rank, count = model.rank, problem.design.observations
    top = model.beta[:rank]
    alpha = model.alpha @ top.T
    beta = np.vstack([np.eye(rank), model.beta[rank:] @ np.linalg.inv(top)])
    covariance = problem.covariance(rank)
    free = problem.levels_factor[:, rank:]
    beta_variance = np.outer(
        np.diag(np.linalg.inv(free.T @ free)),
        np.diag(np.linalg.inv(alpha.T @ np.linalg.solve(covariance, alpha))),
    )
    log_det = np.linalg.slogdet(2 * np.pi * np.e * covariance).logabsdet
    return Normalised(
        alpha=alpha,
        beta=beta,
        alpha_se=np.sqrt(np.outer(np.diag(covariance), (top**2).sum(axis=1))),
        beta_se=np.vstack([np.zeros((rank, rank)), np.sqrt(beta_variance)]),
        log_likelihood=float(-count / 2 * log_det),
    )
