"""Each area's answer and outlook, as rows of the estimates and as tables of their own."""

import numpy as np
import pandas as pd

from erpt.core.arrays import Bools
from erpt.models.regression.data import Panel
from erpt.models.regression.euro import Slope
from erpt.models.regression.paths import Response, outlook
from erpt.models.regression.rows import ANSWER_LEVEL, band
from erpt.models.regression.spec import RegressionSpec
from erpt.models.result import Estimates
from erpt.periods import period_text

MONTHS = (3, 6, 12, 24)
BANDED = ["estimate", "lower", "upper"]
ANSWER_COLUMNS = ["geo", "variable", "months", *BANDED, "exchange_rate", "start", "end"]
OUTLOOK_COLUMNS = ["geo", "variable", "period", "kind", *BANDED]


class Answers:
    def __init__(self, found: Estimates, panel: Panel, spec: RegressionSpec) -> None:
        self._found, self._panel, self._spec = found, panel, spec
        self._answer: list[tuple[object, ...]] = []
        self._outlook: list[tuple[object, ...]] = []

    def tables(self) -> dict[str, pd.DataFrame]:
        return {
            "answer": pd.DataFrame(self._answer, columns=ANSWER_COLUMNS),
            "outlook": pd.DataFrame(self._outlook, columns=OUTLOOK_COLUMNS),
        }

    def add_answer(
        self, geo: str, pooled: Response, own: Response, slope: Slope | None, observed: Bools
    ) -> None:
        panel, spec = self._panel, self._spec
        if slope:
            pooled, own = (path.times(slope.value, slope.sd) for path in (pooled, own))
            self._found.add("euro_slope", *band(slope.value, slope.sd), geo=geo)
        shown = range(spec.years * panel.per_year + 1)
        for quantity, path in {"passthrough_answer": pooled, "passthrough_answer_own": own}.items():
            self._found.add(quantity, *band(path.mean, path.sd)[:, shown], geo=geo, horizon=shown)
        rate = ("euro's " if slope or geo == "EA" else "own ") + spec.exchange_rate
        span = [period_text(panel.periods[row]) for row in np.flatnonzero(observed)[[0, -1]]]
        rows = band(pooled.mean, pooled.sd, ANSWER_LEVEL)
        for months in (*MONTHS, *range(36, 12 * spec.years + 1, 12)):
            values = rows[:, months * panel.per_year // 12]
            self._answer.append((geo, panel.price_name, months, *values, rate, *span))

    def add_outlook(self, geo: str, pooled: Response, slope: Slope | None) -> None:
        panel = self._panel
        moves, scenario = panel.fx[panel.areas.index(geo)], self._spec.scenario.get(geo, ())
        view = outlook(pooled, moves, panel.per_year, slope.value if slope else 1.0, scenario)
        last = panel.periods[view.last]
        past = [period_text(last - ago) for ago in reversed(range(len(view.past.mean)))]
        coming = [period_text(last + step + 1) for step in range(len(view.held.mean))]
        for kind, path, periods in [
            ("past", view.past, past),
            ("held", view.held, coming),
            ("scenario", view.scenario, coming),
        ]:
            if path:
                self._found.add(
                    f"outlook_{kind}", *band(path.mean, path.sd), geo=geo, period=periods
                )
                rows = zip(periods, band(path.mean, path.sd, ANSWER_LEVEL).T, strict=True)
                self._outlook += [(geo, panel.price_name, when, kind, *row) for when, row in rows]
        further = band(view.per_one.mean, view.per_one.sd)
        self._found.add("outlook_per_one", *further, geo=geo, period=coming)
        covariance = (view.held.factor * view.per_one.factor).sum(axis=0)
        self._found.add("outlook_covariance", covariance, geo=geo, period=coming)
