"""What identifies each shock of a structural VAR, in words, from its settings."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from erpt.report.methods.svar_readings import the
from erpt.report.parts import wording
from erpt.report.parts.blocks import Cell, Table
from erpt.report.parts.results import Job

VERBS = {"+": "raises", "-": "lowers", "0": "does not move"}
CONTRIBUTIONS = {"largest": "than any other shock", "overwhelming": "than all others together"}


def table(name: str, label: str, job: Job) -> Table:
    rows: list[list[Cell]] = [
        [wording.shock(shock), "; ".join(_assumptions(job.settings, shock)) or "nothing"]
        for shock in job.settings.get("shocks", ())
    ]
    title = f"{label}: what is assumed of each shock"
    return Table(name, title, ["Shock", "Assumption"], rows, wording.direction(job))


def _assumptions(settings: Mapping[str, Any], shock: str) -> Iterator[str]:
    column = list(settings["shocks"]).index(shock)
    for own in settings.get("restrictions", {}).values():
        moved = defaultdict(list)
        for variable, row in own["table"].items():
            moved[row.split()[column]].append(the(variable))
        if said := [f"{verb} {wording.listing(moved[s])}" for s, verb in VERBS.items() if moved[s]]:
            yield f"{_when(own.get('horizons', 0))} it {', '.join(said)}"
    if order := settings.get("recursive"):
        unmoved = f", does not move {wording.listing(map(the, order[:column]))}" * bool(column)
        yield f"on impact it raises {the(order[column])}{unmoved}"
    yield from (_bound(own) for own in settings.get("bounds", ()) if own["shock"] == shock)
    for told in (own for own in settings.get("narrative", ()) if own["shock"] == shock):
        if told["sign"]:
            yield f"in {told['period']} it was {'positive' if told['sign'] == '+' else 'negative'}"
        if told["contribution"]:
            more = CONTRIBUTIONS[told["contribution"]]
            yield f"in {told['period']} it moved {the(told['variable'])} more {more}"
    if (instrument := settings.get("instrument")) and instrument["shock"] == shock:
        yield (
            f"no other shock is correlated with the instrument {instrument['column']}; on impact "
            f"it raises {the(instrument['variable'])}"
        )


def _bound(bound: Mapping[str, Any]) -> str:
    limits = (f"{side} {bound[side]:g}" for side in ("above", "below") if bound[side] is not None)
    what = (
        f"its share of the variance of {the(bound['share_of'])}"
        if bound["share_of"]
        else f"the response of {the(bound['variable'])} over that of {the(bound['over'])}"
    )
    within = wording.listing(limits).replace("-", wording.MINUS)
    return f"{_when(bound['horizon'])} {what} is {within}"


def _when(horizons: int | str) -> str:
    text = str(horizons)
    named = {"0": "on impact", "long_run": "in the long run"}
    return named.get(text, f"at horizon{'s' * (not text.isdigit())} {text.replace('-', ' to ')}")
