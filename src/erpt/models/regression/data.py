"""The sample as arrays over A areas and T periods, and the regressors made from them."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from erpt.core.arrays import Bools, Floats
from erpt.errors import BadValue
from erpt.models.frame import as_periods, checked_frame, periods_a_year
from erpt.models.regression.spec import RegressionSpec

# Autocorrelations that levels reach and changes do not, even in a high inflation.
LEVELS = {"price": 0.98, "fx": 0.9}


@dataclass(frozen=True)
class Panel:
    """Changes in logs times 100; NaN where unknown."""

    areas: tuple[str, ...]
    periods: pd.PeriodIndex
    price_name: str
    price: Floats
    """(A, T), NaN also where the exchange rate or a control is unknown."""
    fx: Floats
    """(A, T), positive for a depreciation. It may be known where the price is not."""
    controls: Floats
    """(A, T, C): the controls at their lags, then the seasonal dummies or the constant."""
    lags: int
    price_lags: int

    @property
    def per_year(self) -> int:
        return periods_a_year(self.periods)

    @property
    def present(self) -> Bools:
        return ~np.isnan(self.price)

    def regressors(self) -> Floats:
        """(A, T, K): de[t] to de[t - lags], dp[t - 1] to dp[t - price_lags], the controls.

        A period without a price is no lag either, so nothing in an excluded window counts.
        """
        fx = np.where(self.present, self.fx, np.nan)
        columns = [shifted(fx, lag) for lag in range(self.lags + 1)]
        columns += [shifted(self.price, lag) for lag in range(1, self.price_lags + 1)]
        return np.concatenate([np.stack(columns, axis=-1), self.controls], axis=-1)

    def only(self, keep: Bools) -> Self:
        areas = tuple(area for area, kept in zip(self.areas, keep, strict=True) if kept)
        arrays = {name: getattr(self, name)[keep] for name in ("price", "fx", "controls")}
        return replace(self, areas=areas, **arrays)


def shifted(values: Floats, lag: int) -> Floats:
    """(A, T): the values `lag` periods earlier, or later if it is negative."""
    moved = np.roll(values, lag, axis=1)
    moved[:, slice(None, lag) if lag >= 0 else slice(lag, None)] = np.nan
    return moved


def used_columns(sample: pd.DataFrame, spec: RegressionSpec) -> tuple[pd.DataFrame, str]:
    """The checked columns that `spec` names, and the name of its price."""
    named = spec.price and isinstance(sample, pd.DataFrame)
    roles = ("fx", spec.price, *spec.controls)
    used = [c for c in sample.columns if str(c).rpartition(".")[2] in roles] if named else None
    frame = checked_frame(sample, used or None)
    names = dict.fromkeys(str(column).rpartition(".")[2] for column in sample.columns)
    return frame, spec.price_among(list(names))


def read_panel(frame: pd.DataFrame, price_name: str, spec: RegressionSpec) -> Panel:
    """`frame` has the columns `AREA.variable`, or just `variable` for one area or for all."""
    periods = as_periods(frame.index)
    if periods is None:
        raise BadValue("sample.index", type(frame.index).__name__, "months or quarters")
    priced = [name for name in frame.columns if name.rpartition(".")[2] == price_name]
    areas = tuple(name.rpartition(".")[0] or spec.geo for name in priced)

    def read(variable: str) -> Floats:
        columns = []
        for area in areas:
            name = f"{area}.{variable}" if f"{area}.{variable}" in frame else variable
            if name not in frame and variable not in spec.optional:
                raise BadValue("sample.columns", list(frame.columns), f"{area}.{variable} too")
            columns.append(frame[name].to_numpy() if name in frame else np.zeros(len(frame)))
        return np.array(columns)

    price, fx = read(price_name), read("fx") * (1 if spec.fx_rise == "depreciation" else -1)
    _require_changes(price_name, price, LEVELS["price"])
    _require_changes("fx", fx, LEVELS["fx"])
    given = {name: read(name) for name in spec.controls}
    present = ~np.isnan(price + fx + sum(given.values()))
    columns = [
        shifted(np.where(present, values, np.nan), lag)
        for name, values in given.items()
        for lag in spec.controls[name]
    ]
    per_year = periods_a_year(periods)
    seasons = per_year if spec.seasonals else 1
    columns += [np.broadcast_to(periods.asi8 % seasons == s, price.shape) for s in range(seasons)]
    return Panel(
        areas=areas,
        periods=periods,
        price_name=spec.variable or price_name,
        price=np.where(present, price, np.nan),
        fx=fx,
        controls=np.stack(columns, axis=-1).astype(float),
        lags=per_year if spec.lags is None else spec.lags,
        price_lags=spec.price_lags,
    )


def _require_changes(name: str, values: Floats, limit: float) -> None:
    pairs = [np.array([row[1:], row[:-1]])[:, ~np.isnan(row[1:] + row[:-1])] for row in values]
    varying = [pair for pair in pairs if pair.shape[1] > 2 and pair.std(axis=1).all()]
    if varying and (found := np.median([np.corrcoef(pair)[0, 1] for pair in varying])) > limit:
        allowed = "changes from one period to the next, such as 100 * np.log(levels).diff()"
        raise BadValue(f"sample.{name}", f"levels: an autocorrelation of {found:.3f}", allowed)
