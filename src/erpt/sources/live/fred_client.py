"""fredapi without its own networking, which has no time-out and puts the key into errors."""

from collections.abc import Callable
from xml.etree.ElementTree import Element

from fredapi import Fred


class FredClient(Fred):  # type: ignore[misc]
    """Builds FRED's requests and reads its XML; `fetch` turns a keyless URL into that XML."""

    def __init__(self, address: str, fetch: Callable[[str], Element]) -> None:
        # The base constructor would install a process-wide proxy handler.
        self.root_url = f"{address}/fred"
        self._Fred__fetch_data = fetch
