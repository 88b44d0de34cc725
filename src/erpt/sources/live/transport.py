"""HTTP for all providers, with time-outs and bounded retries."""

import gzip
import logging
import time
import zlib
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from importlib.metadata import version
from typing import TypeVar

import requests
import urllib3

from erpt.config.catalogue import Provider
from erpt.errors import InputError
from erpt.sources.live.providers import NAMES
from erpt.sources.live.replies import Unreadable, summary
from erpt.sources.live.secret import mask_http_logs, masked, masked_bytes

ATTEMPTS = 5
CONNECT_SECONDS = 6.0  # for each address of the host
PATIENCE = 3  # a provider that has answered before is given this many times the time-out
BODY_TIMEOUTS = 10  # a whole body may take this many times the time-out
LONGEST_RETRY_AFTER = 300.0
LARGEST_BODY = 200 * 2**20
TOO_MANY_REQUESTS = 429
PASSING_STATUSES = {408, 423, 425, TOO_MANY_REQUESTS, 500, 502, 503, 504}
GZIP = b"\x1f\x8b"
# FRED's keyless route stalls an agent that does not open with a library's token.
AGENT = f"{requests.utils.default_user_agent()} erpt/{version('erpt')}"
HEADERS = {"User-Agent": AGENT, "Accept-Encoding": "gzip"}

T = TypeVar("T")
log = logging.getLogger(__name__)


class DownloadError(InputError):
    """A provider gave no usable answer."""

    def __init__(self, provider: Provider, url: str, cause: str) -> None:
        self.cause = masked(cause).rstrip(".")
        super().__init__(f"{NAMES[provider]}: {self.cause}.\nRequest: {masked(url)}")


class Exhausted(DownloadError):
    """Every attempt at one request failed. Other requests may fare better."""


class Unreachable(DownloadError):
    """A provider gives no answer, or none in time. Other requests would fare no better."""


class TryAgain(Exception):
    """An answer that another attempt may better."""

    def __init__(self, cause: str, *, wait: float = 0.0) -> None:
        super().__init__(cause)
        self.wait = wait


@dataclass(frozen=True)
class Response:
    """A whole HTTP response, decompressed, with the FRED key masked."""

    url: str
    status: int
    body: bytes = field(repr=False)
    retrieved: datetime
    framed: bool
    """Whether HTTP or gzip marked its end; else a broken connection looks like the end."""
    attempt: int = 1
    repeated: bool = False
    """Whether the attempt before it brought the same bytes."""

    def complaint(self) -> str:
        return f"HTTP {self.status}: {summary(self.body)}"


class Transport:
    """Sends requests. `timeout` is the longest silence, in seconds."""

    def __init__(self, timeout: float) -> None:
        self._timeout = timeout
        self._heard_from: set[Provider] = set()
        mask_http_logs()

    def get(self, provider: Provider, url: str, judge: Callable[[Response], T]) -> T:
        """What `judge` makes of the response; it raises `TryAgain` or `Unreadable` to ask again.

        A provider that has never answered is given up on within about twice the time-out, so
        that a machine without a network fails quickly.
        """
        give_up = time.monotonic() + 1.1 * self._timeout
        before: bytes | None = None
        for attempt in range(1, ATTEMPTS + 1):
            wait = 2.0 ** (attempt - 1)
            try:
                response = self._send(provider, url, wait)
                repeated, before = response.body == before, response.body
                return judge(replace(response, attempt=attempt, repeated=repeated))
            except TryAgain as error:
                cause, wait = masked(str(error)), max(wait, error.wait)
            except Unreadable as error:
                cause = masked(str(error))
            # Errors are raised out here, since those caught above may hold the FRED key.
            if provider not in self._heard_from and (attempt > 2 or time.monotonic() > give_up):
                raise Unreachable(provider, url, f"cannot be reached ({cause})")
            if wait > LONGEST_RETRY_AFTER:
                raise Unreachable(provider, url, f"asks to wait {wait:.0f} s ({cause})")
            if attempt < ATTEMPTS:
                log.warning("%s: %s; trying again in %.0f s.", NAMES[provider], cause, wait)
                pause(wait)
        raise Exhausted(provider, url, f"no usable reply in {ATTEMPTS} attempts ({cause})")

    def _send(self, provider: Provider, url: str, back_off: float) -> Response:
        silence = self._timeout * (PATIENCE if provider in self._heard_from else 1)
        timeout = (min(CONNECT_SECONDS, silence), silence)
        log.debug("GET %s", masked(url))
        try:
            with requests.get(url, headers=HEADERS, timeout=timeout, stream=True) as response:
                self._heard_from.add(provider)
                sent = self._read(response)
        except (requests.RequestException, urllib3.exceptions.HTTPError, OSError) as error:
            raise TryAgain(_network_cause(error)) from None
        status, body = response.status_code, masked_bytes(_unzipped(sent))
        if status in PASSING_STATUSES and b"NO_RESULTS" not in body:
            # Rate limits are counted by the minute, which the usual back-off does not outlast.
            usual = 4 * back_off if status == TOO_MANY_REQUESTS else 0.0
            wait = _retry_after(response.headers.get("Retry-After", ""), usual)
            raise TryAgain(f"HTTP {status}: {summary(body)}", wait=wait)
        framed = "Content-Length" in response.headers or response.raw.chunked or sent[:2] == GZIP
        return Response(masked(url), status, body, datetime.now(UTC).replace(microsecond=0), framed)

    def _read(self, response: requests.Response) -> bytes:
        deadline = time.monotonic() + BODY_TIMEOUTS * self._timeout
        body = bytearray()
        while chunk := response.raw.read1(2**16, decode_content=False):
            body += chunk
            if time.monotonic() > deadline:
                raise TryAgain("the reply arrives too slowly")
            if len(body) > LARGEST_BODY:
                raise TryAgain(f"the reply is larger than {LARGEST_BODY >> 20} MB")
        return bytes(body)


def pause(seconds: float) -> None:
    time.sleep(seconds)


def _unzipped(body: bytes) -> bytes:
    """Eurostat may send a gzip file without saying so, and that may be compressed again."""
    try:
        for _ in range(2):
            body = gzip.decompress(body) if body.startswith(GZIP) else body
    except (EOFError, OSError, zlib.error):
        raise TryAgain("the compressed reply was cut off or damaged") from None
    return body


def _retry_after(header: str, otherwise: float) -> float:
    if header.strip().isdecimal():
        return float(header)
    try:
        moment = parsedate_to_datetime(header)
    except ValueError:
        return otherwise
    return (moment.replace(tzinfo=moment.tzinfo or UTC) - datetime.now(UTC)).total_seconds()


def _network_cause(error: BaseException) -> str:
    """The innermost error in few words; the outer ones mostly repeat the URL."""
    while inner := error.__cause__ or error.__context__:
        error = inner
    if isinstance(error, TimeoutError):
        return "timed out"
    if type(error).__name__ in ("IncompleteRead", "InvalidChunkLength", "ProtocolError"):
        return "the reply was cut off"
    return getattr(error, "strerror", None) or str(error) or type(error).__name__
