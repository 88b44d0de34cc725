"""Restriction patterns as arrays, and the restricted responses of reduced forms."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from erpt.core.arrays import Bools, Floats, Ints
from erpt.models.svar.dynamics import long_run, responses
from erpt.models.svar.restrictions import LONG_RUN, Pattern, Response


@dataclass(frozen=True)
class Scheme:
    """What s shocks must do to R responses of n variables."""

    variables: tuple[str, ...]
    shocks: tuple[str, ...]
    restricted: tuple[Response, ...]
    """Earliest horizons first, the long run last."""
    signs: Ints
    """(s, R) 1 or -1, and 0 where no sign is required."""
    zeros: Bools
    """(s, R)"""

    @classmethod
    def of(cls, patterns: Mapping[str, Pattern], variables: Sequence[str]) -> Self:
        distinct = {response for pattern in patterns.values() for response in pattern}
        restricted = sorted(distinct, key=lambda r: (r.horizon == LONG_RUN, r.horizon, r))
        cells = np.array([[p.get(r, np.nan) for r in restricted] for p in patterns.values()])
        signs = np.nan_to_num(cells).astype(np.int64)
        return cls(tuple(variables), tuple(patterns), tuple(restricted), signs, cells == 0)

    @property
    def has_long_run(self) -> bool:
        return any(response.horizon == LONG_RUN for response in self.restricted)

    @cached_property
    def groups(self) -> list[list[int]]:
        """The shocks, grouped by their zeros, in the order in which they are drawn.

        Most zeros come first, as they must. Ties go to the larger group, whose weights vary less,
        then to the one with more signs, which fails sooner. The listed order plays no part.
        """
        sign_counts = np.count_nonzero(self.signs, axis=1)
        members: dict[bytes, list[int]] = defaultdict(list)
        for shock in sorted(
            range(len(self.shocks)), key=lambda j: (-sign_counts[j], self.shocks[j])
        ):
            members[self.zeros[shock].tobytes()].append(shock)
        return sorted(members.values(), key=lambda g: (-self.zeros[g[0]].sum(), -len(g)))

    def rows(self, lags: Floats, impact: Floats) -> Floats:
        """(D, R, m) restricted responses, given (D, n, n p) `lags` and (D, n, m) `impact`.

        With Cholesky factors as `impact`, a row times a rotation's column is that shock's response.
        """
        return response_rows(self.restricted, self.variables, lags, impact)

    def after_signs(self, shocks: Sequence[int]) -> Self:
        """With unnamed rows put first, each of which must be positive for one of `shocks`."""
        signs = np.eye(len(self.shocks), dtype=np.int64)[:, shocks]
        zeros = np.hstack([np.zeros(signs.shape, dtype=bool), self.zeros])
        return replace(self, signs=np.hstack([signs, self.signs]), zeros=zeros)

    def without(self, shock: int) -> Self:
        shocks = self.shocks[:shock] + self.shocks[shock + 1 :]
        signs, zeros = np.delete(self.signs, shock, 0), np.delete(self.zeros, shock, 0)
        return replace(self, shocks=shocks, signs=signs, zeros=zeros)

    def without_implied_zeros(self, rows: Floats) -> Self:
        """Drop each zero that a shock's earlier zeros imply, judged on one form's (R, n) `rows`.

        Under block exogeneity, a foreign variable that does not move on impact never does.
        """
        zeros = np.zeros_like(self.zeros)
        for shock, row in np.argwhere(self.zeros):
            zeros[shock, row] = True
            chosen = unit_length(rows[zeros[shock]])
            zeros[shock, row] = np.linalg.matrix_rank(chosen, tol=1e-10) == len(chosen)
        return replace(self, zeros=zeros)

    def impact_zeros(self) -> Bools:
        """(n, s) the impact responses that are zero."""
        mask = np.zeros((len(self.variables), len(self.shocks)), dtype=bool)
        for row, response in enumerate(self.restricted):
            if response.horizon == 0:
                mask[self.variables.index(response.variable)] = self.zeros[:, row]
        return mask


def response_rows(
    wanted: Sequence[Response], variables: Sequence[str], lags: Floats, impact: Floats
) -> Floats:
    """(D, R, m) the `wanted` responses, given (D, n, n p) `lags` and (D, n, m) `impact`."""
    count, n, m = impact.shape
    rows, last = np.empty((len(wanted), m, count)), max((r.horizon for r in wanted), default=0)

    def fill(horizon: int, plain: Floats, cumulated: Floats) -> None:
        for row, response in enumerate(wanted):
            if response.horizon == horizon:
                source = cumulated if response.cumulated else plain
                rows[row] = source[variables.index(response.variable)]

    total = np.zeros((n, m, count))
    # Lags beyond the last horizon play no part.
    for horizon, plain in enumerate(responses(lags[..., : max(last, 0) * n], impact, last)):
        total += plain
        fill(horizon, plain, total)
    if any(response.horizon == LONG_RUN for response in wanted):
        final = long_run(lags, impact).transpose(1, 2, 0)
        fill(LONG_RUN, final, final)
    return rows.transpose(2, 0, 1)


def unit_length(rows: Floats) -> Floats:
    """`rows` scaled to length one along the last axis, and contiguous."""
    lengths = np.sqrt(np.einsum("...i,...i->...", rows, rows))
    return np.ascontiguousarray(rows / lengths[..., None])
