"""Why rotations are rejected."""

from dataclasses import replace

import numpy as np

from erpt.core.arrays import Floats
from erpt.models.svar.identifier import Identifier
from erpt.models.svar.reduced_form import ReducedForms
from erpt.models.svar.restrictions import SYMBOLS
from erpt.models.svar.scheme import Scheme, unit_length
from erpt.models.svar.signs import MARGIN, Rotations

SHOWN = 4
ENOUGH, MOST_TRIES = 2000, 1024


def explain_failures(rng: np.random.Generator, forms: ReducedForms, identifier: Identifier) -> str:
    """The bounds and narratives that fail most often, or the signs if nothing gets past those."""
    if identifier.labels and (explanation := _explain_conditions(rng, forms, identifier)):
        return explanation
    rows, scheme = identifier.rows(forms), identifier.scheme
    zeros_only = replace(scheme, signs=np.zeros_like(scheme.signs))
    rotations, _ = identifier.rotate(rng, forms.factors, rows, zeros_only, tries=8)
    return explain_signs(rotations, rows, scheme, identifier.instrumented)


def _explain_conditions(
    rng: np.random.Generator, forms: ReducedForms, identifier: Identifier
) -> str | None:
    verdicts, tried, tries = np.empty((0, len(identifier.labels)), dtype=bool), 0, 4
    while tries <= MOST_TRIES and len(verdicts) < ENOUGH:
        found = identifier.candidates(rng, forms, tries, screened=False)
        verdicts = np.vstack([verdicts, *(some.verdicts for some in found)])
        tried, tries = tried + tries * len(forms.factors), 4 * tries
    if not len(verdicts):
        return None
    met = verdicts.sum(axis=0)
    worst = [f"{identifier.labels[c]} ({met[c]:,})" for c in np.argsort(met)[:SHOWN]]
    together = f", and {verdicts.all(axis=1).sum():,} meet all at once" * (len(met) > 1)
    return (
        f"in a trial, {len(verdicts):,} of {tried:,} rotations meet the tables{together}; "
        f"the fewest of them meet {'; '.join(worst)}"
    )


def explain_signs(
    rotations: Rotations, rows: Floats, scheme: Scheme, directed: int | None = None
) -> str:
    """The signs that fail most often, among `rotations` of `rows` (S, R, n) that meet the zeros.

    Each column but that of the `directed` shock is taken with the sign that breaks fewer.
    """
    if not len(rotations.forms):
        return "the zeros of some shocks imply those of another; remove the redundant ones"
    signed = scheme.signs != 0
    values = scheme.signs * (rotations.columns @ unit_length(rows)[rotations.forms].mT)
    as_drawn, flipped = signed & (values <= MARGIN), signed & (values >= -MARGIN)
    better = as_drawn.sum(axis=2, keepdims=True) <= flipped.sum(axis=2, keepdims=True)
    better[:, np.arange(len(scheme.shocks)) == directed] = True
    broken = np.where(better, as_drawn, flipped)
    rates, passes = broken.mean(axis=0), (~broken.any(axis=2)).mean(axis=0)
    worst = sorted(np.argwhere(signed), key=lambda cell: -rates[*cell])[:SHOWN]
    cells = [
        f"{SYMBOLS[scheme.signs[shock, row]]} for {scheme.shocks[shock]} on "
        f"{scheme.restricted[row]} ({rates[shock, row]:.0%})"
        for shock, row in worst
    ]
    alone = [f"{scheme.shocks[shock]} {passes[shock]:.1%}" for shock in np.argsort(passes)]
    return (
        f"the restrictions that fail most often are {', '.join(cells)}; "
        f"the share of rotations that meet each shock's signs alone is {', '.join(alone)}"
    )
