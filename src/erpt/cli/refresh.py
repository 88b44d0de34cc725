"""`erpt refresh`: download again into a new vintage, and say what has changed."""

import argparse
import logging
import sys

from erpt.errors import InputError
from erpt.sources.live.collect import to_download
from erpt.sources.live.messages import remarks
from erpt.sources.live.refresh import refresh
from erpt.sources.live.vintage_names import RAW, REFRESHED
from erpt.workflow import storage
from erpt.workflow.lock import lock_until_exit
from erpt.workflow.plan import Plan

KEPT = (
    "They are kept, since providers say so in outages too. Try again later; `erpt check` quotes "
    "the providers. To drop them, run `erpt refresh --accept-losses`."
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    summary = "drop stored values that a provider says it no longer has"
    parser.add_argument("--accept-losses", action="store_true", help=summary)


def run(plan: Plan, accept_losses: bool = False) -> int:
    """1 if some stored series could not be renewed."""
    settings, raw = plan.settings, plan.results / RAW
    if settings.data != "live":
        raise InputError(f"There is nothing to download with data={settings.data}; use data=live.")
    logging.basicConfig(format="%(message)s")
    logging.getLogger("erpt").setLevel(logging.INFO)
    lock_until_exit(plan.results)
    wanted = to_download(settings, plan.needed)
    try:
        refreshed = refresh(raw, settings, wanted, accept_losses=accept_losses)
    except InputError as error:
        raise InputError(f"{error}\nThe refresh has failed, and {raw} is as it was.") from None
    storage.write_json(raw / REFRESHED, {"vintage": refreshed.vintage})

    print(f"New vintage: {refreshed.vintage}")
    if refreshed.compared_with:
        print(f"Changes since {refreshed.compared_with}:{'' if refreshed.changes else ' none'}")
    for line in refreshed.changes:
        print(f"  {line}")
    for line in remarks(refreshed.series):
        print(f"Note: {line}")
    if settings.vintage:
        print(f"Runs stay on the vintage {settings.vintage} while `vintage` is set.")
    for line in refreshed.failures:
        print(f"erpt: {line} Until then, its stored values are kept.", file=sys.stderr)
    if refreshed.kept:
        print("erpt: the providers no longer offer some stored values:", file=sys.stderr)
        print(*(f"  {line}" for line in refreshed.kept), KEPT, sep="\n", file=sys.stderr)
    return 1 if refreshed.failures or refreshed.kept else 0
