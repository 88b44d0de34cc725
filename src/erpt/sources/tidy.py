"""The one shape that every source delivers."""

from collections.abc import Iterable

import pandas as pd

COLUMNS = {
    "series": "str",
    "geo": "str",
    "period": "str",  # `2019-06` or `2019-Q2`; a missing observation has no row
    "value": "float64",
    "flag": "str",  # Eurostat's letters: p provisional, e estimated, b break; else empty
    "adjusted": "bool",
    "source": "str",  # a provider and key, a file's name, or `simulated`
}


def tidy(parts: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """Stack frames that have `COLUMNS`, in a fixed order of columns and rows."""
    frames = [part[list(COLUMNS)] for part in parts if len(part)]
    stacked = pd.concat(frames) if frames else pd.DataFrame(columns=list(COLUMNS))
    return stacked.astype(COLUMNS).sort_values(["series", "geo", "period"], ignore_index=True)
