"""Uniform rotations under sign restrictions alone, with columns matched to shocks.

A signed permutation of a uniform rotation is uniform, so any column, with either sign, may serve
any shock. Each shock in turn takes one of the free columns that fit it, at random, and the draw's
weight is the product of the numbers it chose from (Rosenbluth and Rosenbluth, 1955). Every valid
assignment then counts once on average, as in plain rejection, also where patterns overlap.

A reduced form tries Q_m H for one fresh uniform H and a pool of rotations Q_m that all forms share.
Each product is uniform whatever the pool, and a try costs no random numbers.
"""

import math

import numpy as np
from numpy.typing import NDArray

from erpt.core.arrays import Floats, Ints
from erpt.core.jit import inline_kernel, kernel
from erpt.core.normals import fill_normal
from erpt.models.svar.orthogonal import draw_direction
from erpt.models.svar.signs import Rotations, orientation

SCREENED_ROWS = 12


def screening_table(signs: Ints) -> Ints:
    """For each pattern of the first rows' signs, as bits, the shocks it may serve, as bits."""
    screened = signs[:, :SCREENED_ROWS]
    codes, bits = np.arange(2 ** screened.shape[1]), 1 << np.arange(screened.shape[1])
    table = np.zeros_like(codes)
    for shock, row in enumerate(screened):
        seen = codes & (row != 0) @ bits
        table[(seen == (row > 0) @ bits) | (seen == (row < 0) @ bits)] |= 1 << shock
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
    """Try `tries` rotations for each form of `rows` (R, n, S), until `kept` might overflow.

    Returns the numbers of rotations kept and of forms used.
    """
    size, n, forms = rows.shape
    pool, lanes = _draw_pool(rng, tries, n)
    turns = _draw_turns(rng, n, forms)
    turned = _turn_rows(rows, turns)
    own, responses = np.empty((n, size)), np.empty(size)
    values, codes = np.zeros(tries * n, np.float32), np.empty(tries * n, np.int32)
    chosen = np.empty((len(order), n))
    open_to = np.empty(n, np.int64)
    count = 0
    for form in range(forms):
        if count + tries > len(kept.forms):
            return count, form
        for i in range(n):
            for row in range(size):
                own[i, row] = turned[row, i, form]
        _sign_codes(own, lanes, values, codes)
        for attempt in range(tries):
            served = 0
            for column in range(n):
                open_to[column] = table[codes[attempt * n + column]]
                served |= open_to[column]
            if served + 1 < 1 << len(order):
                continue
            matches = _assign(rng, signs, order, own, pool, attempt, open_to, responses, chosen)
            if matches:
                _keep(chosen, turns, form, kept.columns, count)
                kept.forms[count], kept.matches[count], kept.density[count] = form, matches, 1.0
                count += 1
    return count, forms


@inline_kernel
def _keep(chosen: Floats, turns: Floats, form: int, columns: Floats, count: int) -> None:
    s, n = chosen.shape
    for shock in range(s):
        for j in range(n):
            total = 0.0
            for i in range(n):
                total += chosen[shock, i] * turns[i, j, form]
            columns[count, shock, j] = total


@kernel
def _draw_pool(rng: np.random.Generator, tries: int, n: int) -> tuple[Floats, NDArray[np.float32]]:
    """Uniform rotations (tries, n, n), a column in each row.

    Also the same as (n, tries n), with two rows of zeros below.
    """
    pool, lanes = np.empty((tries, n, n)), np.zeros((n + 2, tries * n), np.float32)
    for attempt in range(tries):
        for column in range(n):
            draw_direction(rng, pool[attempt], column)
            for i in range(n):
                lanes[i, attempt * n + column] = pool[attempt, column, i]
    return pool, lanes


@kernel
def _draw_turns(rng: np.random.Generator, n: int, forms: int) -> Floats:
    """(n, n, S) uniform rotations by Gram-Schmidt, side by side, a column in each row."""
    noise, sums = np.empty(n * n * forms), np.empty(forms)
    fill_normal(rng, noise)
    turns = noise.reshape(n, n, forms)
    for row in range(n):
        for above in range(row + 1):
            sums[:] = 0.0
            for i in range(n):
                for form in range(forms):
                    sums[form] += turns[above, i, form] * turns[row, i, form]
            for i in range(n if above < row else 0):
                for form in range(forms):
                    turns[row, i, form] -= sums[form] * turns[above, i, form]
        _divide_by_roots(turns[row], sums)
    return turns


@kernel
def _turn_rows(rows: Floats, turns: Floats) -> Floats:
    """(R, n, S) the responses to each turn's rows, if the `rows` (R, n, S) had length one."""
    size, n, forms = rows.shape
    turned, squares = np.zeros((size, n, forms)), np.empty(forms)
    for row in range(size):
        squares[:] = 0.0
        for column in range(n):
            for i in range(n):
                for form in range(forms):
                    turned[row, column, form] += turns[column, i, form] * rows[row, i, form]
            for form in range(forms):
                squares[form] += rows[row, column, form] ** 2
        _divide_by_roots(turned[row], squares)
    return turned


@kernel
def _divide_by_roots(vectors: Floats, squares: Floats) -> None:
    """Divide (n, S) `vectors` by the roots of the (S,) `squares`, which are overwritten."""
    for form in range(len(squares)):
        squares[form] = 1.0 / math.sqrt(squares[form])
    for i in range(len(vectors)):
        for form in range(len(squares)):
            vectors[i, form] *= squares[form]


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
    (n, size), width = turned.shape, lanes.shape[1]
    for lane in range(width):
        codes[lane] = 0
    for row in range(min(size, SCREENED_ROWS)):
        bit = np.int32(1 << row)
        # Three terms at a time save passes over `values`.
        for i in range(0, n, 3):
            a = np.float32(turned[i, row])
            b = np.float32(turned[min(i + 1, n - 1), row])
            c = np.float32(turned[min(i + 2, n - 1), row])
            if i + 3 < n:
                for lane in range(width):
                    values[lane] += (
                        a * lanes[i, lane] + b * lanes[i + 1, lane] + c * lanes[i + 2, lane]
                    )
            else:
                for lane in range(width):
                    last = a * lanes[i, lane] + b * lanes[i + 1, lane] + c * lanes[i + 2, lane]
                    codes[lane] |= bit if values[lane] + last > 0 else np.int32(0)
                    values[lane] = 0.0


@inline_kernel
def _assign(
    rng: np.random.Generator,
    signs: Ints,
    order: Ints,
    turned: Floats,
    pool: Floats,
    attempt: int,
    open_to: Ints,
    responses: Floats,
    chosen: Floats,
) -> float:
    """Give each shock a signed column in `chosen` (s, n). Returns the weight, 0 at a dead end.

    `open_to` holds, as bits, the shocks that each column may still serve.
    """
    n, size = turned.shape
    matches = 1.0
    for shock in order:
        fitting = pick = sign = 0
        for column in range(n):
            if not open_to[column] >> shock & 1:
                continue
            for row in range(size):
                responses[row] = 0.0
            for i in range(n):
                entry = pool[attempt, column, i]
                for row in range(size):
                    responses[row] += entry * turned[i, row]
            fit = orientation(signs, shock, responses)
            if fit:
                fitting += 1
                if fitting == 1 or rng.random() * fitting < 1.0:
                    pick, sign = column, fit
        if not fitting:
            return 0.0
        matches *= fitting
        open_to[pick] = 0
        for i in range(n):
            chosen[shock, i] = sign * pool[attempt, pick, i]
    return matches
