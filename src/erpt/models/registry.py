"""The models, by name. They are imported on demand, so that a job loads only its own.

An engine is a folder with `spec.py`, which holds its specification type and imports no numba, and
`fit.py`, which holds `fit(sample, spec, seed)` and `warm_up()`, which compiles its kernels.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Engine:
    folder: str
    spec_class: str
    panel: bool = False
    """Its sample has several areas, so its unit is not one."""
    takes_shock: bool = False
    """`fit` has a fourth argument, a `Shock`."""

    @property
    def fit_module(self) -> str:
        return f"erpt.models.{self.folder}.fit"

    @property
    def spec_type(self) -> str:
        return f"erpt.models.{self.folder}.spec:{self.spec_class}"


SVAR = Engine("svar", "SvarSpec")

MODELS = {
    "svarx": SVAR,
    "tvp_svar": Engine("tvp_svar", "TvpSvarSpec"),
    "tvp_dfx": Engine("tvp_dfx", "TvpDfxSpec", panel=True, takes_shock=True),
    "tvp_univariate": Engine("tvp_univariate", "TvpUnivariateSpec", panel=True, takes_shock=True),
    "pricing_chain": SVAR,
    "shock_dependent": SVAR,
    "cvar": Engine("cvar", "CvarSpec"),
    "panel_bvar": Engine("panel_bvar", "PanelBvarSpec", panel=True),
    "svar": SVAR,
}
