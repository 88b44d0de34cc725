"""`erpt check`: ask the providers for every entry of the catalogue, and store nothing."""

import logging
import sys

from erpt.periods import period_text
from erpt.sources.live.assemble import Downloaded
from erpt.sources.live.downloads import Checker
from erpt.workflow.plan import Plan


def run(plan: Plan) -> int:
    """1 if a request failed, or if a series that has sources was found for no area."""
    logging.basicConfig(format="%(message)s")
    checker = Checker(plan.settings)
    width = max(map(len, plan.settings.catalogue))
    nowhere = []
    for name, entry in plan.settings.catalogue.items():
        items = checker.series(name)
        for item in items:
            print(f"{name:{width}} {item.geo:5} {_state(item)}", flush=True)
        if not items:
            print(f"{name:{width}} {'':5} not asked for: the catalogue lists no areas")
        elif entry.sources and not any(item.found for item in items):
            nowhere.append(name)
    for failure in checker.failures:
        print(f"erpt: {failure.headline}", file=sys.stderr)
    if nowhere:
        print(f"erpt: found for no area: {', '.join(nowhere)}.", file=sys.stderr)
    return 1 if checker.failures or nowhere else 0


def _state(item: Downloaded) -> str:
    if item.found is None:
        return item.remark
    table = item.found.table
    span = f"{period_text(table.index[0])} to {period_text(table.index[-1])}"
    last = f"{table['value'].iloc[-1]:.10g} {table['flag'].iloc[-1]}".strip()
    sources = " + ".join(table["source"].unique())
    return "; ".join(filter(None, [f"found {span}, last value {last}, {sources}", item.remark]))
