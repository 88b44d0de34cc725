"""Turns draws of each country's sensitivity into the rows of the estimates table."""

import numpy as np
from numpy.typing import NDArray

from erpt.core.arrays import Bools, Ints
from erpt.core.bands import bands
from erpt.core.diagnostics import diagnose
from erpt.models.result import Estimates, Fit, Shock
from erpt.models.tvp_dfx.chains import Draws, Schedule
from erpt.models.tvp_dfx.panel import Panel
from erpt.models.tvp_dfx.spec import DriftSpec
from erpt.periods import period_texts

# A ratio is reported only if its denominator has the wrong sign in at most this share of draws.
DOUBT = 0.05
CUMULATED_YEARS = 3
MONITORED_COUNTRIES, MONITORED_DATES = 9, 6
STORED_DRAWS = 200
NOT_EFFECTS = ("factor", "loading", "persistence")


class Summary:
    """Collects a job's estimates. Every quantity is formed draw by draw, with the draws first."""

    def __init__(self, panel: Panel, shock: Shock, spec: DriftSpec, schedule: Schedule) -> None:
        self._panel, self._spec = panel, spec
        self._periods = np.array(period_texts(panel.index))
        self._per_year = 4 if panel.index.freqstr.startswith("Q") else 12
        late = np.asarray(panel.index.year >= spec.split_year)
        recent = np.arange(len(late)) >= len(late) - spec.recent_years * self._per_year
        self._windows = {"mean": late | ~late, "before": ~late, "since": late, "recent": recent}
        self._estimates = Estimates(variable=spec.variable, shock=shock.name)
        self._notes = _caveats(panel, shock, spec)
        self._no_long_run: list[str] = []
        self._shock_of_draw = schedule.shock_of_draw
        self._depreciation = None
        if _clear_of_zero(shock):
            self._depreciation = -panel.appreciation[self._shock_of_draw].astype(np.float32)
        every = -(-len(panel.countries) // MONITORED_COUNTRIES)
        self._monitored_geos = panel.countries[::every]
        self._monitored: list[NDArray[np.floating]] = []

    def windows(self, country: int) -> dict[str, Bools]:
        """The country's observed periods in each averaging window that holds a year of them."""
        observed = {name: w & self._panel.observed[:, country] for name, w in self._windows.items()}
        return {name: w for name, w in observed.items() if w.sum() >= self._per_year}

    def add_path(self, quantity: str, draws: Draws, country: int | None = None) -> None:
        """(draws, T) values, reported where the country (or any, for None) is observed."""
        observed = self._panel.observed
        shown = np.flatnonzero(observed.any(axis=1) if country is None else observed[:, country])
        geo = None if country is None else self._panel.countries[country]
        periods = self._periods[shown].tolist()
        self._estimates.add(quantity, *bands(draws)[:, shown], geo=geo, period=periods)
        dates = shown[np.linspace(0, len(shown) - 1, MONITORED_DATES).astype(int)]
        if geo is None:
            self._monitored.append(draws[:, dates])
        elif geo in self._monitored_geos:
            # One date for each, taken in turn, covers the sample with few quantities.
            self._monitored.append(draws[:, [dates[self._monitored_geos.index(geo) % len(dates)]]])

    def add_number(
        self, quantity: str, draws: NDArray[np.floating], country: int, period: str | None = None
    ) -> None:
        geo = self._panel.countries[country]
        self._estimates.add(quantity, *bands(draws), geo=geo, period=period)

    def add_country(self, country: int, effect: Draws, persistence: Draws) -> None:
        """The shock's (draws, T) `effect` on standardised inflation, and all that follows."""
        sensitivity = effect * np.float32(self._panel.spread[country] / self._panel.shock_size)
        paths = {"sensitivity": sensitivity}
        if self._depreciation is not None:
            paths["passthrough"] = sensitivity / self._depreciation[:, None]
        windows = self.windows(country)
        for quantity, path in paths.items():
            self.add_path(quantity, path, country)
            for name, window in windows.items():
                mean = path[:, window].mean(axis=1)
                self.add_number(f"{quantity}_{name}", mean, country, self.date(name, window))
        if self._spec.differenced and "passthrough" in paths and "recent" in windows:
            self._add_cumulated(country, paths["passthrough"], persistence, windows["recent"])

    def date(self, name: str, window: Bools) -> str:
        """What stands for a window in the `period` column: its start, but the end of `before`."""
        return str(self._periods[window][-1 if name == "before" else 0])

    def fit(self, draws: dict[str, Draws]) -> Fit:
        """The result, which keeps a thinned copy of `draws`."""
        monitored = np.hstack(self._monitored)
        every = -(-len(monitored) // STORED_DRAWS)
        estimates = self._estimates.frame()
        estimates.loc[estimates["quantity"].isin(NOT_EFFECTS), "shock"] = None
        stored: dict[str, Draws | Ints] = {**draws, "shock_draw": self._shock_of_draw}
        notes = self._notes
        if self._no_long_run:
            notes = [
                *notes,
                f"No long-run pass-through for {', '.join(self._no_long_run)}: recent inflation is "
                f"so persistent that the effect does not die out in over {DOUBT:.0%} of the draws.",
            ]
        return Fit(
            estimates=estimates,
            draws={name: values[::every].copy() for name, values in stored.items()},
            diagnostics=diagnose(monitored.reshape(self._spec.chains, -1, monitored.shape[1])),
            notes=tuple(notes),
        )

    def _add_cumulated(
        self, country: int, impact: Draws, persistence: Draws, recent: Bools
    ) -> None:
        """The price level's response, with both coefficients held at their recent means."""
        geo, period = self._panel.countries[country], self.date("recent", recent)
        first = impact[:, recent].mean(axis=1, dtype=float)
        root = persistence[:, recent].mean(axis=1, dtype=float)
        horizons = range(CUMULATED_YEARS * self._per_year + 1)
        level = first[:, None] * np.vander(root, len(horizons), increasing=True).cumsum(axis=1)
        self._estimates.add(
            "passthrough_cumulated", *bands(level), horizon=horizons, geo=geo, period=period
        )
        stable = np.abs(root) < 1
        if stable.mean() < 1 - DOUBT:
            self._no_long_run.append(geo)
            return
        limit = np.divide(first, 1 - root, out=np.copysign(np.inf, first), where=stable)
        self.add_number("passthrough_long_run", limit, country, period)


def _clear_of_zero(shock: Shock) -> bool:
    """Whether the shock surely moves the exchange rate one way, so that one can divide by that."""
    return bool(np.mean(shock.appreciation * shock.median_appreciation <= 0) <= DOUBT)


def _caveats(panel: Panel, shock: Shock, spec: DriftSpec) -> list[str]:
    notes = []
    if not _clear_of_zero(shock):
        notes.append(
            "No pass-through: the shock's impact on the exchange rate may be zero (an appreciation "
            f"in {np.mean(shock.appreciation > 0):.0%} of its draws, a depreciation in "
            f"{np.mean(shock.appreciation < 0):.0%}), so a ratio to it has no meaning. "
            "Read `sensitivity`, the effect of a shock of one."
        )
    if spec.shock_draws is None and len(shock.draws) > 1:
        notes.append(
            "The shock is the median of its draws, which varies only "
            f"{np.nanstd(panel.shocks[0]):.2f} times as much as they do. This tends to overstate "
            "the effect, and the bands leave out the uncertainty about the shock."
        )
    if spec.has_robust_noise:
        notes.append(
            "Unlike in the paper, each country's own noise has a weak prior, and can be larger in "
            "some periods (`robust_noise`)."
        )
    if not spec.differenced:
        notes.append("No cumulated pass-through: the data are not changes over one period.")
    if missing := int((np.isnan(panel.shocks[0]) & panel.observed.any(axis=1)).sum()):
        notes.append(
            f"Inflation is observed but the shock is not in {missing} of the periods. "
            "They say nothing about its effect, which is interpolated there."
        )
    return notes
