"""Which shocks moved the exchange rate over a run of periods, and how sure their ranking is."""

from collections import defaultdict

import numpy as np

from erpt.config.sample import Window
from erpt.core.arrays import Floats
from erpt.models.result import Estimates
from erpt.models.svar.passthrough import summary
from erpt.models.svar.sampler import Posterior
from erpt.models.svar.spec import FX, SvarSpec


class Episodes:
    """Sums the exchange rate's decomposition over each episode, one observation at a time."""

    def __init__(self, posterior: Posterior, spec: SvarSpec) -> None:
        self._design, self._spec = posterior.design, spec
        self._totals: dict[Window, Floats] = defaultdict(lambda: np.zeros(1))
        found = {episode: self._weights(episode) for episode in spec.episodes}
        self._episodes = {episode: own for episode, own in found.items() if own is not None}
        self.notes = [
            f"The episode {episode.start} to {episode.end} is left out: the sample lacks a part."
            for episode in found
            if episode not in self._episodes
        ]
        shocks = posterior.shocks
        groups = {name: own for name, own in spec.groups.items() if set(own) <= set(shocks)}
        self.notes += [
            f"The group {name} is left out: not all of {', '.join(own)} are shocks of this model."
            for name, own in spec.groups.items()
            if name not in groups and self._episodes
        ]
        grouped = {shock for own in groups.values() for shock in own}
        groups |= {shock: (shock,) for shock in shocks if shock not in grouped}
        self._groups = {name: [*map(shocks.index, own)] for name, own in groups.items()}

    def _weights(self, episode: Window) -> Floats | None:
        """(T,) what each observation adds to the move. None unless all that it needs count."""
        design = self._design
        if not {episode.start, episode.end} <= set(design.periods):
            return None
        first, last = design.periods.index(episode.start), design.periods.index(episode.end)
        weights = np.zeros(len(design.periods))
        if FX in (self._spec.differenced or ()):
            weights[first : last + 1] = 1.0
        else:
            first = max(first - 1, 0)
            weights[[first, last]] = -1.0, 1.0
        return weights[design.usable] if design.usable[first : last + 1].all() else None

    def add(self, t: int, parts: Floats) -> None:
        """Observation `t`, with all (m, D) parts of `fx`, the shocks first."""
        for episode, weights in self._episodes.items():
            if weights[t]:
                self._totals[episode] = self._totals[episode] + weights[t] * parts

    def summarise(self, table: Estimates) -> None:
        periods, names = self._design.periods, list(self._groups)
        for episode, parts in self._totals.items():
            move = parts[:, 0].sum()
            sums = np.array([parts[rows].sum(axis=0) for rows in self._groups.values()])
            largest = np.bincount((np.sign(move) * sums).argmax(axis=0), minlength=len(sums))
            length = periods.index(episode.end) - periods.index(episode.start)
            own = {"variable": FX, "period": episode.start}
            table.add("episode_move", move, **own, horizon=length)
            bands = sums.mean(axis=1), *summary(sums, self._spec)[1:]
            table.add("episode", *bands, **own, horizon=length, shock=names)
            table.add(
                "episode_largest", largest / largest.sum(), **own, horizon=length, shock=names
            )
