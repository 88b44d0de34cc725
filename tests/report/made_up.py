"""Jobs with estimates that a test chooses."""

import numpy as np
import pandas as pd

from erpt.models.result import Estimates
from erpt.report.results import Job, Results, index_estimates


def job(name, rows=None, **changes):
    model, spec, unit = name.split("/")
    facts = {
        "status": "ok",
        "reason": "",
        "start": "2000-Q1",
        "end": "2019-Q4",
        "flag": "",
        "notes": (),
        "title": "",
        "diagnostics": {},
        "exchange_rate": ("neer", "own"),
        "fx_rise": "appreciation",
        "given_shock": None,
    }
    made = Job(model, spec, unit, **facts | changes)
    if rows is not None:
        index_estimates(rows.frame().assign(model=model, spec=spec), [made])
    return made


def svar(name, path, width=0.01, quantity="passthrough", **changes):
    """Its pass-through to consumer prices is `path`: one number, or one for each horizon."""
    path = np.full(20, path) if np.ndim(path) == 0 else np.asarray(path)
    rows = Estimates(geo=name.rpartition("/")[2], variable="hicp", shock="exchange_rate")
    rows.add(quantity, path, path - width, path + width, horizon=range(len(path)))
    return job(name, rows, **changes)


def cvar(name, sets):
    """`sets` holds each shock's estimate and the ends of its confidence set."""
    rows = Estimates(geo=name.rpartition("/")[2])
    rows.add("confidence_level", 0.9)
    for shock, (estimate, *ends) in sets.items():
        rows.add("passthrough", estimate, *ends, variable="hicp_core", shock=shock)
    return job(name, rows)


def results(*jobs, simulated=False):
    return Results(list(jobs), {"simulated": simulated}, pd.DataFrame(), {})
