"""The providers' names and addresses."""

import os
from urllib.parse import urlsplit

from erpt.config.catalogue import Provider
from erpt.errors import InputError

NAMES: dict[Provider, str] = {"eurostat": "Eurostat", "ecb": "ECB", "fred": "FRED", "bis": "BIS"}


def address(provider: Provider, default: str) -> str:
    """Scheme, host and port: `default`, unless ERPT_<PROVIDER>_URL gives others."""
    variable = f"ERPT_{provider.upper()}_URL"
    given = os.environ.get(variable, "").strip().rstrip("/") or default
    if not _is_web_address(given):
        raise InputError(f"{variable}: got {given!r}; allowed: an address such as {default}.")
    return given


def _is_web_address(text: str) -> bool:
    try:
        parts = urlsplit(text)
        return parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False
