"""Plain rejection under signs, bounds and narratives, in vectorised NumPy, from the definitions."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.stats import invwishart

from erpt.core.arrays import Bools, Floats, Ints
from erpt.models.svar.design import Design
from erpt.models.svar.identification import Bound, Narrative
from erpt.models.svar.scheme import Scheme
from erpt.models.svar.spec import SvarSpec
from tests.models.svar.twin import uniform_rotations

SIMULATIONS = 1000


class Draws(NamedTuple):
    coefficients: Floats
    """(D, n, k)"""
    impact: Floats
    """(D, n, n) the identified shocks first."""
    weights: Floats


def flat_posterior(
    rng: np.random.Generator, design: Design, count: int, degrees: float = 0
) -> Iterator[tuple[Floats, Floats]]:
    """Batches of `count` independent coefficients and Cholesky factors under a flat prior."""
    x, y = design.regressors, design.observed
    least_squares = np.linalg.lstsq(x, y)[0]
    errors, root = y - x @ least_squares, np.linalg.inv(np.linalg.qr(x).R)
    covariances = invwishart(degrees + len(x) - x.shape[1], errors.T @ errors)
    while True:
        factors = np.linalg.cholesky(covariances.rvs(count, random_state=rng))
        noise = rng.standard_normal((count * y.shape[1], x.shape[1])) @ root.T
        yield least_squares.T + factors @ noise.reshape(count, y.shape[1], -1), factors


def responses(lags: Floats, impact: Floats, horizon: int) -> Floats:
    """(D, H, n, m), given (D, n, n p) `lags` and (D, n, m) `impact`."""
    count, n, m = impact.shape
    newest_first = np.zeros((count, (horizon + 1) * n, m))
    newest_first[:, -n:] = impact
    for start in range(horizon * n, 0, -n):
        past = newest_first[:, start : start + lags.shape[2]]
        newest_first[:, start - n : start] = lags[..., : past.shape[1]] @ past
    return newest_first.reshape(count, horizon + 1, n, m)[:, ::-1]


def meet_signs(
    rng: np.random.Generator, lags: Floats, factors: Floats, scheme: Scheme, tries: int
) -> tuple[Ints, Floats]:
    """The form and the (n, n) impact of each success. A column may change its sign."""
    count, n, _ = factors.shape
    paths = responses(lags, factors, max(response.horizon for response in scheme.restricted))
    rows = [
        paths[
            :, 0 if r.cumulated else r.horizon : r.horizon + 1, scheme.variables.index(r.variable)
        ]
        for r in scheme.restricted
    ]
    summed = np.stack([row.sum(axis=1) for row in rows], axis=2)
    rotations = uniform_rotations(rng, count * tries, n).reshape(count, tries, n, n)
    passed = np.ones((count, tries), dtype=bool)
    for shock, signs in enumerate(scheme.signs):
        values = rotations[:, :, shock] @ (summed * signs)[..., signs != 0]
        flipped = (values < 0).all(axis=2) & signs.any()
        passed &= (values > 0).all(axis=2) | flipped
        rotations[flipped, shock] *= -1
    forms = np.nonzero(passed)[0]
    return forms, factors[forms] @ rotations[passed].mT


def meet_bound(
    bound: Bound, spec: SvarSpec, names: list[str], lags: Floats, impact: Floats
) -> Bools:
    paths, shock = responses(lags, impact, int(bound.horizon)), spec.shocks.index(bound.shock)

    def path(name: str | None) -> Floats:
        plain = paths[:, :, names.index(name or "")]
        is_change = bound.response == "level" and name in (spec.differenced or ())
        return plain.cumsum(axis=1) if is_change or bound.response == "cumulated" else plain

    if bound.share_of:
        variances = (path(bound.share_of) ** 2).sum(axis=1)
        value = variances[:, shock] / variances.sum(axis=1)
    else:
        value = path(bound.variable)[:, -1, shock] / path(bound.over)[:, -1, shock]
    limits = {"above": -np.inf, "below": np.inf} | bound.limits
    return np.asarray((limits["above"] < value) & (value < limits["below"]))


def meet_narrative(
    claims: list[Narrative], spec: SvarSpec, names: list[str], impact: Floats, shocks: Floats
) -> Bools:
    """(D, M) whether the (D, M, n) `shocks` of one period meet all `claims` about it."""
    met = np.ones(shocks.shape[:2], dtype=bool)
    for claim in claims:
        shock = spec.shocks.index(claim.shock)
        if claim.sign:
            met &= (shocks[..., shock] > 0) == (claim.sign == "+")
        if claim.variable:
            parts = np.abs(impact[:, None, names.index(claim.variable)] * shocks)
            others = np.delete(parts, shock, axis=2)
            rival = (
                others.sum(axis=2) if claim.contribution == "overwhelming" else others.max(axis=2)
            )
            met &= parts[..., shock] > rival
    return met


def by_period(spec: SvarSpec) -> dict[str, list[Narrative]]:
    return {c.period: [o for o in spec.narrative if o.period == c.period] for c in spec.narrative}


def reject(
    rng: np.random.Generator,
    forms: tuple[Floats, Floats],
    design: Design,
    scheme: Scheme,
    spec: SvarSpec,
    tries: int,
) -> Draws:
    """Each check sees only the draws that passed those before it."""
    (coefficients, factors), names = forms, design.variables
    lags = coefficients[..., : design.lag_count]
    kept, impact = meet_signs(rng, lags, factors, scheme, tries)
    for bound in spec.bounds:
        needed = lags[..., : int(bound.horizon) * len(names)]
        met = meet_bound(bound, spec, names, needed[kept], impact)
        kept, impact = kept[met], impact[met]
    for period, claims in by_period(spec).items():
        t = design.usable_periods.index(period)
        errors = design.observed[t] - coefficients @ design.regressors[t]
        shocks = np.linalg.solve(impact, errors[kept, :, None]).mT
        met = meet_narrative(claims, spec, names, impact, shocks)[:, 0]
        kept, impact = kept[met], impact[met]
    weights = np.ones(len(kept))
    for claims in by_period(spec).values():
        fresh = rng.standard_normal((len(kept), SIMULATIONS, len(names)))
        weights /= np.maximum(meet_narrative(claims, spec, names, impact, fresh).sum(axis=1), 1)
    return Draws(coefficients[kept], impact, weights)
