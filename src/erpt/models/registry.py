"""The models, by name. They are imported on demand, so that a job loads only its own.

An engine is a folder with `spec.py`, which holds its specification type and imports no numba, and
`fit.py`, which holds `fit(sample, spec, seed)` and `warm_up()`, which compiles its kernels.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Engine:
    folder: str
    spec_class: str
    mb: float
    """Memory for 10,000 units of a specification's workload: docs/performance.md, rounded up."""
    seconds: float
    """Processor time for the same."""
    panel: bool = False
    """Its sample has several areas, so its unit is not one."""
    takes_shock: bool = False
    """`fit` has a fourth argument, a `Shock`."""
    threads: int = 1
    """The most threads that a job can use. Its result does not depend on them."""
    compiles: bool = True
    """It has kernels, and so a `warm_up`."""
    answers: bool = False
    """Its jobs give the `answer` and `outlook` tables, and run first."""

    @property
    def fit_module(self) -> str:
        return f"erpt.models.{self.folder}.fit"

    @property
    def spec_type(self) -> str:
        return f"erpt.models.{self.folder}.spec:{self.spec_class}"


SVAR = Engine("svar", "SvarSpec", mb=80, seconds=14)

MODELS = {
    "regression": Engine(
        "regression", "RegressionSpec", mb=50, seconds=3, panel=True, compiles=False, answers=True
    ),
    "svarx": SVAR,
    "tvp_svar": Engine("tvp_svar", "TvpSvarSpec", mb=50, seconds=22, threads=4),
    "tvp_dfx": Engine("tvp_dfx", "TvpDfxSpec", mb=5, seconds=1, panel=True, takes_shock=True),
    "tvp_univariate": Engine(
        "tvp_univariate", "TvpUnivariateSpec", mb=5, seconds=1, panel=True, takes_shock=True
    ),
    "pricing_chain": SVAR,
    "shock_dependent": SVAR,
    "cvar": Engine("cvar", "CvarSpec", mb=130, seconds=4),
    "panel_bvar": Engine("panel_bvar", "PanelBvarSpec", mb=180, seconds=4, panel=True),
    "svar": SVAR,
}
