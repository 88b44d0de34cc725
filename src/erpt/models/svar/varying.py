"""Pass-through as the mix of shocks behind the exchange rate changes."""

import numpy as np

from erpt.core.arrays import Floats
from erpt.models.result import Estimates
from erpt.models.svar.passthrough import Passthrough, corrected, mark, reversed_share, summary
from erpt.models.svar.sampler import Posterior
from erpt.models.svar.shocks import Residuals
from erpt.models.svar.spec import SvarSpec


class Varying:
    """Averages of the shocks' ratios at `varying_horizon`, one observation at a time.

    `passthrough_varying` weights `passthrough` by the absolute parts of the exchange rate's
    decomposition (Comunale and Kunovac, 2017, appendix A.3), and keeps the poles of its ratios.
    `passthrough_impact_varying` weights `passthrough_impact` by the absolute parts of the period's
    surprise in the exchange rate. Each weight then cancels its ratio's divisor.
    """

    def __init__(
        self, posterior: Posterior, draws: slice, passthrough: Passthrough, spec: SvarSpec
    ) -> None:
        self._posterior, self._spec, self._prices = posterior, spec, passthrough.prices
        self._horizon = spec.varying_horizon if self._prices else None
        self._bands: list[tuple[Floats, Floats]] = []
        if self._horizon is not None:
            self._residuals = Residuals(posterior, draws)
            self._reversals = reversed_share(passthrough.depreciation(self._horizon))
            self._ratios = passthrough.at(self._horizon)[..., draws]
            self._impact = np.nan_to_num(passthrough.depreciation(0)[..., draws])
            self._effects = np.sign(self._impact) * passthrough.responses(self._horizon)[..., draws]

    def add(self, t: int, contributions: Floats) -> None:
        """Observation `t`, with the (s, D) parts of `fx`. A shock with no ratio has no weight."""
        if self._horizon is None:
            return
        sizes = np.where(np.isnan(self._ratios), 0.0, np.abs(contributions))
        papers = np.nansum(self._ratios * sizes, axis=1) / sizes.sum(axis=1)
        shocks = np.abs(self._residuals.at(t)[1])
        per_impact = (self._effects * shocks).sum(axis=1) / np.abs(self._impact * shocks).sum(
            axis=0
        )
        self._bands.append((summary(papers, self._spec), summary(per_impact, self._spec)))

    def summarise(self, table: Estimates) -> None:
        if self._horizon is None:
            return
        papers, per_impact = np.array(self._bands).transpose(1, 2, 0, 3)
        weighted = {"passthrough_varying": papers, "passthrough_impact_varying": per_impact}
        periods = self._posterior.design.usable_periods
        for quantity, bands in (weighted | corrected(weighted, self._spec)).items():
            table.add(
                quantity, *bands, period=periods, variable=self._prices, horizon=self._horizon
            )
        for shock, share in zip(self._posterior.shocks, self._reversals, strict=True):
            mark(table, "passthrough_varying", shock, {self._horizon: share}, self._spec)
