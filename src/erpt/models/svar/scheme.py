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
        rows = np.empty((len(impact), len(self.restricted), impact.shape[2]))
        self._fill(rows, 0, impact, impact)
        if (last := max(response.horizon for response in self.restricted)) > 0:
            total = np.zeros(impact.shape[1:] + impact.shape[:1])
            for horizon, plain in enumerate(responses(lags, impact, last)):
                total += plain
                self._fill(rows, horizon, np.moveaxis(plain, -1, 0), np.moveaxis(total, -1, 0))
        if self.has_long_run:
            final = long_run(lags, impact)
            self._fill(rows, LONG_RUN, final, final)
        return rows

    def _fill(self, rows: Floats, horizon: int, plain: Floats, cumulated: Floats) -> None:
        for row, response in enumerate(self.restricted):
            if response.horizon == horizon:
                source = cumulated if response.cumulated else plain
                rows[:, row] = source[:, self.variables.index(response.variable)]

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


def unit_length(rows: Floats) -> Floats:
    """`rows` scaled to length one along the last axis."""
    scaled: Floats = rows / np.sqrt(np.einsum("...i,...i->...", rows, rows))[..., None]
    return scaled
