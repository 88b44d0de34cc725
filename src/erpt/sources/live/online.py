"""Asks the providers, goes on after a failure, and says what the failures have cost."""

import logging
from collections import Counter
from collections.abc import Callable, Iterable, Mapping

from erpt.config.catalogue import Provider
from erpt.sources.live import bis, ecb, eurostat, fred
from erpt.sources.live.answer import Answer, Answers, Question
from erpt.sources.live.assemble import Downloaded
from erpt.sources.live.providers import NAMES
from erpt.sources.live.secret import fred_key
from erpt.sources.live.transport import DownloadError, Exhausted, Transport, Unreachable

FETCH: dict[Provider, Callable[[Transport, str, list[str]], Answers]] = {
    "eurostat": eurostat.fetch,
    "ecb": ecb.fetch,
    "fred": fred.fetch,
    "bis": bis.fetch,
}
EXHAUSTED_IN_A_ROW = 2  # each such request takes minutes, and a provider is sent dozens

log = logging.getLogger(__name__)


class Online:
    def __init__(self, timeout: float) -> None:
        self.failed: dict[Question, DownloadError] = {}
        self._http = Transport(timeout)
        self._exhausted: Counter[Provider] = Counter()
        self._given_up: dict[Provider, DownloadError] = {}

    def ask(self, provider: Provider, key: str, codes: list[str]) -> Mapping[str, Answer | str]:
        """For each code an answer, or the cause of the failure."""
        outcome = self._given_up.get(provider) or self._request(provider, key, codes)
        if not isinstance(outcome, DownloadError):
            return outcome
        self.failed |= {Question(provider, key, code): outcome for code in codes}
        return dict.fromkeys(codes, outcome.cause)

    def outages(self, items: Iterable[Downloaded]) -> list[str]:
        """For each provider that failed one of `items`: the cause, the series and the way round."""
        causes: dict[Provider, str] = {}
        series: dict[Provider, dict[str, None]] = {}
        for item in items:
            for question in filter(self.failed.__contains__, item.questions):
                causes.setdefault(question.provider, self.failed[question].cause)
                series.setdefault(question.provider, {})[item.series] = None
        return [
            f"{NAMES[provider]}: {cause}. It did not deliver {', '.join(series[provider])}. "
            + _way_round(provider)
            for provider, cause in causes.items()
        ]

    def _request(self, provider: Provider, key: str, codes: list[str]) -> Answers | DownloadError:
        log.info("Asking %s for %s %s", NAMES[provider], key, " ".join(codes))
        try:
            answers = FETCH[provider](self._http, key, codes)
        except DownloadError as error:
            log.warning("%s", error)
            self._exhausted[provider] += isinstance(error, Exhausted)
            if isinstance(error, Unreachable) or self._exhausted[provider] >= EXHAUSTED_IN_A_ROW:
                self._given_up[provider] = error
            return error
        self._exhausted[provider] = 0
        return answers


def _way_round(provider: Provider) -> str:
    keyless = provider == "fred" and not fred_key()
    advice = "Its keyless route often fails, and a free key in FRED_API_KEY avoids it. " * keyless
    return f"{advice}Try again later, or name a file for each series under `files` in the settings."
