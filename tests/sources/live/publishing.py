"""Puts a data folder's numbers on the server under the providers' keys and in their units.

The keys are written out here a second time, so that the catalogue is not tested against itself.
"""

import pandas as pd

CURRENCIES = {
    "CZ": "CZK",
    "DK": "DKK",
    "HU": "HUF",
    "PL": "PLN",
    "RO": "RON",
    "SE": "SEK",
    "US": "USD",
}
AT_EUROSTAT = {  # the key, and the dataset's code for the euro area
    "hicp": ("prc_hicp_minr/M.I25.TOTAL", "EA"),
    "hicp_core": ("prc_hicp_minr/M.I25.TOT_X_NRG_FOOD", "EA"),
    "hicp_food": ("prc_hicp_minr/M.I25.FOOD", "EA"),
    "hicp_energy": ("prc_hicp_minr/M.I25.NRG", "EA"),
    "gdp": ("namq_10_gdp/Q.CLV20_MEUR.SCA.B1GQ", "EA21"),
    "import_deflator": ("namq_10_gdp/Q.PD20_NAC.SCA.P7", "EA21"),
    "export_deflator": ("namq_10_gdp/Q.PD20_NAC.SCA.P6", "EA21"),
    "ppi": ("sts_inppd_m/M.PRC_PRR_DOM.B-E36.NSA.I21", "EA21"),
    "industrial_production": ("sts_inpr_m/M.PRD.B-D.SCA.I21", "EA21"),
    "neer": ("ert_eff_ic_m/M.NEER_IC42.I15", "EA21"),
    "reer": ("ert_eff_ic_m/M.REER_IC42_CPI.I15", "EA21"),
    "short_rate": ("irt_st_m/M.IRT_M3", "EA"),
    "overnight_rate": ("irt_st_m/M.IRT_DTD", "EA"),
}
ELSEWHERE = {
    ("gdp", "US"): "GDPC1",
    ("export_deflator", "US"): "A020RD3Q086SBEA",
    ("short_rate", "US"): "TB3MS",
    ("overnight_rate", "US"): "FEDFUNDS",
    ("oil", "WORLD"): "MCOILBRENTEU",
    ("short_rate", "EA"): "FM/M.U2.EUR.RT.MM.EURIBOR3MD_.HSTA",
}


def publish_all(server, observations):
    """Returns the rows that were published: all but the series that no provider has."""
    observations = observations[~observations["series"].str.match("awm_|shadow_")]
    series = {
        name: rows.set_index("period")["value"]
        for name, rows in observations.groupby(["series", "geo"])
    }
    for (name, geo), values in series.items():
        for key, published in _as_published(name, geo, values, series).items():
            server.publish(key, published)
    return observations


def _as_published(name, geo, values, series):
    if (name, geo) in ELSEWHERE:
        return {ELSEWHERE[name, geo]: values}
    if name == "fx_eur":
        return {
            f"EXR/M.{CURRENCIES[geo]}.EUR.SP00.A": values.loc["1999-01":],
            f"ert_bil_eur_m/M.AVG.NAC.{CURRENCIES[geo]}": values.loc[:"1998-12"],
        }
    if name == "import_price":
        in_euro = values / series["fx_eur", geo]
        return {f"ext_st_27_2020msbec/M.IMP.IVU.WORLD.TOTAL.{geo}": in_euro.dropna()}
    if (name, geo) == ("export_deflator", "UK"):
        volume = pd.Series(range(500, 500 + len(values)), values.index)
        return {"NXSAXDCGBQ": values * volume / 100, "NXRSAXDCGBQ": volume}
    if (name, geo) == ("overnight_rate", "EA"):
        last_day = pd.Period(values.index[-1]).end_time
        days = pd.bdate_range("2019-10-01", last_day).strftime("%Y-%m-%d")
        return {
            "FM/M.U2.EUR.4F.MM.EONIA.HSTA": values.loc[:"2021-12"],
            "EST/B.EU000A2X2A25.WT": {day: values[day[:7]] - 0.085 for day in days},
        }
    key, euro_area = AT_EUROSTAT[name]
    return {f"{key}.{euro_area if geo == 'EA' else geo}": values}
