"""Downloads again, without letting an outage or an absence cost stored values."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from erpt.config.catalogue import Provider
from erpt.config.data import DataSettings
from erpt.errors import InputError
from erpt.sources.live import vintages
from erpt.sources.live.answer import Answer, Held, Question, has_values
from erpt.sources.live.assemble import Downloaded, Wanted, assemble
from erpt.sources.live.downloads import Outage, series_in
from erpt.sources.live.library import Library
from erpt.sources.live.messages import changes, losses
from erpt.sources.live.online import Online

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Refreshed:
    vintage: str
    series: list[Downloaded]
    changes: list[str]
    compared_with: str
    """The vintage before, if there is one that can be read."""
    failures: list[str]
    """A line for each provider that failed. Its stored replies were kept."""
    kept: list[str]
    """A line for each series whose stored reply was kept, though the provider denies having it."""


def refresh(
    raw: Path, settings: DataSettings, wanted: Wanted, *, accept_losses: bool = False
) -> Refreshed:
    """Ask for everything in `wanted` again, absences included, and store a new vintage."""
    last = _last(raw)
    online = Online(settings.download_timeout)

    def ask(provider: Provider, key: str, codes: list[str]) -> Mapping[str, Answer | str]:
        return {
            code: last.answers.get(Question(provider, key, code), answer)
            if isinstance(answer, str)
            else answer
            for code, answer in online.ask(provider, key, codes).items()
        }

    library = Library({}, ask)
    offered = assemble(library, settings.catalogue, wanted)
    failures = online.outages(offered)
    if failures and library.held.keys() <= online.failed.keys():
        raise Outage(last.name, failures)

    before = series_in(last.answers, settings, wanted)
    answers = last.answers | library.held
    denied = [
        (old, new, vanished)
        for old, new in zip(before, offered, strict=True)
        if not accept_losses and (vanished := _vanished(old, new, last.answers, answers))
    ]
    for _, _, vanished in denied:
        answers |= vanished
    after = series_in(answers, settings, wanted)
    name = vintages.save(raw, answers).name
    kept = losses((old, new) for old, new, _ in denied)
    return Refreshed(name, after, changes(before, after), last.name, failures, kept)


def _last(raw: Path) -> vintages.Vintage:
    try:
        return vintages.newest(raw)
    except InputError as error:
        log.warning("The last vintage is left out of the comparison. %s", error)
        return vintages.Vintage("", {})


def _vanished(old: Downloaded, new: Downloaded, stored: Held, answers: Held) -> Held:
    """The stored replies that a series cannot do without, and that now come without values."""
    if old.lost_in(new).empty:
        return {}
    return {
        question: stored[question]
        for question in old.questions
        if question in stored
        and has_values(question, stored[question])
        and (new.found is None or not has_values(question, answers[question]))
    }
