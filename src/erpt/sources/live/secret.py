"""The FRED key: read from the environment only, and kept out of everything that is written."""

import logging
import os
import re
from urllib.parse import quote

MASK = "***"
SHORTEST_KEY = 8  # real keys have 32 characters; a very short string would also match data


def fred_key() -> str:
    return os.environ.get("FRED_API_KEY", "").strip()


def masked(text: str) -> str:
    text = re.sub(r"(?<=api_key=)[^&\s\"'<]+", MASK, text)
    if len(key := fred_key()) >= SHORTEST_KEY:
        text = text.replace(key, MASK).replace(quote(key, safe=""), MASK)
    return text


def masked_bytes(body: bytes) -> bytes:
    return masked(body.decode("latin-1")).encode("latin-1") if fred_key() else body


def mask_http_logs() -> None:
    """urllib3 logs whole URLs, at debug level and in some warnings."""
    for name in ("urllib3.connection", "urllib3.connectionpool"):
        logging.getLogger(name).addFilter(_mask_record)


def _mask_record(record: logging.LogRecord) -> bool:
    record.msg, record.args = masked(record.getMessage()), None
    return True
