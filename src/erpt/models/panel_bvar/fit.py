"""The hierarchical panel VAR of Nalban (2015): pass-through by country and on average."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from erpt.core.arrays import Floats, generators
from erpt.core.bands import USUAL_LEVEL, bands
from erpt.core.diagnostics import diagnose
from erpt.core.regression import companion_roots
from erpt.errors import Inconclusive, InputError, Skipped
from erpt.models.frame import as_periods, checked_frame, far_out_notes, periods_a_year
from erpt.models.panel_bvar.data import Panel, column_names, read_panel, statistics
from erpt.models.panel_bvar.halves import add_halves
from erpt.models.panel_bvar.passthrough import Passthrough, Reading, form_of
from erpt.models.panel_bvar.responses import Dynamics
from erpt.models.panel_bvar.sampler import sample_posterior
from erpt.models.panel_bvar.shocks import add_exogenous, add_shocks, draw_exogenous
from erpt.models.panel_bvar.spec import FX, PanelBvarSpec
from erpt.models.panel_bvar.state import Draws
from erpt.models.result import Estimates, Fit

DENSITY_POINTS = 101
# As many as the paper keeps. They are stored, and give the responses to the other shocks.
THINNED_DRAWS = 1000
# A root this large multiplies a response by 1.25 a year, and by three over the five years.
EXPLOSIVE_ANNUAL_ROOT = 1.25


def fit(sample: pd.DataFrame, spec: PanelBvarSpec, seed: int) -> Fit:
    """`sample` is monthly or quarterly, with columns `AREA.variable` in the Cholesky order."""
    sample = checked_frame(sample)
    areas, variables = column_names(sample, spec.exogenous)
    spec.check(variables, areas)
    panel = read_panel(sample, spec)
    reading, notes = read_as(sample, panel, spec)
    countries, geos = list(panel.countries.values()), [*panel.countries, spec.geo]
    draws, acceptance = sample_posterior(statistics(countries), spec, seed)
    notes = [*panel.notes, *_check_stability(draws, geos, reading.per_year), *notes]

    thinned = slice(None, None, -(-len(draws.tau) // THINNED_DRAWS))
    few = Draws._make(array[thinned] for array in draws)
    exogenous = draw_exogenous(generators(seed, spec.chains + 1)[-1], countries, few)
    table, sqrt_tau = Estimates(), np.sqrt(draws.tau)
    monitored = [sqrt_tau]
    for index, geo in enumerate(geos):
        dynamics = Dynamics.of(draws, index)
        found = Passthrough.of(dynamics, reading)
        notes += found.add_to(table, geo)
        add_halves(table, geo, found, spec.chains)
        add_shocks(table, geo, dynamics := dynamics.thinned(thinned), found)
        add_exogenous(table, geo, dynamics, exogenous[index], spec.exogenous, reading)
        monitored += list(np.vstack(list(found.run_means())))
    table.add("sqrt_tau", *bands(sqrt_tau, level=spec.confidence), geo=spec.geo)
    _add_density(table, sqrt_tau, spec.geo)
    if spec.confidence != USUAL_LEVEL:
        table.add("confidence_level", spec.confidence, geo=spec.geo)

    by_chain = np.column_stack(monitored).reshape(spec.chains, -1, len(monitored))
    stored = {name: value.astype(np.float32) for name, value in few._asdict().items()}
    stored |= {"geo": np.array(geos), "variable": np.array(panel.variables)}
    diagnostics = replace(diagnose(by_chain), acceptance=acceptance)
    return Fit(table.frame(), stored, diagnostics, (*notes, *far_out_notes(sample)))


def warm_up() -> None:
    columns = [f"{area}.{name}" for area in "AB" for name in (FX, "hicp")]
    noise = np.random.default_rng(0).standard_normal((40, len(columns)))
    spec = PanelBvarSpec(prices=("hicp",), lags=1, draws=100)
    panel = read_panel(pd.DataFrame(noise, columns=columns), spec)
    draws, _ = sample_posterior(statistics(list(panel.countries.values())), spec, 0)
    Dynamics.of(draws, 0).to_shock(0, 2)


def read_as(sample: pd.DataFrame, panel: Panel, spec: PanelBvarSpec) -> tuple[Reading, list[str]]:
    """How the panel's responses are read, and a note if that had to be guessed."""
    periods = as_periods(sample.index)
    if periods is None:
        raise InputError("the sample needs a monthly or quarterly PeriodIndex")
    if spec.geo in panel.countries:
        raise InputError(f"the average's label {spec.geo} is also a country of the panel")
    prices = tuple(price for price in spec.prices if price in panel.variables)
    if not prices:
        raise Skipped(f"every price is optional and has been dropped: {', '.join(spec.prices)}")
    per_year = periods_a_year(periods)
    form, notes = form_of(sample[[f"{area}.{FX}" for area in panel.countries]], spec, per_year)
    depreciation = 1.0 if spec.fx_rise == "depreciation" else -1.0
    return Reading(panel.variables, prices, per_year, form, depreciation, spec.confidence), notes


def _check_stability(draws: Draws, geos: Sequence[str], per_year: int) -> list[str]:
    """Refuse a clearly explosive posterior mean, and note one that is only just so."""
    notes = []
    for geo, mean in zip(geos, draws.coefficients.mean(axis=0, dtype=float), strict=True):
        root = companion_roots(mean.T)[0]
        if root**per_year > EXPLOSIVE_ANNUAL_ROOT:
            raise Inconclusive(f"explosive system: the largest root for {geo} is {root:.3f}")
        if root > 1:
            notes.append(
                f"The largest root for {geo} is {root:.3f}: its responses do not die out, "
                "so its long-run pass-through is unreliable"
            )
    return notes


def _add_density(table: Estimates, sqrt_tau: Floats, geo: str) -> None:
    """A Gaussian kernel density with Silverman's bandwidth, reflected at zero."""
    spread = min(float(sqrt_tau.std()), np.ptp(np.quantile(sqrt_tau, [0.25, 0.75])) / 1.34)
    width = 0.9 * spread * len(sqrt_tau) ** -0.2
    low, high = np.quantile(sqrt_tau, [0.001, 0.999])
    grid = np.linspace(max(low - 3 * width, 0.0), high + 3 * width, DENSITY_POINTS)
    mirrored = np.concatenate([sqrt_tau, -sqrt_tau])
    kernel_sums = np.array([np.exp(-0.5 * ((x - mirrored) / width) ** 2).sum() for x in grid])
    density = kernel_sums / (len(sqrt_tau) * width * np.sqrt(2 * np.pi))
    table.add("sqrt_tau_grid", grid, geo=geo, horizon=range(DENSITY_POINTS))
    table.add("sqrt_tau_density", density, geo=geo, horizon=range(DENSITY_POINTS))
