"""A simulated economy with a known pass-through, for `data: demo`. See docs/demo.md.

Everything is monthly, in logs times 100 or in percent, as arrays of shape (months,).
"""

import zlib
from dataclasses import dataclass

import numpy as np
import pandas as pd

from erpt.areas import EU, EURO_SINCE, currency_area
from erpt.config.catalogue import Catalogue, SeriesEntry
from erpt.core.arrays import Floats
from erpt.periods import period_texts
from erpt.sources.tidy import tidy

MONTHS = pd.period_range("1987-01", "2026-06", freq="M")
PERIODS = {"M": period_texts(MONTHS), "Q": period_texts(MONTHS.asfreq("Q").unique())}
BASE_YEAR = 2015


@dataclass(frozen=True)
class Price:
    """How a price is set: it closes `speed` of the gap to its costs each month."""

    passthrough: float  # in the long run, percent per 1% effective depreciation
    speed: float
    oil: float = 0.0  # elasticity to the real price of oil
    pressure: float = 1.0  # loading on the euro area's cost pressure
    noise: float = 0.1
    season: float = 0.4


PRICES = {
    "import_deflator": Price(0.60, 0.6, oil=0.05, noise=0.3),
    "import_price": Price(0.60, 0.6, oil=0.05, noise=0.4),
    "ppi": Price(0.35, 0.5, oil=0.04, noise=0.2, season=0.2),
    "ppi_total": Price(0.35, 0.5, oil=0.04, noise=0.2, season=0.2),
    "hicp": Price(0.16, 0.4, oil=0.015),
    "hicp_goods": Price(0.25, 0.4, pressure=0.5, noise=0.15, season=0.8),
    "hicp_services": Price(0.05, 0.4, pressure=0.5),
    # Core prices stay close to their costs, or twenty years of data would not show cointegration.
    "hicp_core": Price(0.10, 0.4, pressure=0.1),
    "hicp_food": Price(0.20, 0.4, noise=0.25, season=0.7),
    "hicp_energy": Price(0.50, 0.4, oil=0.15, pressure=2.0, noise=0.4, season=0.3),
    "export_deflator": Price(0.10, 0.6, pressure=0.0, noise=0.2),
}

# Each shock's effect on impact, and the share of it that is left a month later.
RESPONSES = {
    "output": {
        "supply": (0.20, 1.0),
        "demand": (0.18, 0.96),
        "monetary": (-0.12, 0.96),
        "global_demand": (0.12, 0.96),
        "global_supply": (0.06, 1.0),
    },
    "us_output": {"global_demand": (0.35, 0.96), "global_supply": (0.08, 1.0)},
    "pressure": {
        "supply": (-0.10, 0.85),
        "demand": (0.11, 0.85),
        "monetary": (-0.03, 0.85),
        "global_demand": (0.04, 0.85),
    },
    "world_prices": {"global_demand": (0.10, 1.0), "global_supply": (-0.12, 1.0)},
    "euro": {
        "supply": (-0.30, 1.0),
        "demand": (0.40, 1.0),
        "monetary": (0.45, 1.0),
        "exchange_rate": (1.40, 1.0),
    },
    "rate_gap": {
        "supply": (-0.04, 0.99),
        "demand": (0.07, 0.99),
        "monetary": (0.11, 0.99),
        "exchange_rate": (-0.05, 0.99),
        "global_demand": (-0.05, 0.99),
    },
    "us_rate": {"global_demand": (0.12, 0.99)},
    "real_oil": {"oil": (6.0, 0.98), "global_demand": (1.5, 0.98)},
}

# Monthly standard deviation of an area's own currency moves, beside the euro's.
FLOATING, PEGGED, MEMBER, DOLLAR = 1.6, 0.05, 0.15, 0.3
# Share of the full fall, from March 2020 on; it is over by June 2021.
LOCKDOWN = (0.4, 1.0, 0.8, 0.5, 0.3, 0.25, 0.2, 0.2, 0.3, 0.25, 0.25, 0.25, 0.2, 0.1, 0.05)

AREA_WIDE_MODEL = {
    "awm_hex": "hicp_core",
    "awm_ywd": "world_prices",
    "awm_yer": "gdp",
}
DEFLATED_BY = {"reer": "hicp", "reer_broad": "cpi"}
FIRST_YEAR = {"hicp": 1996, "awm": 1987, "oil": 1987, "neer": 1994, "reer": 1994}
USUAL_FIRST_YEAR = 1995


class Economy:
    """The euro area, the countries that share its cycle, and the United States."""

    def __init__(self, seed: int) -> None:
        self.seed = seed
        self.common = {
            name: np.sum(
                [size * _decay(self.shock(shock), left) for shock, (size, left) in row.items()], 0
            )
            for name, row in RESPONSES.items()
        }

    def stream(self, *name: str) -> np.random.Generator:
        """Streams go by name, so that adding a series or an area changes no other."""
        return np.random.default_rng([self.seed, zlib.crc32("/".join(name).encode())])

    def shock(self, *name: str) -> Floats:
        return self.stream(*name).standard_normal(len(MONTHS))

    def currency(self, geo: str) -> Floats:
        """The effective value of the area's currency; a rise is an appreciation."""
        own = _decay(self.shock("currency", geo), 1.0)
        if geo in ("US", "WORLD"):
            return DOLLAR * own
        size = MEMBER if currency_area(geo) == "EA" else PEGGED if geo == "DK" else FLOATING
        euro: Floats = self.common["euro"]
        return euro if geo == "EA" else euro + size * own

    def world_prices(self) -> Floats:
        prices: Floats = _trend(2.0) + self.common["world_prices"]
        return prices

    def price(self, name: str, geo: str) -> Floats:
        rule = PRICES.get(name, PRICES["hicp"])
        costs = (
            self.world_prices() - rule.passthrough * self.currency(geo) + rule.oil * self.real_oil()
        )
        pressure = 0.0 if geo in ("US", "WORLD") else rule.pressure * self.common["pressure"]
        own = rule.noise * (0.3 if geo == "EA" else 1.0) * _decay(self.shock(name, geo), 0.5)
        return rule.speed * _decay(costs, 1 - rule.speed) + pressure + own

    def real_oil(self) -> Floats:
        oil: Floats = self.common["real_oil"] - 80 * _lockdown()
        return oil

    def output(self, geo: str) -> Floats:
        own = _decay(self.shock("output", geo), 1.0)
        if geo in ("US", "WORLD"):
            return np.asarray(
                _trend(2.3) + self.common["us_output"] + 0.05 * own - 11 * _lockdown()
            )
        cycle: Floats = self.common["output"] - 17 * _lockdown()
        if geo == "EA":
            return _trend(1.5) + cycle
        growth, loading = self.stream("growth", geo).uniform((1.0, 0.8), (3.0, 1.3))
        return np.asarray(_trend(growth) + loading * cycle + 0.15 * own)

    def rate(self, geo: str) -> Floats:
        us_rate: Floats = 3.0 + self.common["us_rate"]
        if geo in ("US", "WORLD"):
            return us_rate
        euro_rate: Floats = us_rate - 0.5 + self.common["rate_gap"]
        if currency_area(geo) == "EA":
            return euro_rate
        own = 0.12 * self.shock("rate", geo) - 0.03 * self.shock("currency", geo)
        return euro_rate + 1.0 + _decay(own, 0.99)

    def season(self, name: str, geo: str) -> Floats:
        pattern = self.stream("season", name, geo).standard_normal(12)
        size = PRICES.get(name, PRICES["hicp"]).season
        return np.resize(size * (pattern - pattern.mean()), len(MONTHS))

    def series(self, name: str, geo: str, entry: SeriesEntry) -> Floats:
        """A series as published. One that a user added behaves like others of its kind."""
        error = self.shock("error", name, geo)
        if name.endswith("_share"):
            return self.stream("openness", geo).uniform(25, 70) + 0.3 * _decay(error, 0.95)
        if entry.kind == "rate":
            return self.rate(geo) + 0.04 * _decay(error, 0.9)
        if name == "oil":
            return self.world_prices() + self.real_oil()
        if entry.rise:
            return self._exchange_rate(name, geo, entry) + 0.02 * error
        level = self._real_or_price(AREA_WIDE_MODEL.get(name, name), geo) + 0.01 * error
        return level if entry.adjusted else level + self.season(name, geo)

    def _exchange_rate(self, name: str, geo: str, entry: SeriesEntry) -> Floats:
        value = self.currency(geo)
        if name == "fx_eur":
            value = value - self.currency("EA")
        if name == "fx_usd":
            value = value - self.currency("US")
        if price := DEFLATED_BY.get(name):
            at_home = self.price(price, geo) + self.season(price, geo)
            value = value + at_home - self.world_prices() - 0.5 * self.season("hicp", "WORLD")
        return value if entry.rise == "appreciation" else -value

    def _real_or_price(self, name: str, geo: str) -> Floats:
        if name == "gdp":
            return self.output(geo)
        if name == "industrial_production":
            return 1.8 * self.output(geo) - _trend(1.5) + 0.7 * self.shock(name, geo)
        return self.world_prices() if name == "world_prices" else self.price(name, geo)


def simulate(catalogue: Catalogue, seed: int) -> pd.DataFrame:
    """Every series of the catalogue for each of its areas, in the shape of `erpt.sources.tidy`."""
    economy = Economy(seed)
    return tidy(
        _published(economy, name, geo, entry)
        for name, entry in catalogue.items()
        for geo in entry.areas or ("EA", *EU, "US")
    )


def _published(economy: Economy, name: str, geo: str, entry: SeriesEntry) -> pd.DataFrame:
    path = economy.series(name, geo, entry)
    if entry.kind == "index":
        path = np.exp(path / 100)
        path *= 100 / path[MONTHS.year == BASE_YEAR].mean()
    path = path[MONTHS.year >= _first_year(name, geo)]
    values = path.reshape(-1, 3).mean(axis=1) if entry.frequency == "Q" else path
    return pd.DataFrame(
        {
            "series": name,
            "geo": geo,
            "period": PERIODS[entry.frequency][-len(values) :],
            "value": values,
            "flag": "",
            "adjusted": entry.adjusted,
            "source": "simulated",
        }
    )


def _first_year(name: str, geo: str) -> int:
    """As in real data, the statistics of countries that adopted the euro late start late."""
    first = FIRST_YEAR.get(name.split("_")[0], USUAL_FIRST_YEAR)
    late = EURO_SINCE.get(geo, 0) > 2001
    return first + (zlib.crc32(f"{name}/{geo}".encode()) % 5 if late else 0)


def _decay(impulses: Floats, left: float) -> Floats:
    """x[t] = left * x[t - 1] + impulses[t]."""
    months = len(impulses)
    return np.asarray(np.convolve(impulses, left ** np.arange(months))[:months], dtype=np.float64)


def _trend(percent_a_year: float) -> Floats:
    return np.arange(len(MONTHS), dtype=np.float64) * percent_a_year / 12


def _lockdown() -> Floats:
    before = PERIODS["M"].index("2020-03")
    return np.pad(LOCKDOWN, (before, len(MONTHS) - before - len(LOCKDOWN)))
