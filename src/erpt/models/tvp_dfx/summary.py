"""Turns draws of each country's sensitivity into the rows of the estimates table."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from erpt.core.arrays import Bools, Floats, Ints
from erpt.core.bands import USUAL_LEVEL, bands
from erpt.core.diagnostics import diagnose
from erpt.core.ratios import not_identified, opened, share_near_zero
from erpt.models.frame import periods_a_year
from erpt.models.result import Estimates, Fit, Shock
from erpt.models.tvp_dfx.chains import Draws, Schedule, plan_placebos
from erpt.models.tvp_dfx.least_squares import least_squares
from erpt.models.tvp_dfx.panel import Panel
from erpt.models.tvp_dfx.spec import DriftSpec
from erpt.periods import period_texts

# A ratio is reported only if its denominator has the wrong sign in at most this share of draws.
DOUBT = 0.05
CUMULATED_YEARS = 3
MONITORED_COUNTRIES, MONITORED_DATES = 9, 6
STORED_DRAWS = 200
NOT_EFFECTS = ("factor", "loading", "persistence", "confidence_level")

Effects = Callable[[dict[str, Draws], int], tuple[Draws, Draws]]
"""From a sampler's draws, a country's (draws, T) effect of the shock and persistence."""


class Summary:
    """Collects a job's estimates. Every quantity is formed draw by draw, with the draws first."""

    def __init__(self, panel: Panel, shock: Shock, spec: DriftSpec, schedule: Schedule) -> None:
        self._panel, self._spec = panel, spec
        self._periods = np.array(period_texts(panel.index))
        self._per_year = periods_a_year(panel.index)
        late = np.asarray(panel.index.year >= spec.split_year)
        recent = np.arange(len(late)) >= len(late) - spec.recent_years * self._per_year
        self._windows = {"mean": late | ~late, "before": ~late, "since": late, "recent": recent}
        self._estimates = Estimates(variable=spec.variable, shock=shock.name)
        self._notes = [*_caveats(panel, shock, spec), *panel.notes]
        self._no_long_run: list[str] = []
        self._shock_of_draw = schedule.shock_of_draw
        self._depreciation = None
        if _clear_of_zero(shock):
            self._depreciation = -panel.appreciation[self._shock_of_draw].astype(np.float32)
        self._weak_impact = _may_be_near_zero(shock.appreciation, spec)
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
        self._estimates.add(
            quantity, *self._bands(quantity, draws)[:, shown], geo=geo, period=periods
        )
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
        self._estimates.add(quantity, *self._bands(quantity, draws), geo=geo, period=period)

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
        if "before" in windows and "since" in windows:
            before, since = (sensitivity[:, windows[w]].mean(axis=1) for w in ("before", "since"))
            period = self.date("since", windows["since"])
            self.add_number("sensitivity_change", since - before, country, period)
        if self._cumulates(country):
            first, root = self._recent(country, paths["passthrough"], persistence)
            self._add_cumulated("passthrough_cumulated", country, first, root, self._weak_impact)
            self._add_long_run(country, first, root)
        self._add_least_squares(country)

    def add_placebo(
        self, draw: Callable[[Panel, Schedule], dict[str, Draws]], effects: Effects
    ) -> None:
        """`passthrough_cumulated` again, from what `draw` gives on the placebos' shocks."""
        panel, countries = self._panel.placebo, range(len(self._panel.countries))
        if panel is None or not any(map(self._cumulates, countries)):
            return
        schedule = plan_placebos(self._spec, len(panel.shocks))
        draws, depreciation = draw(panel, schedule), -panel.appreciation[schedule.shock_of_draw]
        weak = _may_be_near_zero(panel.appreciation, self._spec)
        for country in filter(self._cumulates, countries):
            effect, root = self._recent(country, *effects(draws, country))
            first = effect * panel.spread[country] / panel.shock_size / depreciation
            self._add_cumulated("passthrough_cumulated_placebo", country, first, root, weak)

    def date(self, name: str, window: Bools) -> str:
        """What stands for a window in the `period` column: its start, but the end of `before`."""
        return str(self._periods[window][-1 if name == "before" else 0])

    def fit(self, draws: dict[str, Draws]) -> Fit:
        """The result, which keeps a thinned copy of `draws`."""
        monitored = np.hstack(self._monitored)
        every = -(-len(monitored) // STORED_DRAWS)
        if self._spec.confidence != USUAL_LEVEL:
            self._estimates.add("confidence_level", self._spec.confidence)
        estimates = self._estimates.frame()
        estimates.loc[estimates["quantity"].isin(NOT_EFFECTS), "shock"] = None
        stored: dict[str, Draws | Ints] = {**draws, "shock_draw": self._shock_of_draw}
        notes = self._notes
        if self._no_long_run:
            notes = [
                *notes,
                f"No long-run pass-through for {', '.join(self._no_long_run)}: recent inflation is "
                "so persistent that the effect may not die out.",
            ]
        return Fit(
            estimates=estimates,
            draws={name: values[::every].copy() for name, values in stored.items()},
            diagnostics=diagnose(monitored.reshape(self._spec.chains, -1, monitored.shape[1])),
            notes=tuple(notes),
        )

    def _bands(self, quantity: str, draws: NDArray[np.floating]) -> Floats:
        weak = self._weak_impact & quantity.startswith("passthrough")
        return opened(bands(draws, level=self._spec.confidence), weak)

    def _cumulates(self, country: int) -> bool:
        has_ratio = self._depreciation is not None
        return self._spec.differenced and has_ratio and "recent" in self.windows(country)

    def _recent(self, country: int, *paths: Draws) -> list[Floats]:
        recent = self.windows(country)["recent"]
        return [path[:, recent].mean(axis=1, dtype=float) for path in paths]

    def _add_recent(self, quantity: str, country: int, summary: Floats, **labels: range) -> None:
        period = self.date("recent", self.windows(country)["recent"])
        geo = self._panel.countries[country]
        self._estimates.add(quantity, *summary, **labels, geo=geo, period=period)

    def _add_cumulated(
        self, quantity: str, country: int, first: Floats, root: Floats, weak: Bools
    ) -> None:
        """The price level's response, with the impact and the persistence held at recent means."""
        horizons = range(CUMULATED_YEARS * self._per_year + 1)
        level = first[:, None] * np.vander(root, len(horizons), increasing=True).cumsum(axis=1)
        summary = opened(bands(level, level=self._spec.confidence), weak)
        self._add_recent(quantity, country, summary, horizon=horizons)

    def _add_long_run(self, country: int, first: Floats, root: Floats) -> None:
        """Its limit, which divides by one less the persistence."""
        explosive = np.mean(np.abs(root) >= 1) > DOUBT
        weak = _may_be_near_zero(1 - root, self._spec)
        if explosive or weak:
            self._no_long_run.append(self._panel.countries[country])
        if not explosive:
            limit = self._bands("passthrough_long_run", first / np.maximum(1 - root, 1e-12))
            self._add_recent("passthrough_long_run", country, opened(limit, weak))

    def _add_least_squares(self, country: int) -> None:
        panel, windows = self._panel, self.windows(country)
        inflation = panel.inflation[:, country] * panel.spread[country] / panel.shock_size
        found = {
            name: (slopes, self.date(name, windows[name]))
            for name in ("mean", "before", "since")
            if (slopes := least_squares(inflation, panel.shocks, self._windows[name]))
        }
        if "before" in found and "since" in found:
            (before, _), (since, period) = found["before"], found["since"]
            found["change"] = since.less(before), period
        for name, (slopes, period) in found.items():
            band, geo = slopes.pooled(self._spec.confidence), panel.countries[country]
            self._estimates.add(f"least_squares_{name}", *band, geo=geo, period=period)


def _may_be_near_zero(divisors: Floats, spec: DriftSpec) -> Bools:
    return not_identified(share_near_zero(divisors), spec.confidence)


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
    elif _may_be_near_zero(shock.appreciation, spec):
        notes.append(
            "Pass-through is not identified, and its bands are infinite: the shock's impact on the "
            f"exchange rate is near zero in {share_near_zero(shock.appreciation):.0%} of draws. "
            "Read `sensitivity`, the effect of a shock of one."
        )
    if spec.has_placebo and not shock.placebos:
        notes.append("No placebo: the shock has none. An SVAR gives them if it sets `placebos`.")
    if spec.trend_years:
        notes.append(
            "Unlike in the paper, each country's inflation is taken less its trend: cycles of "
            f"over {spec.trend_years:g} years (`trend_years`)."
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
