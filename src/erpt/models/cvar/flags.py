"""When a pass-through is not to be quoted. Each rule gives a list of reasons, empty if it holds."""

from collections.abc import Mapping

from erpt.models.cvar.johansen import Vecm
from erpt.models.cvar.misspecification import Verdict
from erpt.models.cvar.passthrough import LARGEST_PASSTHROUGH, Passthrough

# Normality is no rule: the wild bootstrap does not need it.
AUTOCORRELATION_LEVEL = 0.01


def residual_faults(autocorrelation: Mapping[int, Verdict]) -> list[str]:
    """The bootstrap treats residuals as uncorrelated. A break in volatility also trips the test."""
    rejected = [lag for lag, test in autocorrelation.items() if test.pvalue < AUTOCORRELATION_LEVEL]
    return [
        f"the residuals fail the autocorrelation test (p < {AUTOCORRELATION_LEVEL} up to lag {lag})"
        for lag in rejected[:1]
    ]


def price_adjustment(model: Vecm, price: int) -> float:
    """The price's change in the next period if it alone is one above equilibrium.

    This is its own entry of alpha beta', which no normalisation changes.
    """
    return float(model.alpha[price] @ model.beta[price])


def adjustment_faults(adjustment: float) -> list[str]:
    """Then the other variables restore the relations, which say nothing of how prices are set."""
    return ["the price moves away from equilibrium"] if adjustment >= 0 else []


def size_faults(found: Passthrough) -> list[str]:
    if found.identified and abs(found.estimate) > LARGEST_PASSTHROUGH:
        return [f"the {found.shock.name} shock's ratio of {found.estimate:.1f} is no pass-through"]
    return []
