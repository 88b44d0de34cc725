"""What is worked out from the identified draws, beyond their responses and shocks."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import pandas as pd

from erpt.core.arrays import Floats
from erpt.models.result import Estimates, Shock
from erpt.models.svar.decomposition import summarise_decomposition
from erpt.models.svar.impulses import Impulses
from erpt.models.svar.passthrough import Passthrough
from erpt.models.svar.placebo import placebo_posteriors, placebo_shocks, summarise_placebos
from erpt.models.svar.sampler import Posterior
from erpt.models.svar.scenario import summarise_scenario
from erpt.models.svar.spec import SvarSpec


@dataclass(frozen=True)
class Findings:
    """What a `Fit` needs from them, beside the rows that they add."""

    monitored: list[Floats]
    """(..., D) draws whose convergence is to be checked."""
    notes: tuple[str, ...] = ()
    placebos: Mapping[str, tuple[Shock, ...]] = field(default_factory=dict)
    """By shock."""


def summarise_findings(
    table: Estimates,
    sample: pd.DataFrame,
    spec: SvarSpec,
    seed: int,
    posterior: Posterior,
    impulses: Impulses,
) -> Findings:
    passthrough = Passthrough(impulses.levels, spec)
    passthrough.summarise(table, posterior.shocks)
    notes = summarise_decomposition(table, posterior, impulses.target, passthrough, spec)
    notes += summarise_scenario(table, sample, posterior, spec, seed)
    placebos, failures = placebo_posteriors(sample, spec, seed)
    summarise_placebos(table, placebos, spec)
    monitored = [passthrough.at(horizon) for horizon in (0, min(4, spec.horizon))]
    return Findings(monitored, (*notes, *failures), placebo_shocks(placebos, spec))
