"""Uniform rotations under sign restrictions alone, with columns matched to shocks.

A signed permutation of a uniform rotation is uniform, so any column, with either sign, may serve
any shock. Each shock in turn takes one of the free columns that fit it, at random, and the draw's
weight is the product of the numbers it chose from (Rosenbluth and Rosenbluth, 1955). Every valid
assignment then counts once on average, as in plain rejection, also where patterns overlap.

A reduced form tries Q_m H for one fresh uniform H and a pool of rotations Q_m that all forms share.
Each product is uniform whatever the pool, and a try costs no random numbers.
"""

import numpy as np
from numpy.typing import NDArray

from erpt.core.arrays import Floats, Ints
from erpt.core.dense import multiply
from erpt.core.jit import kernel
from erpt.models.svar.orthogonal import draw_direction
from erpt.models.svar.signs import Rotations, orientation

SCREENED_ROWS = 12


def screening_table(signs: Ints) -> Ints:
    """For each pattern of the first rows' signs, as bits, the shocks it may serve, as bits."""
    screened = signs[:, :SCREENED_ROWS]
    codes = np.arange(2 ** screened.shape[1])
    patterns = 2 * (codes[:, None] >> np.arange(screened.shape[1]) & 1) - 1
    fits = np.abs(patterns @ screened.T) == np.abs(screened).sum(axis=1)
    table: Ints = fits @ (1 << np.arange(len(signs)))
    return table


@kernel
def match_columns(
    rng: np.random.Generator,
    rows: Floats,
    signs: Ints,
    order: Ints,
    table: Ints,
    tries: int,
    kept: Rotations,
) -> tuple[int, int]:
    """Try `tries` rotations for each form of `rows` (S, R, n), until `kept` might overflow.

    Returns the numbers of rotations kept and of forms used.
    """
    forms, size, n = rows.shape
    pool, lanes = _draw_pool(rng, tries, n)
    turn, turned, responses = np.empty((n, n)), np.empty((n, size)), np.empty((n, size))
    values, codes = np.empty(tries * n, np.float32), np.empty(tries * n, np.int32)
    chosen = np.empty((len(order), n))
    taken = np.empty(n, np.int64)
    count = 0
    for form in range(forms):
        if count + tries > len(kept.forms):
            return count, form
        _turn_rows(rng, rows, form, turn, turned)
        _sign_codes(turned, lanes, values, codes)
        for attempt in range(tries):
            served = 0
            for column in range(n):
                served |= table[codes[attempt * n + column]]
            if served + 1 < 1 << len(order):
                continue
            multiply(pool[attempt], turned, responses)
            matches = _assign(rng, signs, order, responses, pool[attempt], taken, chosen)
            if matches:
                multiply(chosen, turn, kept.columns[count])
                kept.forms[count], kept.matches[count], kept.density[count] = form, matches, 1.0
                count += 1
    return count, forms


@kernel
def _draw_pool(rng: np.random.Generator, tries: int, n: int) -> tuple[Floats, NDArray[np.float32]]:
    """Uniform rotations (tries, n, n), a column in each row, and the same as (n, tries n)."""
    pool, lanes = np.empty((tries, n, n)), np.empty((n, tries * n), np.float32)
    for attempt in range(tries):
        for column in range(n):
            draw_direction(rng, pool[attempt], column)
            for i in range(n):
                lanes[i, attempt * n + column] = pool[attempt, column, i]
    return pool, lanes


@kernel
def _turn_rows(
    rng: np.random.Generator, rows: Floats, form: int, turn: Floats, turned: Floats
) -> None:
    """Draw the uniform `turn` (n, n), and write the (n, R) responses to its rows."""
    n, size = turned.shape
    for column in range(n):
        draw_direction(rng, turn, column)
        for row in range(size):
            total = 0.0
            for i in range(n):
                total += turn[column, i] * rows[form, row, i]
            turned[column, row] = total


@kernel
def _sign_codes(
    turned: Floats,
    lanes: NDArray[np.float32],
    values: NDArray[np.float32],
    codes: NDArray[np.int32],
) -> None:
    """The signs of the first rows, as bits, for every column of the pool.

    Single precision will do: this only screens, and what passes is checked again in full.
    """
    n, width = lanes.shape
    for lane in range(width):
        codes[lane] = 0
        values[lane] = 0.0
    for row in range(min(turned.shape[1], SCREENED_ROWS)):
        for i in range(n):
            entry = np.float32(turned[i, row])
            for lane in range(width):
                values[lane] += entry * lanes[i, lane]
        bit = np.int32(1 << row)
        for lane in range(width):
            codes[lane] |= bit if values[lane] > 0 else np.int32(0)
            values[lane] = 0.0


@kernel
def _assign(
    rng: np.random.Generator,
    signs: Ints,
    order: Ints,
    responses: Floats,
    columns: Floats,
    taken: Ints,
    chosen: Floats,
) -> float:
    """Give each shock a signed column in `chosen` (s, n). Returns the weight, 0 at a dead end."""
    n = len(columns)
    for column in range(n):
        taken[column] = 0
    matches = 1.0
    for shock in order:
        fitting = pick = sign = 0
        for column in range(n):
            fit = 0 if taken[column] else orientation(signs, shock, responses, column)
            if fit:
                fitting += 1
                if fitting == 1 or rng.random() * fitting < 1.0:
                    pick, sign = column, fit
        if not fitting:
            return 0.0
        matches *= fitting
        taken[pick] = 1
        for i in range(n):
            chosen[shock, i] = sign * columns[pick, i]
    return matches
