"""The methods, by the name of their model, in the order of the report."""

from erpt.report.methods import (
    cvar,
    panel_bvar,
    pricing_chain,
    regression,
    shock_dependent,
    svar,
    svarx,
    tvp_dfx,
    tvp_svar,
    tvp_univariate,
)

METHODS = {
    "regression": regression.METHOD,
    "svarx": svarx.METHOD,
    "tvp_svar": tvp_svar.METHOD,
    "tvp_dfx": tvp_dfx.METHOD,
    "tvp_univariate": tvp_univariate.METHOD,
    "pricing_chain": pricing_chain.METHOD,
    "shock_dependent": shock_dependent.METHOD,
    "cvar": cvar.METHOD,
    "panel_bvar": panel_bvar.METHOD,
    "svar": svar.METHOD,
}
