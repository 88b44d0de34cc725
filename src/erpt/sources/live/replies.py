"""The bytes of a reply as observations, in every form that a provider sends.

The form is told from the bytes, since content types are not to be relied on.
"""

import csv
import html
import io
import json
import math
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple
from xml.etree import ElementTree

from erpt.sources.live.fred_client import FredClient

SeriesKey = tuple[str, ...]
"""A series' codes, sorted, since Eurostat's XML lists them backwards. Empty at FRED."""

MISSING = ("", ".", ":", "NaN", "nan", "NA")
STATUS_FLAGS = {"B": "b", "D": "d", "E": "e", "F": "f", "P": "p"}
SUMMARY_LENGTH = 300


class Unreadable(Exception):
    """The bytes are not a whole reply with data."""


class Observation(NamedTuple):
    period: str
    value: float
    """NaN where the provider lists the period without a value."""
    flag: str


Row = tuple[Iterable[str], Observation]


def series_key(codes: Iterable[str]) -> SeriesKey:
    return tuple(sorted(code.upper() for code in codes))


@lru_cache(maxsize=32)  # a reply is read when it arrives, and then for each of its areas
def read_reply(body: bytes) -> dict[SeriesKey, list[Observation]]:
    """Every series in a reply; none if it is empty or only a header."""
    found: dict[tuple[str, ...], list[Observation]] = {}
    for codes, observation in _rows(body.removeprefix(b"\xef\xbb\xbf").lstrip()):
        found.setdefault(tuple(codes), []).append(observation)
    return {series_key(codes): observations for codes, observations in found.items()}


def summary(body: bytes) -> str:
    """The service's own words in an error body, be it XML, JSON or an HTML page."""
    text = body[:20_000].decode(errors="replace")
    for pattern in (
        r"faultstring[^>]*>([^<]+)",
        r'"(?:error_message|detail)"\s*:\s*"((?:[^"\\]|\\.)*)',
        r'<error [^>]*message="([^"]*)',
        r"ErrorMessage[^>]*>\s*<[^>]*>([^<]+)",
    ):
        if found := re.search(pattern, text):
            return _shortened(html.unescape(found[1]).partition("<?xml")[0].rstrip(": "))
    words = re.sub(r"(?is)<(script|style).*?</\1>|<[^>]*>", " ", text)
    return _shortened(html.unescape(words)) or "no explanation"


def is_web_page(body: bytes) -> bool:
    return re.search(rb"(?i)<(!doctype html|html|body)\b", body[:1000]) is not None


def _shortened(text: str) -> str:
    return " ".join(text.split())[:SUMMARY_LENGTH]


def _rows(body: bytes) -> Iterable[Row]:
    if not body:
        return []
    if is_web_page(body):
        raise Unreadable(f"a web page came in place of data: {summary(body)}")
    if body.startswith(b"{"):
        return _fred_json(body)
    if body.startswith(b"<"):
        return _fred_xml(body) if b"<observations" in body[:1000] else _sdmx_ml(body)
    return _table(body)


def _table(body: bytes) -> Iterable[Row]:
    text = body.decode(errors="replace")
    delimiter = "\t" if "\t" in text.partition("\n")[0] else ","
    try:
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True)
        header, *rows = (row for row in reader if row)
    except csv.Error as error:
        raise Unreadable(f"the table is damaged or cut off ({error})") from None
    if any(len(row) != len(header) for row in rows):
        raise Unreadable("the table is cut off, or has rows of different lengths")
    if header[0].endswith("\\TIME_PERIOD"):
        return _eurostat_tsv(header, rows)
    if "TIME_PERIOD" in header and "OBS_VALUE" in header:
        return _sdmx_csv(header, rows)
    if len(header) == 2 and header[0] in ("observation_date", "DATE"):
        return [((), Observation(day, _number(value), "")) for day, value in rows]
    raise Unreadable(f"the reply is not data: {summary(body)}")


def _sdmx_csv(header: list[str], rows: list[list[str]]) -> Iterator[Row]:
    period, value = header.index("TIME_PERIOD"), header.index("OBS_VALUE")
    first = sum(name in ("DATAFLOW", "LAST UPDATE", "KEY") for name in header)
    marks = {name: header.index(name) for name in ("OBS_FLAG", "OBS_STATUS") if name in header}
    for row in rows:
        flag = _flag({name: row[column] for name, column in marks.items()})
        yield row[first:period], Observation(row[period], _number(row[value]), flag)


def _eurostat_tsv(header: list[str], rows: list[list[str]]) -> Iterator[Row]:
    for key, *cells in rows:
        for period, cell in zip(header[1:], cells, strict=True):
            value, _, marks = cell.strip().partition(" ")
            flag = marks.partition("@")[0]
            yield key.split(","), Observation(period.strip(), _number(value), flag)


def _sdmx_ml(body: bytes) -> Iterator[Row]:
    import sdmx  # slow to import, and most replies are CSV

    if not re.search(rb"<(\w+:)?(Generic|StructureSpecific)\w*Data\b", body[:2000]):
        raise Unreadable(f"the reply is not data: {summary(body)}")
    _whole_xml(body)
    try:
        message = sdmx.read_sdmx(io.BytesIO(body), format="XML")
    except Exception as error:  # sdmx1 fails in many ways, assertions among them
        raise Unreadable(f"the SDMX-ML cannot be read ({error.__cause__ or error!r})") from None
    assert isinstance(message, sdmx.message.DataMessage)
    for observation in (item for data in message.data for item in data.obs):
        codes = {name: str(code.value) for name, code in observation.key.values.items()}
        marks = {name: str(mark.value) for name, mark in observation.attached_attribute.items()}
        period = codes.pop("TIME_PERIOD", "")
        value = _number("" if observation.value is None else str(observation.value))
        yield codes.values(), Observation(period, value, _flag(marks))


def _fred_xml(body: bytes) -> list[Row]:
    root = _whole_xml(body)
    _require_count(root.get("count"), len(root))
    try:
        values = FredClient("", lambda _: root).get_series("")
    except (TypeError, ValueError) as error:
        raise Unreadable(f"FRED's XML cannot be read ({error})") from None
    return [((), Observation(f"{day:%Y-%m-%d}", value, "")) for day, value in values.items()]


def _fred_json(body: bytes) -> list[Row]:
    try:
        reply = json.loads(body)
        pairs = [(item["date"], item["value"]) for item in reply["observations"]]
    except (KeyError, TypeError, ValueError):
        raise Unreadable(f"the reply is cut off, or not data: {summary(body)}") from None
    _require_count(reply.get("count"), len(pairs))
    return [((), Observation(day, _number(value), "")) for day, value in pairs]


def _whole_xml(body: bytes) -> ElementTree.Element:
    try:
        return ElementTree.fromstring(body)
    except ElementTree.ParseError as error:
        raise Unreadable(f"the XML is damaged or cut off ({error})") from None


def _require_count(announced: object, received: int) -> None:
    if announced is not None and str(announced) != str(received):
        raise Unreadable(f"{received} of {announced} observations came")


def _flag(marks: dict[str, str]) -> str:
    return marks.get("OBS_FLAG") or STATUS_FLAGS.get(marks.get("OBS_STATUS", ""), "")


def _number(text: str) -> float:
    if text.strip() in MISSING:
        return math.nan
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise Unreadable(f"{text!r} came in place of a number")
    return value
