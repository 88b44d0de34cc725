"""Batches of accepted draws from one chain, with their weights."""

from typing import NamedTuple

import numpy as np

from erpt.core.arrays import Floats, Ints
from erpt.errors import Inconclusive
from erpt.models.svar.design import Design
from erpt.models.svar.dynamics import is_stable
from erpt.models.svar.failures import explain_failures
from erpt.models.svar.reduced_form import Chain, ReducedForms
from erpt.models.svar.rotations import draw_rotations
from erpt.models.svar.scheme import Scheme
from erpt.models.svar.spec import SvarSpec
from erpt.models.svar.volume import volume_element

BATCH = 512
"""Reduced forms drawn at a time."""
FORM_COST = 50
"""A reduced form takes the time of at least this many rotations, and counts so in the budget."""
MIN_STABLE_SHARE = 0.01


class Batch(NamedTuple):
    """Accepted draws with their weights."""

    forms: Ints
    coefficients: Floats
    factors: Floats
    columns: Floats
    weights: Floats


class Proposer:
    """Draws reduced forms and their rotations from one chain, and counts the effort."""

    def __init__(self, chain: Chain, design: Design, scheme: Scheme, spec: SvarSpec) -> None:
        self.chain, self.scheme = chain, scheme
        self._width = design.lag_count
        self._stable_only = spec.stable or scheme.has_long_run
        self._weighting = spec.weighting
        self.drawn = self.explosive = self.tried = self.effort = 0

    def forms(self) -> tuple[ReducedForms, Floats]:
        """The next admissible reduced forms, and their restricted rows."""
        coefficients, factors = self.chain.draw(BATCH)
        if self._stable_only:
            stable = is_stable(coefficients[..., : self._width])
            coefficients, factors = coefficients[stable], factors[stable]
        self.drawn += BATCH
        self.explosive += BATCH - len(factors)
        if self.drawn >= 4 * BATCH and self.explosive > (1 - MIN_STABLE_SHARE) * self.drawn:
            raise Inconclusive(
                f"explosive system: {self.explosive:,} of {self.drawn:,} draws have a root of "
                "one or more, and only stable ones are kept"
            )
        rows = self.scheme.rows(coefficients[..., : self._width], factors)
        return ReducedForms(coefficients, factors), rows

    def batch(self, tries: int) -> Batch:
        forms, rows = self.forms()
        kept, used = draw_rotations(self.chain.rng, rows, self.scheme, tries)
        self.tried += used * tries
        self.effort += max(used * tries, BATCH * FORM_COST)
        coefficients, factors = forms.coefficients[kept.forms], forms.factors[kept.forms]
        weights = kept.matches * (1.0 if self._weighting == "none" else kept.density)
        if self._weighting == "arw2018" and self.scheme.zeros.any():
            lags = coefficients[..., : self._width]
            weights *= volume_element(self.scheme, lags, factors, kept.columns)
        return Batch(kept.forms, coefficients, factors, kept.columns.copy(), weights)

    def explanation(self) -> str:
        rows = np.concatenate([self.forms()[1] for _ in range(2)])
        return explain_failures(self.chain.rng, rows, self.scheme)

    def give_up(self, accepted: int) -> Inconclusive:
        counted = f"only {accepted:,}" if accepted else "none"
        return Inconclusive(
            f"{counted} of {self.tried:,} rotations met the restrictions: {self.explanation()}"
        )
