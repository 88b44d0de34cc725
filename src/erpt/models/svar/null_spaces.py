"""Rotations under zero restrictions: columns drawn one by one, inside the null spaces.

This is the proposal of Arias, Rubio-Ramirez and Waggoner (2018). Its density relative to the
uniform distribution conditioned on the zeros is the product over shocks of
sqrt(det(Z P Z') / det(Z Z')), where Z holds the shock's zero rows and P projects off the columns
before it. Columns that share their zeros are exchangeable, so each may serve any shock of its
group, with a weight for the number it could have served.
"""

import numpy as np

from erpt.core.arrays import Bools, Floats, Ints
from erpt.core.jit import inline_kernel, kernel
from erpt.models.svar.orthogonal import draw_direction, orthonormalise
from erpt.models.svar.signs import MARGIN, Rotations, orientation

MAX_SHARING = 8
MIN_FIRST_COLUMNS = 12


def first_column_sharing(tries: int, shocks: int) -> int:
    """How many tries share a first column, at which most would end. Each keeps its distribution."""
    return min(max(tries // MIN_FIRST_COLUMNS, 1), MAX_SHARING) if shocks > 1 else 1


@kernel
def draw_in_null_spaces(
    rng: np.random.Generator,
    rows: Floats,
    signs: Ints,
    zeros: Bools,
    order: Ints,
    groups: Ints,
    tries: int,
    sharing: int,
    kept: Rotations,
) -> tuple[int, int]:
    """Try `tries` rotations for each form of `rows` (S, R, n), until `kept` might overflow.

    `groups` (s,) numbers the group of each shock in `order`. A try ends at its first misfit column.
    Returns the numbers of rotations kept and of forms used.
    """
    forms, size, n = rows.shape
    s = len(order)
    basis, drawn, responses = np.empty((n, n)), np.empty((n, n)), np.empty(size)
    spans, ranks = np.empty((s, n, n)), np.empty(s, np.int64)
    served, choices, volumes = np.zeros(s, np.int64), np.empty(s), np.empty(s)
    count = 0
    for form in range(forms):
        if count + tries > len(kept.forms):
            return count, form
        for slot in range(s):
            ranks[groups[slot]] = _span(rows, form, zeros, order[slot], spans, groups[slot])
        attempt = 0
        while attempt < tries:
            position = start = 1 if attempt % sharing else 0
            for slot in range(s):
                served[slot] = served[slot] if served[slot] < start else s
            volume = 1.0
            while position < s:
                group = groups[position]
                if position == start or group != groups[position - 1]:
                    volume = _exclude(drawn, position, spans, group, ranks[group], basis)
                row = position + ranks[group]
                draw_direction(rng, basis, row)
                _respond(rows, form, basis, row, responses)
                fitting, slot, sign = _choose(rng, signs, order, groups, group, served, responses)
                if not (fitting and volume > MARGIN):
                    break
                served[slot], choices[position], volumes[position] = position, fitting, volume
                for i in range(n):
                    drawn[position, i] = sign * basis[row, i]
                position += 1
            attempt += 1 if position else sharing
            if position == s:
                kept.forms[count] = form
                _keep(drawn, order, served, choices, volumes, kept, count)
                count += 1
    return count, forms


@inline_kernel
def _keep(
    drawn: Floats,
    order: Ints,
    served: Ints,
    choices: Floats,
    volumes: Floats,
    kept: Rotations,
    count: int,
) -> None:
    kept.matches[count] = kept.density[count] = 1.0
    for slot in range(len(order)):
        kept.matches[count] *= choices[slot]
        kept.density[count] /= volumes[slot]
        for i in range(len(drawn)):
            kept.columns[count, order[slot], i] = drawn[served[slot], i]


@kernel
def _span(rows: Floats, form: int, zeros: Bools, shock: int, spans: Floats, group: int) -> int:
    """Write an orthonormal basis of the shock's zero rows into `spans[group]`; return its size."""
    span, rank = spans[group], 0
    for row in range(rows.shape[1]):
        if zeros[shock, row]:
            for i in range(rows.shape[2]):
                span[rank, i] = rows[form, row, i]
            orthonormalise(span, rank)
            rank += 1
    return rank


@inline_kernel
def _exclude(
    drawn: Floats, count: int, spans: Floats, group: int, rank: int, basis: Floats
) -> float:
    """Start `basis` with the columns drawn and the group's zero rows; return sqrt(det(Z P Z'))."""
    volume = 1.0
    for row in range(count + rank):
        for i in range(len(basis)):
            basis[row, i] = drawn[row, i] if row < count else spans[group, row - count, i]
        if row >= count > 0:
            volume *= orthonormalise(basis, row)
    return volume


@inline_kernel
def _respond(rows: Floats, form: int, basis: Floats, column: int, responses: Floats) -> None:
    for row in range(rows.shape[1]):
        total = 0.0
        for i in range(rows.shape[2]):
            total += rows[form, row, i] * basis[column, i]
        responses[row] = total


@inline_kernel
def _choose(
    rng: np.random.Generator,
    signs: Ints,
    order: Ints,
    groups: Ints,
    group: int,
    served: Ints,
    responses: Floats,
) -> tuple[int, int, int]:
    """How many of the group's unserved shocks fit `responses`; one of them, and its sign."""
    fitting = pick = sign = 0
    for slot in range(len(order)):
        waiting = groups[slot] == group and served[slot] == len(order)
        fit = orientation(signs, order[slot], responses) if waiting else 0
        if fit:
            fitting += 1
            if fitting == 1 or rng.random() * fitting < 1.0:
                pick, sign = slot, fit
    return fitting, pick, sign
