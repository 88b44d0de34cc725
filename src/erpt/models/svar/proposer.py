"""Batches of accepted draws from one chain, with their weights."""

from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc

from erpt.core.arrays import Floats, Ints
from erpt.errors import Inconclusive
from erpt.models.svar.dynamics import is_stable
from erpt.models.svar.failures import explain_failures
from erpt.models.svar.identifier import Identifier
from erpt.models.svar.reduced_form import Chain, ReducedForms
from erpt.models.svar.spec import SvarSpec
from erpt.models.svar.volume import volume_element

BATCH = 504
"""Reduced forms drawn at a time. As a stride, a power of two would defeat the processor's cache."""
FORM_COST = 50
"""A reduced form takes the time of at least this many rotations, and counts so in the budget."""
MIN_STABLE_SHARE = 0.01


class Batch(NamedTuple):
    """Accepted draws with their weights."""

    origins: Ints
    """(D,) which of the `forms` each draw has."""
    forms: ReducedForms
    columns: Floats
    weights: Floats


class Proposer:
    """Draws reduced forms and their rotations from one chain, and counts the effort."""

    def __init__(self, chain: Chain, identifier: Identifier, spec: SvarSpec) -> None:
        self.chain, self.identifier = chain, identifier
        self.stable_only = spec.stable or identifier.has_long_run
        self._weighting = spec.weighting
        self.drawn = self.explosive = self.tried = self.effort = 0

    def _forms(self, count: int) -> ReducedForms:
        """The admissible ones among the next `count` reduced forms."""
        forms = self.chain.draw(count)
        if self.stable_only:
            forms = forms.take(is_stable(forms.coefficients[..., : self.identifier.lag_count]))
        self.drawn += count
        self.explosive += count - len(forms.factors)
        if self.drawn >= 4 * BATCH and self.explosive > (1 - MIN_STABLE_SHARE) * self.drawn:
            raise Inconclusive(
                f"explosive system: {self.explosive:,} of {self.drawn:,} draws have a root of "
                "one or more, and only stable ones are kept"
            )
        return forms

    def batch(self, tries: int, count: int = BATCH) -> Batch:
        """The successes of `count` forms, or of the first of them if those fill a batch."""
        forms, scheme = self._forms(count), self.identifier.scheme
        parts, accepted, used = [], 0, 0
        for some in self.identifier.candidates(self.chain.rng, forms, tries):
            kept = some.rotations.take(met := np.asarray(some.verdicts.all(axis=1)))
            density = 1.0 if self._weighting == "none" else kept.density
            parts.append((kept.forms, kept.columns, kept.matches * density * some.weights[met]))
            accepted, used = accepted + len(kept.forms), some.used
            if accepted >= BATCH:
                break
        self.tried += used * tries
        self.effort += max(used * tries, count * FORM_COST)
        origins, columns, weights = map(np.concatenate, zip(*parts, strict=True))
        if self._weighting == "arw2018" and scheme.zeros.any():
            lags = forms.coefficients[origins, :, : self.identifier.lag_count]
            weights *= volume_element(scheme, lags, forms.factors[origins], columns)
        successful, origins = np.unique(origins, return_inverse=True)
        return Batch(origins, forms.take(successful), columns, weights)

    def instrument_against_zeros(self) -> float:
        """The p-value of the instrumented shock's zeros, from their mean likelihood; else 1."""
        identifier = self.identifier
        if identifier.proxy is None or identifier.instrumented is None:
            return 1.0
        zeros = identifier.scheme.zeros[identifier.instrumented]
        if not zeros.any() or not len((forms := self._forms(BATCH)).factors):
            return 1.0
        weights = identifier.proxy.draw(
            self.chain.rng, forms.factors, identifier.rows(forms), zeros
        )[1]
        return float(chdtrc(zeros.sum(), -2 * np.log(weights.mean())))

    def explanation(self) -> str:
        return explain_failures(self.chain.rng, self._forms(2 * BATCH), self.identifier)

    def give_up(self, accepted: int) -> Inconclusive:
        counted = f"only {accepted:,}" if accepted else "none"
        return Inconclusive(
            f"{counted} of {self.tried:,} rotations met the restrictions: {self.explanation()}"
        )
