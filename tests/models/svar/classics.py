"""Two tightly identified models from the literature, for tests and benchmarks."""

from pathlib import Path

import pandas as pd

from erpt.models.svar.spec import SvarSpec

UHLIG_FILE, OIL_FILE = "uhlig_1965_2007.csv", "kilian_oil_1971_2015.csv"

# Uhlig (2005), and the restrictions on October 1979 of Antolin-Diaz and Rubio-Ramirez (2018).
UHLIG = SvarSpec.model_validate(
    {
        "shocks": ["monetary"],
        "lags": 12,
        "constant": False,
        "differenced": [],
        "horizon": 24,
        "restrictions": {
            "half_a_year": {
                "horizons": "0-5",
                "table": {
                    "deflator": "-",
                    "commodities": "-",
                    "nonborrowed": "-",
                    "fed_funds": "+",
                },
            }
        },
        "narrative": [
            {"shock": "monetary", "period": "1979-10", "sign": "+"},
            {
                "shock": "monetary",
                "period": "1979-10",
                "variable": "fed_funds",
                "contribution": "overwhelming",
            },
        ],
    }
)

# Kilian and Murphy (2012).
OIL = SvarSpec.model_validate(
    {
        "shocks": ["supply", "demand", "oil_demand"],
        "lags": 24,
        "differenced": ["production"],
        "horizon": 24,
        "restrictions": {
            "impact": {"table": {"production": "- + +", "activity": "- + -", "price": "+ + +"}}
        },
        "bounds": [
            {"shock": shock, "variable": "production", "over": "price", "below": 0.0258}
            for shock in ("demand", "oil_demand")
        ],
    }
)


def read_uhlig(path: Path) -> pd.DataFrame:
    sample = pd.read_csv(path, index_col="period")
    return sample * [100, 100, 100, 100, 100, 1]


def read_oil(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, index_col="period").set_axis(
        ["production", "activity", "price"], axis=1
    )
