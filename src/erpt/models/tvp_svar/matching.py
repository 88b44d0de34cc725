"""Rotations that meet a table of signs at each date.

Any column of a uniform rotation, with either sign, may serve any shock, as long as no column can
fit two. Shocks whose signs one column could meet at once therefore take their columns in a fixed
order. Each admissible rotation is then reached in the same number of ways. Columns are matched by
the signs on impact; later signs only reject, which leaves the rest equally likely.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from erpt.core.arrays import Floats, Ints
from erpt.core.jit import inline_kernel, kernel
from erpt.models.svar.orthogonal import draw_direction


class Signs(NamedTuple):
    """For each of s shocks, sets as bits."""

    restricted: Ints
    """The variables that have a sign."""
    rising: Ints
    """Those whose sign is plus."""
    after: Ints
    """The shocks that must have their column first."""
    later: Ints
    """(s, R) not bits: 1, -1 or 0 (free) for each of the responses after the impact."""


def encode(table: Ints, n: int) -> Signs:
    """`table` is (s, n + R), of 1, -1 and 0 for free: the n impacts, then later responses."""
    table, later = table[:, :n], table[:, n:].copy()
    products = table[:, None] * table[None]
    linked = products.max(axis=2) * products.min(axis=2) >= 0
    for _ in table:  # shocks that overlap with a third share its order
        linked = linked @ linked
    variables, shocks = 1 << np.arange(n), 1 << np.arange(len(table))
    after = np.tril(linked, -1) @ shocks
    return Signs((table != 0) @ variables, (table > 0) @ variables, after, later)


@kernel
def count_matches(
    rng: np.random.Generator, path: NDArray[np.float32], signs: Signs, tries: int
) -> int:
    """How many of `tries` rotations fit `path`, each at a random date.

    `path` (T, n + R, n) holds the responses to Cholesky shocks: the impacts, then the later ones.
    """
    periods, _, n = path.shape
    s = len(signs.after)
    basis, matches = np.empty((s, n)), 0
    for _ in range(tries):
        t, taken, column = int(rng.random() * periods), 0, 0
        while column < s:
            draw_direction(rng, basis, column)
            shock, _ = _shock_of(path, t, basis, column, signs, taken)
            if shock < 0:
                break
            taken |= 1 << shock
            column += 1
        matches += column == s
    return matches


@kernel
def rotate_path(
    rng: np.random.Generator, path: NDArray[np.float32], signs: Signs, tries: int, columns: Floats
) -> int:
    """Give each date of `path` the first rotation of one random sequence that fits it.

    At each date that is uniform among those that fit, and dates with like covariances mostly share
    it. Writes it into `columns` (T, s, n). Returns -1, or a date that none of `tries` has fitted.
    """
    periods, s, n = columns.shape
    basis, waiting, left = np.empty((s, n)), np.empty(periods, np.int64), periods
    for t in range(periods):
        waiting[t] = t
    for _ in range(tries):
        drawn = still = 0
        for position in range(left):
            t, taken, column = waiting[position], 0, 0
            while column < s:
                if column == drawn:
                    draw_direction(rng, basis, column)
                    drawn += 1
                shock, sign = _shock_of(path, t, basis, column, signs, taken)
                if shock < 0:
                    waiting[still] = t
                    still += 1
                    break
                for i in range(n):
                    columns[t, shock, i] = sign * basis[column, i]
                taken |= 1 << shock
                column += 1
        left = still
        if left == 0:
            return -1
    return int(waiting[int(rng.random() * left)])


@inline_kernel
def _shock_of(
    path: NDArray[np.float32], t: int, basis: Floats, column: int, signs: Signs, taken: int
) -> tuple[int, float]:
    """The shock that a column serves at date t, or -1, and the sign that it takes."""
    rising, n = 0, basis.shape[1]
    for i in range(n):
        response = 0.0
        for j in range(i + 1):
            response += path[t, i, j] * basis[column, j]
        rising |= (response > 0) << i
    served, sign = -1, 0.0
    for shock in range(len(signs.after) - 1, -1, -1):
        wrong = (rising ^ signs.rising[shock]) & signs.restricted[shock]
        fits = wrong == 0 or wrong == signs.restricted[shock]
        if fits and not taken >> shock & 1 and not signs.after[shock] & ~taken:
            served, sign = shock, 1.0 if wrong == 0 else -1.0
    against = False
    for row in range(signs.later.shape[1] if served >= 0 else 0):
        response = 0.0
        for j in range(n):
            response += path[t, n + row, j] * basis[column, j]
        against |= sign * signs.later[served, row] * response < 0
    return -1 if against else served, sign
