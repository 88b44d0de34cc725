"""Jobs with estimates that a test chooses."""

from dataclasses import replace

import numpy as np
import pandas as pd
from markupsafe import Markup

from erpt.models.result import Estimates
from erpt.report.answer.opening import opening
from erpt.report.methods.registry import METHODS
from erpt.report.parts.blocks import Text, walk
from erpt.report.parts.results import Job, Results, index_estimates
from erpt.report.sections.contents import method_sections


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
        "method": METHODS[model],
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
    return Results(list(jobs), {"simulated": simulated, "effort": 1}, pd.DataFrame(), {})


def changed(results, change):
    """With each job replaced by `change(job)`, and its curves handed over."""
    jobs = []
    for job in results.jobs:
        new = replace(change(job))
        curves = {q: [replace(c, job=new) for c in own] for q, own in new.quantities.items()}
        object.__setattr__(new, "quantities", curves)
        jobs.append(new)
    return replace(results, jobs=jobs)


def estimate_blocks(results):
    sections = method_sections(results)
    return [*opening(results).blocks, *(block for section in sections for block in section.blocks)]


def findings(results):
    return " ".join(
        b.text for b in walk(estimate_blocks(results)) if isinstance(b, Text) and b.jobs
    )


def words(area):
    """Every sentence of an area's opening."""
    parts = [*filter(None, [area.outlook]), *area.parts]
    texts = [area.headline, *area.qualifiers, *(text for part in parts for text in part.sentences)]
    return " ".join(Markup(text.text).striptags() for text in texts)
