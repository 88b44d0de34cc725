"""One true pass-through, from levels, monthly changes and annual changes."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from erpt.models.panel_bvar.fit import fit
from erpt.models.panel_bvar.passthrough import look_like_levels
from erpt.notes import announcements
from erpt.workflow.local import prepare
from tests.models.panel_bvar.panels import changed, rows, simulate

AREAS, BOTH = ("CZ", "HU", "PL"), ["fx", "hicp"]
PATH = 0.4 * (1 - 0.9 ** np.arange(1, 61))


def levels():
    """Each month prices close a tenth of their gap to 0.4 times a random walk, which is fx."""
    rng, columns = np.random.default_rng(0), {}
    for area in AREAS:
        fx, price = rng.normal(0, 2, 600).cumsum(), rng.normal(0, 0.005, 600)
        for t in range(1, 600):
            price[t] += 0.9 * price[t - 1] + 0.04 * fx[t]
        columns |= {f"{area}.fx": fx, f"{area}.hicp": price}
    return pd.DataFrame(columns, pd.period_range("1970-01", periods=600, freq="M"))


@pytest.mark.parametrize("differenced", [[], None], ids=["stated", "guessed"])
def test_levels_are_not_cumulated(differenced):
    result = fit(levels(), changed(differenced=differenced), 0)
    assert rows(result, "passthrough_long").estimate.item() == pytest.approx(0.4, abs=0.03)
    assert_allclose(rows(result, "passthrough").estimate[:13], PATH[:13], atol=0.015)
    assert_allclose(rows(result, "passthrough_impact").estimate[:13], PATH[:13], atol=0.03)
    assert any("taken for levels" in note for note in result.notes) == (differenced is None)


@pytest.mark.parametrize(("per_year", "years"), [(12, 6), (12, 14), (4, 15)])
def test_levels_are_told_from_changes_in_short_samples_too(per_year, years):
    steps = np.random.default_rng(1).normal(size=(40, per_year * years + 1, 4))
    walks = [pd.DataFrame((own[1:] + 0.3 * own[:-1]).cumsum(axis=0)) for own in steps]
    shares = [
        np.mean([look_like_levels(w.diff(lag) if lag else w, per_year) for w in walks])
        for lag in (0, 1, per_year)
    ]
    assert_allclose(shares, [1, 0, 0], atol=0.051)


@pytest.mark.parametrize("transform", ["log", "log_diff", "log_annual"])
def test_the_workflow_knows_the_form(transform, tmp_path):
    tidy = np.exp(levels() / 100).rename_axis("period").reset_index().melt("period")
    tidy[["geo", "series"]] = tidy.pop("variable").str.split(".", expand=True)
    tidy.replace({"series": {"fx": "fx_eur"}}).to_csv(tmp_path / "data.csv", index=False)
    variables = {
        name: {"series": series, "transform": transform}
        for name, series in {"fx": "fx_eur", "hicp": "hicp"}.items()
    }
    own = {"units": ["ALL"], "prices": ["hicp"], "lags": 1, "draws": 400}
    own["sample"] = {"frequency": "M", "areas": list(AREAS), "variables": variables}
    with announcements():  # these made-up series do not look like the zloty
        job = prepare("panel_bvar/own/ALL", data=str(tmp_path), specs={"panel_bvar": {"own": own}})
    result = job.fit()
    assert rows(result, "passthrough_long").estimate.item() == pytest.approx(0.4, abs=0.04)
    if transform != "log_annual":  # a VAR of one lag only approximates annual changes
        assert rows(result, "passthrough_impact").estimate.iloc[12] == pytest.approx(
            PATH[12], abs=0.04
        )


def test_annual_changes_are_chained_to_a_level_and_unstated_ones_keep_their_ratio():
    sample, _ = simulate([200, 200])
    annual = fit(sample, changed(differenced=None, annual=BOTH, draws=2000), 0)
    unstated = fit(sample, changed(differenced=None, draws=2000), 0)
    change = rows(annual, "irf").estimate / rows(annual, "irf", variable="fx").estimate.iloc[0]
    chained = change.to_numpy().reshape(5, 12).cumsum(axis=0).ravel()
    assert_allclose(rows(annual, "passthrough_impact").estimate, chained, atol=0.005)
    assert_allclose(*(rows(result, "passthrough").estimate for result in (annual, unstated)))
    assert rows(unstated, "passthrough_impact").empty
    assert "taken for changes" in unstated.notes[0]


def test_a_depreciation_that_dies_out_leaves_the_ratio_not_identified():
    result = fit(simulate([500, 500])[0], changed(differenced=[]), 0)
    path = rows(result, "passthrough")
    assert np.isfinite(path.upper[:3]).all()
    assert np.isinf(path[["lower", "upper"]][6:]).all(axis=None)
    assert rows(result, "passthrough_long").upper.item() == np.inf
    assert np.isfinite(rows(result, "passthrough_impact").upper).all()
    assert any("ALL is not identified" in note for note in result.notes)
