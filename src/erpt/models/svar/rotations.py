"""Rotations that meet a scheme, for given reduced forms."""

import numpy as np

from erpt.core.arrays import Floats
from erpt.models.svar.matching import match_columns, screening_table
from erpt.models.svar.null_spaces import draw_in_null_spaces, first_column_sharing
from erpt.models.svar.scheme import Scheme, unit_length
from erpt.models.svar.signs import MARGIN, Rotations

ROOM_PER_FORM = 8
LAST_ROWS = 4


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
    signs, zeros = np.ascontiguousarray(scheme.signs), np.ascontiguousarray(scheme.zeros)
    order = np.array([shock for group in scheme.groups for shock in group], dtype=np.int64)
    if zeros.any():
        groups = np.repeat(np.arange(len(scheme.groups)), list(map(len, scheme.groups)))
        sharing = first_column_sharing(tries, len(order))
        count, used = draw_in_null_spaces(
            rng, unit_length(rows), signs, zeros, order, groups, tries, sharing, kept
        )
    else:
        # The first rows screen the columns. Neighbouring horizons agree, so the last join them.
        rolled = np.roll(np.arange(rows.shape[1]), LAST_ROWS)
        rows, signs = np.ascontiguousarray(rows.transpose(1, 2, 0)[rolled]), signs[:, rolled].copy()
        count, used = match_columns(rng, rows, signs, order, screening_table(signs), tries, kept)
    return Rotations._make(part[:count] for part in kept), used


def draw_around(
    rng: np.random.Generator, rows: Floats, scheme: Scheme, tries: int, shock: int, fixed: Floats
) -> tuple[Rotations, int]:
    """As `draw_rotations`, given the (S, n) `fixed` column of one `shock`, which meets its zeros.

    The other shocks rotate in the n - 1 dimensions that it leaves.
    """
    left = np.linalg.qr(fixed[..., None], mode="complete").Q[..., 1:]
    kept, used = draw_rotations(rng, rows @ left, scheme.without(shock), tries)
    signs = scheme.signs[shock]
    fits = ((signs * np.matvec(unit_length(rows), fixed) > MARGIN) | (signs == 0)).all(axis=1)
    kept = kept.take(fits[kept.forms])
    columns = np.insert(kept.columns @ left[kept.forms].mT, shock, fixed[kept.forms], axis=1)
    return kept._replace(columns=np.ascontiguousarray(columns)), used
