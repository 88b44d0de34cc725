"""Levels from the form that the settings say a file holds."""

from itertools import pairwise

import numpy as np

from erpt.config.files import FileSource
from erpt.sources.files.values.observations import MONTHS_IN, Observations, frequency_of, refusal


def as_levels(seen: Observations, options: FileSource) -> Observations:
    if options.holds == "levels" and not options.invert:
        return seen
    values = np.array([observation.value for observation in seen.values()])
    with np.errstate(all="ignore"):
        if options.holds in ("log", "log_100"):
            values = np.exp(values / (100 if options.holds == "log_100" else 1))
        elif options.holds != "levels":
            _check_unbroken(seen)
            values = 100 * np.cumprod(values / 100 + (options.holds == "percent_change"))
        values = 1 / values if options.invert else values
    for observation, value in zip(seen.values(), values, strict=True):
        if not 1e-30 < value < 1e30:
            setting = "`invert`" if options.holds == "levels" else f"`holds: {options.holds}`"
            raise refusal(
                observation,
                f"with {setting}, {observation.value:g} gives no level. Is the setting right?",
            )
    return {
        when: observation._replace(value=float(value), percent=False)
        for (when, observation), value in zip(seen.items(), values, strict=True)
    }


def _check_unbroken(seen: Observations) -> None:
    for before, after in pairwise(seen):
        if frequency_of(seen) == "D" or after.months - before.months != MONTHS_IN[after.frequency]:
            raise refusal(
                seen[after],
                f"changes are chained only over every month or quarter, and {after} follows "
                f"{before}. Fill the gap, or supply levels.",
            )
