"""Rotations that meet a scheme, for given reduced forms."""

import numpy as np

from erpt.core.arrays import Floats
from erpt.models.svar.matching import match_columns, screening_table
from erpt.models.svar.null_spaces import draw_in_null_spaces, first_column_sharing
from erpt.models.svar.scheme import Scheme, unit_length
from erpt.models.svar.signs import Rotations

ROOM_PER_FORM = 8


def draw_rotations(
    rng: np.random.Generator, rows: Floats, scheme: Scheme, tries: int
) -> tuple[Rotations, int]:
    """Try `tries` rotations for each form of `rows` (S, R, n), and keep every success.

    Forms that admit more rotations thus appear more often, as joint acceptance requires. Also
    returns the number of forms used: fewer than S only if they average over eight successes.
    """
    room = tries + min(tries, ROOM_PER_FORM) * len(rows)
    columns = np.empty((room, len(scheme.shocks), rows.shape[2]))
    kept = Rotations(np.empty(room, dtype=np.int64), columns, np.empty(room), np.empty(room))
    rows, signs, order = unit_length(rows), scheme.signs, np.concatenate(scheme.groups)
    if scheme.zeros.any():
        groups = np.repeat(np.arange(len(scheme.groups)), list(map(len, scheme.groups)))
        sharing = first_column_sharing(tries, len(order))
        count, used = draw_in_null_spaces(
            rng, rows, signs, scheme.zeros, order, groups, tries, sharing, kept
        )
    else:
        count, used = match_columns(rng, rows, signs, order, screening_table(signs), tries, kept)
    return Rotations._make(part[:count] for part in kept), used
