"""Rotations that meet the tables, the bounds, the narratives and the instrument together."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from erpt.core.arrays import Bools, Floats
from erpt.models.svar.bounds import Bounds
from erpt.models.svar.design import Design
from erpt.models.svar.instrument import Proxy
from erpt.models.svar.narratives import Narratives
from erpt.models.svar.reduced_form import ReducedForms
from erpt.models.svar.rotations import draw_around, draw_rotations
from erpt.models.svar.scheme import Scheme
from erpt.models.svar.signs import Rotations
from erpt.models.svar.spec import SvarSpec


class Candidates(NamedTuple):
    """Rotations that meet the tables."""

    rotations: Rotations
    verdicts: Bools
    """(D, C) whether each meets each limit of a bound, and each claim of a narrative."""
    weights: Floats
    """(D,) those of the narratives."""
    used: int
    """The number of reduced forms that have had their tries."""


@dataclass(frozen=True)
class Identifier:
    scheme: Scheme
    lag_count: int
    bounds: Bounds
    narratives: Narratives | None
    proxy: Proxy | None
    instrumented: int | None
    """The shock that the proxy measures."""

    @classmethod
    def of(cls, design: Design, scheme: Scheme, spec: SvarSpec) -> Self:
        instrument = spec.instrument
        return cls(
            scheme,
            design.lag_count,
            Bounds(spec, design.variables),
            Narratives(spec, design) if spec.narrative else None,
            Proxy(design.calm, instrument) if instrument else None,
            spec.shocks.index(instrument.shock) if instrument else None,
        )

    @property
    def has_long_run(self) -> bool:
        return self.scheme.has_long_run or self.bounds.has_long_run

    @property
    def labels(self) -> list[str]:
        """What each column of the verdicts is about."""
        return self.bounds.labels + (self.narratives.labels if self.narratives else [])

    def rows(self, forms: ReducedForms) -> Floats:
        """(S, R, n) the responses that the tables restrict."""
        return self.scheme.rows(forms.coefficients[..., : self.lag_count], forms.factors)

    def rotate(
        self, rng: np.random.Generator, factors: Floats, rows: Floats, scheme: Scheme, tries: int
    ) -> tuple[Rotations, int]:
        """As `draw_rotations`, around the column that the instrument gives."""
        if self.proxy is None or self.instrumented is None:
            return draw_rotations(rng, rows, scheme, tries)
        fixed, weights = self.proxy.draw(rng, factors, rows, scheme.zeros[self.instrumented])
        kept, used = draw_around(rng, rows, scheme, tries, self.instrumented, fixed)
        return kept._replace(density=kept.density * weights[kept.forms]), used

    def candidates(
        self, rng: np.random.Generator, forms: ReducedForms, tries: int, screened: bool = True
    ) -> Iterator[Candidates]:
        """Gives each of the `forms` its `tries`, as many forms at a time as there is room for.

        If `screened`, the conditions that amount to signs join the tables, where they are cheap.
        """
        rows, scheme, factors = self.rows(forms), self.scheme, forms.factors
        bounded = self.bounds.rows(forms.coefficients[..., : self.lag_count], factors)
        matrices, directions = self.bounds.matrices(bounded), self.bounds.directions(bounded)
        if self.narratives:
            errors = self.narratives.errors(forms)
            directions += self.narratives.directions(errors)
        if screened and directions:
            scheme = scheme.after_signs([shock for shock, _ in directions])
            first = np.array([row.T for _, row in directions])
            rows = np.concatenate([first, rows.transpose(1, 2, 0)]).transpose(2, 0, 1)
        used = 0
        while True:
            kept, more = self.rotate(rng, factors[used:], rows[used:], scheme, tries)
            kept.forms[:] += used
            used += more
            verdicts, weights = self.bounds.verdicts(matrices, kept), np.ones(len(kept.forms))
            if self.narratives:
                claims, weights = self.narratives.judge(rng, errors, factors, kept)
                verdicts = np.hstack([verdicts, claims])
            yield Candidates(kept, verdicts, weights, used)
            if used == len(rows):
                return
