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


@kernel
def draw_in_null_spaces(
    rng: np.random.Generator,
    rows: Floats,
    signs: Ints,
    zeros: Bools,
    order: Ints,
    starts: Ints,
    tries: int,
    kept: Rotations,
) -> tuple[int, int]:
    """Try `tries` rotations for each form of `rows` (S, R, n), until `kept` might overflow.

    Group g is `order[starts[g]:starts[g + 1]]`. A try ends at its first misfit column. Returns the
    numbers of rotations kept and of forms used.
    """
    forms, size, n = rows.shape
    groups = len(starts) - 1
    basis, drawn, responses = np.empty((n, n)), np.empty((n, n)), np.empty((1, size))
    spans, ranks = np.empty((groups, n, n)), np.empty(groups, np.int64)
    served = np.empty(len(order), np.int64)
    count = 0
    for form in range(forms):
        if count + tries > len(kept.forms):
            return count, form
        for group in range(groups):
            ranks[group] = _span(rows[form], zeros[order[starts[group]]], spans[group])
        for _ in range(tries):
            matches = density = 1.0
            for group in range(groups):
                first, end = starts[group], starts[group + 1]
                volume = _exclude(drawn, first, spans, group, ranks[group], basis)
                if not volume > MARGIN:
                    matches = 0.0
                    break
                for position in range(first, end):
                    served[position] = -1
                for position in range(first, end):
                    row = position + ranks[group]
                    draw_direction(rng, basis, row)
                    _respond(rows, form, basis, row, responses)
                    fitting, slot, sign = _choose(rng, signs, order, served, first, end, responses)
                    matches *= fitting
                    density /= volume
                    if not fitting:
                        break
                    served[slot] = position
                    for i in range(n):
                        drawn[position, i] = sign * basis[row, i]
                if not matches:
                    break
            if matches:
                for slot in range(len(order)):
                    for i in range(n):
                        kept.columns[count, order[slot], i] = drawn[served[slot], i]
                kept.forms[count], kept.matches[count], kept.density[count] = form, matches, density
                count += 1
    return count, forms


@kernel
def _span(rows: Floats, chosen: Bools, span: Floats) -> int:
    """Write an orthonormal basis of the `chosen` rows into `span`, and return its size."""
    rank = 0
    for row in range(len(rows)):
        if chosen[row]:
            for i in range(rows.shape[1]):
                span[rank, i] = rows[row, i]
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
        responses[0, row] = total


@inline_kernel
def _choose(
    rng: np.random.Generator,
    signs: Ints,
    order: Ints,
    served: Ints,
    first: int,
    end: int,
    responses: Floats,
) -> tuple[int, int, int]:
    """How many of the group's unserved shocks fit `responses`; one of them, and its sign."""
    fitting = pick = sign = 0
    for slot in range(first, end):
        fit = orientation(signs, order[slot], responses, np.int64(0)) if served[slot] < 0 else 0
        if fit:
            fitting += 1
            if fitting == 1 or rng.random() * fitting < 1.0:
                pick, sign = slot, fit
    return fitting, pick, sign
