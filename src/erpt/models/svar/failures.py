"""Why rotations are rejected."""

from dataclasses import replace

import numpy as np

from erpt.core.arrays import Floats
from erpt.models.svar.restrictions import SYMBOLS
from erpt.models.svar.rotations import draw_rotations
from erpt.models.svar.scheme import Scheme, unit_length
from erpt.models.svar.signs import MARGIN

SHOWN = 4


def explain_failures(rng: np.random.Generator, rows: Floats, scheme: Scheme) -> str:
    """The signs that fail most often, among rotations of `rows` (S, R, n) that meet the zeros.

    Each column is taken with the sign that breaks fewer of its shock's restrictions.
    """
    zeros_only = replace(scheme, signs=np.zeros_like(scheme.signs))
    rotations, _ = draw_rotations(rng, rows, zeros_only, tries=8)
    if not len(rotations.forms):
        return "the zeros of some shocks imply those of another; remove the redundant ones"
    signed = scheme.signs != 0
    values = scheme.signs * (rotations.columns @ unit_length(rows)[rotations.forms].mT)
    as_drawn, flipped = signed & (values <= MARGIN), signed & (values >= -MARGIN)
    better = as_drawn.sum(axis=2, keepdims=True) <= flipped.sum(axis=2, keepdims=True)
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
