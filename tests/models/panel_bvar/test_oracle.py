"""Real data that statsmodels ships, and its least-squares VAR as the peer."""

import numpy as np
import pandas as pd
from statsmodels.datasets import macrodata
from statsmodels.tsa.api import VAR

from erpt.models.panel_bvar.fit import fit
from tests.models.panel_bvar.panels import changed, rows


def test_two_copies_of_one_economy_give_its_least_squares_responses():
    """They pool fully, and flat priors centre on least squares. Investment plays the part of fx."""
    names = {"realgdp": "output", "realinv": "fx", "realcons": "hicp"}
    growth = 100 * np.log(macrodata.load_pandas().data[list(names)]).diff().dropna()
    growth = growth.rename(columns=names).set_axis(pd.period_range("1959Q2", periods=202, freq="Q"))
    sample = pd.concat([growth.add_prefix(f"{area}.") for area in "AB"], axis=1)
    result = fit(sample, changed(lags=2, differenced=list(growth), draws=3000), 0)
    var = VAR(growth.to_numpy()).fit(2)
    peer, shares = var.orth_ma_rep(19), var.fevd(4).decomp[:, 3]
    for column, shock in enumerate(["output", "exchange_rate", "hicp"]):
        for row, variable in enumerate(growth):
            found = rows(result, "irf_by_shock", "ALL", variable, shock).estimate
            np.testing.assert_allclose(
                found, peer[:, row, column], atol=0.02 * growth[variable].std()
            )
            share = rows(result, "fevd", "ALL", variable, shock).query("horizon == 3").estimate
            np.testing.assert_allclose(share, shares[row, column], atol=0.015)
    cumulated = peer[:, :, 1].cumsum(axis=0)
    found = rows(result, "passthrough").estimate
    np.testing.assert_allclose(found, cumulated[:, 2] / cumulated[:, 1], rtol=0.04)
