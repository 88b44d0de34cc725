"""Puts a data folder's numbers on the server under the providers' keys and in their units.

The keys are written out here a second time, so that the catalogue is not tested against itself.
"""

from functools import cache

import pandas as pd

from erpt.sources.demo import simulate
from tests.shared_data import shared
from tests.sources.live.asking import defaults

COLUMNS = ["series", "geo", "period", "value"]
UNPUBLISHED = "awm_|shadow_|fx_usd"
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
    "hicp_goods": ("prc_hicp_minr/M.I25.IGD_NNRG", "EA"),
    "hicp_services": ("prc_hicp_minr/M.I25.SERV", "EA"),
    "import_share": ("namq_10_gdp/Q.PC_GDP.SCA.P7", "EA21"),
    "export_share": ("namq_10_gdp/Q.PC_GDP.SCA.P6", "EA21"),
    "ppi_total": ("sts_inpp_m/M.PRC_PRR.B-E36.NSA.I21", "EA21"),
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
AT_THE_BIS = {
    "cpi": "WS_LONG_CPI/M.{}.628",
    "neer_broad": "WS_EER/M.N.B.{}",
    "reer_broad": "WS_EER/M.R.B.{}",
}
BIS_AREAS = {"EA": "XM", "EL": "GR", "UK": "GB"}
ELSEWHERE = {
    ("gdp", "US"): "naidq_10_gdp/Q.CLV_I10.SCA.B1GQ.US",
    ("oil", "WORLD"): "MCOILBRENTEU",
    ("short_rate", "EA"): "FM/M.U2.EUR.RT.MM.EURIBOR3MD_.HSTA",
}


@cache
def simulated():
    return _with_federal_funds(simulate(defaults().catalogue, seed=1)[COLUMNS])


def _with_federal_funds(numbers):
    """As the US's official rate too: Eurostat has one series for both."""
    federal_funds = numbers.query("series == 'overnight_rate' and geo == 'US'")
    others = numbers.query("series != 'official_rate' or geo != 'US'")
    return pd.concat([others, federal_funds.assign(series="official_rate")], ignore_index=True)


def folder(name):
    files = sorted(shared(name).glob("*.csv"))
    return _with_federal_funds(pd.concat(pd.read_csv(f, keep_default_na=False) for f in files))


def publish_all(server, observations):
    """Returns the rows that were published: all that a provider could have."""
    observations = observations[~observations["series"].str.match(UNPUBLISHED)]
    series = {
        name: rows.set_index("period")["value"]
        for name, rows in observations.groupby(["series", "geo"])
    }
    convertible = [
        name != "import_price" or period in series["fx_eur", geo]
        for name, geo, period in observations[COLUMNS[:3]].to_numpy()
    ]
    for (name, geo), values in series.items():
        for key, published in _as_published(name, geo, values, series).items():
            server.publish(key, published)
    return observations[convertible]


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
    if name in AT_THE_BIS:
        return {AT_THE_BIS[name].format(BIS_AREAS.get(geo, geo)): values}
    if name == "official_rate":  # for the US, it is the overnight rate
        return {"FM/D.U2.EUR.4F.KR.MRR_RT.LEV": _daily(values)} if geo == "EA" else {}
    if name == "export_deflator" and geo in ("UK", "US"):
        volume = pd.Series(range(500, 500 + len(values)), values.index)
        return {
            f"naidq_10_gdp/Q.CP_MNAC.SCA.P6.{geo}": values * volume / 100,
            f"naidq_10_gdp/Q.CLV_I10.SCA.P6.{geo}": volume,
        }
    if (name, geo) == ("overnight_rate", "EA"):
        return {
            "FM/M.U2.EUR.4F.MM.EONIA.HSTA": values.loc[:"2021-12"],
            "EST/B.EU000A2X2A25.WT": _daily(values.loc["2019-10":] - 0.085),
        }
    key, euro_area = AT_EUROSTAT[name]
    return {f"{key}.{euro_area if geo == 'EA' else geo}": values}


def _daily(months):
    days = pd.bdate_range(months.index[0], pd.Period(months.index[-1]).end_time)
    days = days.strftime("%Y-%m-%d")
    return dict(zip(days, months[days.str[:7]], strict=True))
