"""The check of convergence in Nalban's (2015) footnote 4: early draws against late ones."""

import numpy as np
from scipy.special import stdtr

from erpt.core.arrays import Floats
from erpt.models.panel_bvar.passthrough import SHOCK, Passthrough
from erpt.models.result import Estimates

SHARE = 0.4
BATCHES = 20


def add_halves(table: Estimates, geo: str, found: Passthrough, chains: int) -> None:
    """The median pass-through in the first and last 40% of each chain, and a test of each run."""
    reading, labels = found.reading, {"geo": geo, "shock": SHOCK}
    ends = [run.stop - 1 for run in reading.runs.values()]
    means = found.run_means()
    for name, part in zip(("first", "last"), _ends(means, chains), strict=True):
        medians = np.median(part, axis=-1)
        table.add(f"split_{name}", medians, horizon=ends, variable=reading.prices, **labels)
    pvalues = split_pvalues(means, chains)
    table.add("split_pvalue", pvalues, horizon=ends, variable=reading.prices, **labels)


def split_pvalues(draws: Floats, chains: int) -> Floats:
    """(...) of "the early and the late `draws` (..., D) have the same mean" (Geweke, 1992).

    A ratio may have no mean, so ranks are compared. Means of batches allow for autocorrelation.
    """
    ranks = draws.argsort(axis=-1).argsort(axis=-1).astype(float)
    early, late = (
        np.array([batch.mean(axis=-1) for batch in np.array_split(part, BATCHES, axis=-1)])
        for part in _ends(ranks, chains)
    )
    error = np.sqrt((early.var(axis=0, ddof=1) + late.var(axis=0, ddof=1)) / BATCHES)
    return np.asarray(2 * stdtr(2 * BATCHES - 2, -np.abs((early - late).mean(axis=0)) / error))


def _ends(draws: Floats, chains: int) -> tuple[Floats, Floats]:
    by_chain = draws.reshape(*draws.shape[:-1], chains, -1)
    count = int(SHARE * by_chain.shape[-1])
    shape = (*draws.shape[:-1], chains * count)
    return by_chain[..., :count].reshape(shape), by_chain[..., -count:].reshape(shape)
