"""Bounds on ratios of responses and on variance shares, as quadratic forms of a shock's column.

With a and b rows of responses to the Cholesky shocks, a q / b q exceeds c where q'(a - c b)'b q is
positive. A share exceeds c where q'(M - c tr(M) I) q is, with M the sum of a'a over the horizons.
"""

from collections.abc import Sequence

import numpy as np

from erpt.core.arrays import Bools, Floats
from erpt.models.svar.restrictions import LONG_RUN
from erpt.models.svar.scheme import response_rows
from erpt.models.svar.signs import Rotations
from erpt.models.svar.spec import SvarSpec

SIDES = {"above": 1, "below": -1}


class Bounds:
    """The C limits of a specification's bounds. Methods take the `rows` of S reduced forms."""

    def __init__(self, spec: SvarSpec, variables: Sequence[str]) -> None:
        self._variables = variables
        changes = spec.differenced or ()
        patterns = spec.patterns(variables, changes)
        self._limits = [(bound, side) for bound in spec.bounds for side in bound.limits]
        needed = [bound.responses(changes) for bound, _ in self._limits]
        self._responses = sorted({response for some in needed for response in some})
        self._places = [[self._responses.index(response) for response in some] for some in needed]
        self._shocks = [spec.shocks.index(bound.shock) for bound, _ in self._limits]
        self._divisor_signs = {
            number: sign
            for number, (bound, _) in enumerate(self._limits)
            if bound.over and (sign := patterns[bound.shock].get(needed[number][1]))
        }
        self.labels = [bound.describe(side) for bound, side in self._limits]
        self.has_long_run = any(response.horizon == LONG_RUN for response in self._responses)

    def rows(self, lags: Floats, factors: Floats) -> Floats:
        """(S, R, n) the responses that the bounds need."""
        return response_rows(self._responses, self._variables, lags, factors)

    def directions(self, rows: Floats) -> list[tuple[int, Floats]]:
        """The limits that are mere signs, since a table gives the divisor's.

        Each is a shock, and (S, n) rows that must be positive on its column.
        """
        return [
            (self._shocks[number], sign * self._excess(rows, number))
            for number, sign in self._divisor_signs.items()
        ]

    def _excess(self, rows: Floats, number: int) -> Floats:
        (bound, side), (top, bottom) = self._limits[number], self._places[number]
        return SIDES[side] * (rows[:, top] - bound.limits[side] * rows[:, bottom])

    def matrices(self, rows: Floats) -> Floats:
        """(C, S, n, n) the forms that must be positive."""
        count, _, n = rows.shape
        matrices = np.empty((len(self._limits), count, n, n))
        for number, (bound, side) in enumerate(self._limits):
            used = rows[:, self._places[number]]
            if bound.share_of:
                squares = used.mT @ used
                total = np.einsum("sii->s", squares)[:, None, None]
                matrices[number] = SIDES[side] * (squares - bound.limits[side] * total * np.eye(n))
            else:
                matrices[number] = self._excess(rows, number)[:, :, None] * used[:, 1:]
        return matrices

    def verdicts(self, matrices: Floats, kept: Rotations) -> Bools:
        """(D, C) whether each of the rotations meets each limit."""
        columns = kept.columns[:, self._shocks]
        values = np.einsum("dci,cdij,dcj->dc", columns, matrices[:, kept.forms], columns)
        return np.asarray(values > 0)
