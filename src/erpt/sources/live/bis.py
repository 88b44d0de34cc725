"""The BIS's statistics service, asked for CSV."""

import re
from functools import partial

from erpt.sources.live.answer import OK, Answer, Answers, absence, data, filled
from erpt.sources.live.providers import address
from erpt.sources.live.replies import is_web_page
from erpt.sources.live.transport import Response, Transport, TryAgain

NOT_FOUND = 404
# Its effective rates begin then. Before, indices of countries with a hyperinflation round to zero.
FIRST_MONTH = "1994-01"
# Its errors have not been seen: these are the code and the words of the SDMX standard.
NOTHING_THERE = re.compile(rb'(?i)ErrorMessage[^>]*code="100"|\bno (results?|data) (found|for)')


def fetch(http: Transport, key: str, codes: list[str]) -> Answers:
    root = f"{address('bis', 'https://stats.bis.org')}/api/v1/data"
    url = f"{root}/{filled(key, codes)}/all?format=csv&startPeriod={FIRST_MONTH}"
    return dict.fromkeys(codes, http.get("bis", url, partial(_judge, key, codes)))


def _judge(key: str, codes: list[str], response: Response) -> Answer:
    if response.status == NOT_FOUND:
        if NOTHING_THERE.search(response.body) and not is_web_page(response.body):
            return absence(response)
        raise TryAgain(response.complaint())
    if response.status == OK and not response.body.strip():
        raise TryAgain("the reply was empty")
    return data("bis", key, codes, response)
