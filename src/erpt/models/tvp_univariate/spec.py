"""Settings of the univariate regressions."""

from erpt.models.tvp_dfx.spec import DriftSpec


class TvpUnivariateSpec(DriftSpec):
    """One regression for each country, with a drifting effect of an exogenous shock."""
