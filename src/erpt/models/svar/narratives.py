"""Narrative restrictions and their weights (Antolin-Diaz and Rubio-Ramirez, 2018).

A narrative truncates the likelihood, so a draw that meets it is weighted by one over the chance
that standard normal shocks would. Signs are independent of sizes, and periods of each other: only
the contributions matter, period by period. The number of trials that it takes to succeed a fixed
number of times estimates that weight without bias, which one over a share of successes does not.
"""

import numpy as np

from erpt.core.arrays import Bools, Floats, Ints
from erpt.core.jit import inline_kernel, kernel
from erpt.core.normals import fill_normal
from erpt.models.svar.design import Design
from erpt.models.svar.orthogonal import draw_direction
from erpt.models.svar.reduced_form import ReducedForms
from erpt.models.svar.restrictions import SIGNS
from erpt.models.svar.signs import Rotations
from erpt.models.svar.spec import SvarSpec

SUCCESSES = 32
"""This many leave a weight with a standard error under 18%, which costs 3% of the draws' worth."""
MAX_TRIALS = 2**22
BLOCKS, BLOCK = 64, 64
PERIOD, SHOCK, VARIABLE, OVERWHELMING = range(4)


class Narratives:
    """The C claims of a specification about P periods: first on signs, then on contributions."""

    def __init__(self, spec: SvarSpec, design: Design) -> None:
        rows = [design.row_of(told.period, "narrative") for told in spec.narrative]
        periods = sorted(set(rows))
        self._observed, self._regressors = design.observed[periods], design.regressors[periods]
        self._signs: list[tuple[int, int, int]] = []
        claims, on_signs, on_parts = [], [], []
        for row, told in zip(rows, spec.narrative, strict=True):
            period, shock = periods.index(row), spec.shocks.index(told.shock)
            label = f"the narrative on {told.shock} in {told.period}"
            if told.sign:
                self._signs.append((period, shock, SIGNS[told.sign]))
                on_signs.append(f"{label}, sign {told.sign}")
            if told.variable:
                variable = design.variables.index(told.variable)
                claims.append((period, shock, variable, told.contribution == "overwhelming"))
                on_parts.append(f"{label}, {told.contribution} for {told.variable}")
        self._claims = np.array(claims, dtype=np.int64).reshape(-1, 4)
        self.labels = on_signs + on_parts

    def errors(self, forms: ReducedForms) -> Floats:
        """(S, P, n) the Cholesky shocks. Times a shock's column, they give that shock."""
        count, n, k = forms.coefficients.shape
        fitted = self._regressors @ forms.coefficients.reshape(-1, k).T
        errors = self._observed[:, None] - fitted.reshape(len(fitted), count, n)
        for i in range(n):  # forward substitution, which has no batched form in NumPy
            errors[..., i] -= np.einsum("sj,psj->ps", forms.factors[:, i, :i], errors[..., :i])
            errors[..., i] /= forms.factors[:, i, i]
        return np.ascontiguousarray(errors.swapaxes(0, 1))

    def directions(self, errors: Floats) -> list[tuple[int, Floats]]:
        """For each sign, its shock and the (S, n) rows that must be positive on its column."""
        return [(shock, sign * errors[:, period]) for period, shock, sign in self._signs]

    def judge(
        self, rng: np.random.Generator, errors: Floats, factors: Floats, kept: Rotations
    ) -> tuple[Bools, Floats]:
        """(D, C) whether each rotation meets each claim, and (D,) weights for those that do."""
        count = len(kept.forms)
        verdicts, weights = np.empty((count, len(self._claims)), dtype=bool), np.ones(count)
        if len(claims := self._claims):
            impacts = np.empty((count, len(claims), factors.shape[1]))
            _judge(rng, errors, factors, claims, kept.forms, kept.columns, verdicts, impacts)
            met = verdicts.all(axis=1)
            for period in np.unique(claims[:, PERIOD]):
                own = claims[:, PERIOD] == period
                sizes = np.ascontiguousarray(impacts[met][:, own])
                weights[met] *= _trials_per_success(rng, claims[own], sizes)
        signs = [
            np.einsum("di,di->d", rows.take(kept.forms, axis=0), kept.columns[:, shock]) > 0
            for shock, rows in self.directions(errors)
        ]
        return np.column_stack([*signs, verdicts]), weights


@kernel
def _judge(
    rng: np.random.Generator,
    errors: Floats,
    factors: Floats,
    claims: Ints,
    forms: Ints,
    columns: Floats,
    verdicts: Bools,
    impacts: Floats,
) -> None:
    """Fill the (D, C) `verdicts`, and the (D, C, n) absolute `impacts` on each claim's variable.

    The shocks that are not identified count too. Given the others, their columns are uniform.
    """
    _, s, n = columns.shape
    rotation = np.empty((n, n))
    for draw in range(len(forms)):
        form, known = forms[draw], s
        for claim in range(len(claims)):
            period, shock = claims[claim, PERIOD], claims[claim, SHOCK]
            variable, overwhelming = claims[claim, VARIABLE], claims[claim, OVERWHELMING]
            response = size = move = 0.0
            for i in range(n):
                response += factors[form, variable, i] * columns[draw, shock, i]
                size += errors[form, period, i] * columns[draw, shock, i]
                move += factors[form, variable, i] * errors[form, period, i]
            # The other parts add up to the rest of the move, which often settles it.
            own, verdicts[draw, claim] = abs(response * size), False
            if own * (1 if overwhelming else n) <= abs(move - response * size):
                continue
            for j in range(s):
                for i in range(n):
                    rotation[j, i] = columns[draw, j, i]
            while known < n:
                draw_direction(rng, rotation, known)
                known += 1
            rival = 0.0
            for j in range(n):
                response = size = 0.0
                for i in range(n):
                    response += factors[form, variable, i] * rotation[j, i]
                    size += errors[form, period, i] * rotation[j, i]
                impacts[draw, claim, j] = abs(response)
                part = abs(response * size) * (j != shock)
                rival = rival + part if overwhelming else max(rival, part)
            verdicts[draw, claim] = own > rival


@kernel
def _trials_per_success(rng: np.random.Generator, claims: Ints, impacts: Floats) -> Floats:
    """(D,) for the `claims` about one period, given their (D, C, n) absolute `impacts`.

    Draws share a pool of shocks, which is renewed before one of them would see any twice.
    """
    count, _, n = impacts.shape
    noise, weights = np.empty(BLOCKS * n * BLOCK), np.empty(count)
    fill_normal(rng, noise)
    pool, rivals, met = noise.reshape(BLOCKS, n, BLOCK), np.empty(BLOCK), np.empty(BLOCK, np.int64)
    for draw in range(count):
        trials = successes = 0
        while successes < SUCCESSES and trials < MAX_TRIALS:
            if trials and trials % (BLOCKS * BLOCK) == 0:
                fill_normal(rng, noise)
            block = (draw + trials // BLOCK) % BLOCKS
            _try_block(claims, impacts, draw, pool, block, rivals, met)
            for trial in range(BLOCK):
                trials += successes < SUCCESSES
                successes += met[trial]
        weights[draw] = trials / min(max(successes, 1), SUCCESSES)
    return weights


@inline_kernel
def _try_block(
    claims: Ints, impacts: Floats, draw: int, pool: Floats, block: int, rivals: Floats, met: Ints
) -> None:
    """Write whether each of the shocks in `pool[block]` (n, BLOCK) meets all the claims."""
    for trial in range(BLOCK):
        met[trial], rivals[trial] = 1, 0.0
    for claim in range(len(claims)):
        shock, overwhelming = claims[claim, SHOCK], claims[claim, OVERWHELMING]
        for j in range(pool.shape[1]):
            impact = impacts[draw, claim, j] * (j != shock)
            for trial in range(BLOCK):
                part, rival = impact * abs(pool[block, j, trial]), rivals[trial]
                rivals[trial] = rival + part if overwhelming else part if part > rival else rival
        impact = impacts[draw, claim, shock]
        for trial in range(BLOCK):
            met[trial] &= impact * abs(pool[block, shock, trial]) > rivals[trial]
            rivals[trial] = 0.0
