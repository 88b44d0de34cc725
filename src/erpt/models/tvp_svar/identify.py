"""From draws of the reduced form to draws of the structural model.

As in a constant VAR, the signs also weigh on the reduced form: a draw counts in proportion to the
share of rotations that fit it, here averaged over the dates. Given the reduced form, the rotation
at each date is uniform among those that fit.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from erpt.core.arrays import Ints
from erpt.core.resampling import resample
from erpt.errors import Inconclusive
from erpt.models.svar.restrictions import Response
from erpt.models.svar.scheme import Scheme
from erpt.models.tvp_svar.chains import Chain
from erpt.models.tvp_svar.matching import count_matches, encode, rotate_path

WEIGHING_TRIES = 1000
LOWEST_ACCEPTANCE = 2e-4
# A date is given up after this many times the tries that the average date needs.
PATIENCE = 500
# The share of draws, beyond a first few, that may be given up.
MOST_DROPPED, DROPPED_AT_FIRST = 0.25, 20


@dataclass(frozen=True)
class Identified:
    """One chain's D equally weighted draws over T periods, with n variables and s shocks."""

    chain: Chain
    forms: Ints
    """(D,) the reduced form of each draw, in `chain`."""
    impact: NDArray[np.float32]
    """(T, D, n, s)"""
    shocks: NDArray[np.float32]
    """(T, D, s)"""
    matches: Ints
    """Of `WEIGHING_TRIES` rotations, how many fitted each reduced form."""


def recursively(chain: Chain) -> Identified:
    """The variables are in the shocks' order, so the Cholesky factors are the impacts."""
    count = len(chain.errors)
    impact, shocks = chain.factors.swapaxes(0, 1), chain.errors.swapaxes(0, 1)
    return Identified(chain, np.arange(count), impact, shocks, np.full(count, WEIGHING_TRIES))


def by_signs(
    rng: np.random.Generator, chain: Chain, scheme: Scheme, periods: Sequence[str]
) -> Identified:
    """Signs after the impact bind the responses with each date's coefficients held fixed."""
    count, length, n = chain.errors.shape
    later = [row for row, response in enumerate(scheme.restricted) if response.horizon > 0]
    by_response = dict(zip(scheme.restricted, scheme.signs.T, strict=True))
    free = np.zeros(len(scheme.shocks), np.int64)
    on_impact = [by_response.get(Response.on_impact(name), free) for name in scheme.variables]
    signs = encode(np.column_stack([*on_impact, scheme.signs[:, later]]), n)

    def path(form: int) -> NDArray[np.float32]:
        factors: NDArray[np.float32] = chain.factors[form]
        if not later:
            return factors
        rows = scheme.rows(chain.coefficients[form, ..., :-1].astype(float), factors.astype(float))
        return np.ascontiguousarray(np.hstack([factors, rows[:, later]]), np.float32)

    matches = np.array([count_matches(rng, path(d), signs, WEIGHING_TRIES) for d in range(count)])
    acceptance = matches.mean() / WEIGHING_TRIES
    if acceptance < LOWEST_ACCEPTANCE:
        raise Inconclusive(
            f"the data almost never allow the signs: {matches.sum()} of "
            f"{len(matches) * WEIGHING_TRIES} rotations met them"
        )
    columns = np.empty((length, len(signs.after), n))
    impact = np.empty((length, count, n, len(signs.after)), np.float32)
    shocks = np.empty((length, count, len(signs.after)), np.float32)
    forms: list[int] = []
    unmet: Counter[str] = Counter()
    for form in resample(rng, matches.astype(float), len(matches)):
        date = rotate_path(rng, path(form), signs, int(PATIENCE / acceptance), columns)
        if date < 0:
            impact[:, len(forms)] = chain.factors[form] @ columns.mT
            shocks[:, len(forms)] = np.matvec(columns, chain.errors[form])
            forms.append(form)
            continue
        unmet[periods[date]] += 1
        if unmet.total() > DROPPED_AT_FIRST + MOST_DROPPED * (unmet.total() + len(forms)):
            break
    if unmet.total() > MOST_DROPPED * (unmet.total() + len(forms)):
        worst = ", ".join(period for period, _ in unmet.most_common(3))
        raise Inconclusive(f"the signs cannot be met at every date; they fail most in {worst}")
    kept = len(forms)
    return Identified(chain, np.array(forms), impact[:, :kept], shocks[:, :kept], matches)
