"""`erpt check`: ask the providers for every entry of the catalogue, and store nothing."""

import logging
import sys

from erpt.config.catalogue import SeriesEntry
from erpt.periods import period_text
from erpt.sources.live.assemble import Downloaded, assemble
from erpt.sources.live.library import Library
from erpt.sources.live.online import Online
from erpt.workflow.plan import Plan


def run(plan: Plan) -> int:
    """1 if a request failed, or if a series that has sources was found for no area."""
    logging.basicConfig(format="%(message)s")
    catalogue, needed = plan.settings.catalogue, plan.needed
    online = Online(plan.settings.download_timeout)
    wanted = {n: _areas(e) for n, e in catalogue.items() if n in needed or not _only_at_the_bis(e)}
    everything = assemble(Library({}, online.ask), catalogue, wanted)
    width = max(map(len, catalogue))
    nowhere = []
    for name, entry in catalogue.items():
        items = [item for item in everything if item.series == name]
        for item in items:
            print(f"{name:{width}} {item.geo:5} {_state(item)}")
        if not items:
            why = "the catalogue lists no areas" if name in wanted else "no job needs the BIS"
            print(f"{name:{width}} {'':5} not asked for: {why}")
        elif entry.sources and not any(item.found for item in items):
            nowhere.append(name)
    for failure in dict.fromkeys(online.failed.values()):
        print(f"erpt: {failure}", file=sys.stderr)
    if nowhere:
        print(f"erpt: found for no area: {', '.join(nowhere)}.", file=sys.stderr)
    return 1 if online.failed or nowhere else 0


def _areas(entry: SeriesEntry) -> tuple[str, ...]:
    named = (geo for source in entry.sources.values() for geo in source.areas)
    return entry.areas or tuple(dict.fromkeys(named))


def _only_at_the_bis(entry: SeriesEntry) -> bool:
    return {source.provider for source in entry.sources.values()} == {"bis"}


def _state(item: Downloaded) -> str:
    if item.found is None:
        return item.remark
    table = item.found.table
    span = f"{period_text(table.index[0])} to {period_text(table.index[-1])}"
    last = f"{table['value'].iloc[-1]:.10g} {table['flag'].iloc[-1]}".strip()
    sources = " + ".join(table["source"].unique())
    return "; ".join(filter(None, [f"found {span}, last value {last}, {sources}", item.remark]))
