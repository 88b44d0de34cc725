from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest

from erpt.areas import EU
from erpt.config.catalogue import SeriesEntry
from erpt.periods import period_index
from erpt.sources.demo import PRICES, simulate
from erpt.sources.tidy import COLUMNS
from erpt.workflow.local import prepare
from tests.sources.files.reading import catalogue


@cache
def demo():
    return simulate(catalogue(), 1)


def logs(series, geo):
    rows = demo()[(demo()["series"] == series) & (demo()["geo"] == geo)]
    return pd.Series(100 * np.log(rows["value"].to_numpy()), period_index(rows["period"]))


def test_every_series_and_area_is_there_without_gaps_and_labelled():
    spans = demo().groupby(["series", "geo"])["period"]
    assert set(spans.groups) == {
        (s, geo) for s, entry in catalogue().items() for geo in entry.areas or ("EA", *EU, "US")
    }
    assert all((np.diff(period_index(periods).asi8) == 1).all() for _, periods in spans)
    assert set(spans.max()) == {"2026-06", "2026-Q2"}
    assert spans.min()["hicp_core"].nunique() > 2
    assert list(demo()) == list(COLUMNS)
    assert set(demo()["source"]) == {"simulated"}


def test_a_users_series_is_simulated_and_changes_no_other():
    own = {"wages": SeriesEntry(frequency="Q", kind="index", areas=("JP",))}
    oil = {"oil": catalogue()["oil"]}
    both = simulate(own | oil, 1)
    assert set(both["geo"]) == {"JP", "WORLD"}
    expected = demo()[demo()["series"] == "oil"]["value"].tolist()
    assert both[both["series"] == "oil"]["value"].tolist() == expected
    assert simulate(oil, 2)["value"].tolist() != expected


@pytest.mark.parametrize("series", ["import_price", "ppi", "hicp", "hicp_core", "hicp_energy"])
def test_a_plain_regression_finds_the_known_passthrough(series):
    """Polish less Czech inflation on a year of changes in zlotys per koruna, and month dummies."""
    inflation = (logs(series, "PL") - logs(series, "CZ")).diff()
    depreciation = (logs("fx_eur", "PL") - logs("fx_eur", "CZ")).diff()
    lags = {lag: depreciation.shift(lag) for lag in range(13)}
    table = pd.DataFrame({"inflation": inflation, **lags}).dropna()
    regressors = np.c_[table[list(lags)], np.eye(12)[table.index.month - 1]]
    effects = np.linalg.lstsq(regressors, table["inflation"])[0][:13]
    rule = PRICES[series]
    truth = rule.passthrough * (1 - (1 - rule.speed) ** np.arange(1, 14))
    # A cumulated effect has a standard error of about a twentieth of the price's own noise.
    np.testing.assert_allclose(effects.cumsum(), truth, atol=0.2 * rule.noise)


@pytest.mark.parametrize(("series", "seasonal"), [("hicp", True), ("industrial_production", False)])
def test_only_unadjusted_series_have_seasons(series, seasonal):
    changes = logs(series, "DE")[:"2019-12"].diff().dropna()
    explained = changes.groupby(changes.index.month).transform("mean").var() / changes.var()
    assert (explained > 0.5) if seasonal else (explained < 0.1)


def test_the_pandemic_dwarfs_other_moves_and_ends_inside_the_excluded_window():
    growth = logs("gdp", "EA").diff()
    usual = growth[:"2019Q4"].std()
    assert growth["2020Q2"] < -15 * usual
    assert growth["2021Q4":].abs().max() < 5 * usual


def test_the_cointegrated_var_finds_the_known_passthrough_and_not_from_noise():
    job = prepare("cvar/country/EA", data="demo", effort=0.1)

    def finds(sample):
        found = replace(job, sample=sample).fit().estimates.query("quantity == 'passthrough'")
        near = np.isclose(found["estimate"], PRICES["hicp_core"].passthrough, rtol=0.4)
        return (near & (found["lower"] > 0)).any()

    assert finds(job.sample)
    moves = np.random.default_rng(0).normal(0, job.sample["fx"].diff().std(), (4, len(job.sample)))
    assert not any(finds(job.sample.assign(fx=walk)) for walk in moves.cumsum(axis=1))
