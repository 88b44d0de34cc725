"""SDMX-ML, JSON-stat and JSON records, as the long table that a CSV download would be."""

import io
import json
import math
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from erpt.errors import InputError
from erpt.sources.files.opening.limits import Budget
from erpt.sources.files.sheet import Cell, Sheet, as_cell

Record = dict[str, Any]

SDMX_MESSAGE = re.compile(r"<(\w+:)?((Generic|StructureSpecific|Compact)\w*Data|MessageGroup)\b")
# The ECB names a message's structure, which is mostly its dataset and a digit.
ECB_STRUCTURE = re.compile(r"ECB_(FM|[A-Z]+)D?\d")
OWN_ELEMENTS = {"ObsDimension": "TIME_PERIOD", "Time": "TIME_PERIOD", "ObsValue": "OBS_VALUE"}


def xml_sheet(text: str, path: Path, name: str, budget: Budget) -> Sheet:
    if not SDMX_MESSAGE.search(text[:5000]) or "<!DOCTYPE" in text:
        raise InputError(
            f"{path}: this is a web page, or XML without SDMX data. Download the data as CSV; "
            "if a spreadsheet opens it, save it as xlsx."
        )
    budget.spend(rows=text.count("<") // 8)
    return _sheet(_sdmx_records(text), path, name, budget)


def json_sheet(text: str, path: Path, name: str, budget: Budget) -> Sheet:
    budget.spend(cells=text.count(","))
    nodes = list(_near_the_top(json.loads(text), depth=2))
    cubes = [n for n in nodes if isinstance(n, dict) and {"dimension", "value"} <= n.keys()]
    if cubes:
        return _sheet((one for cube in cubes for one in _cube_records(cube)), path, name, budget)
    if any(isinstance(node, dict) and "dataSets" in node for node in nodes):
        raise InputError(f"{path}: SDMX-JSON is not read. Download the data as CSV or SDMX-ML.")
    lists = [n for n in nodes if isinstance(n, list) and all(isinstance(one, dict) for one in n)]
    longest: list[Record] = max(lists, key=len, default=[])
    return _sheet(map(_flat, longest), path, name, budget)


def _sheet(records: Iterable[Record], path: Path, name: str, budget: Budget) -> Sheet:
    headings: Record = {}

    def row(record: Record) -> list[Cell]:
        headings.update(record)
        return [as_cell(record.get(heading)) for heading in headings]

    rows = budget.kept(map(row, records))
    return Sheet(path, [list(headings), *rows], name)


def _sdmx_records(text: str) -> Iterator[Record]:
    """Generic and structure-specific messages. An observation inherits its series' codes."""
    dataset, in_observation = "", False
    series: Record = {}
    for event, element in ElementTree.iterparse(io.StringIO(text), ("start", "end")):
        match event, element.tag.rpartition("}")[2]:
            case "start", "Series":
                series = dict(element.attrib)
            case "start", "Obs":
                in_observation = True
            case "end", "Ref" | "Structure" | "KeyFamilyRef" if not dataset:
                dataset = element.get("id") or element.get("structureID") or element.text or ""
                dataset = dataset.strip()
            case "end", "SeriesKey":
                series = _codes(element)
                if ecb := ECB_STRUCTURE.fullmatch(dataset):
                    series["KEY"] = ".".join([ecb[1], *series.values()])
            case "end", "Attributes" if series and not in_observation:
                series |= _codes(element)
            case "end", "Obs":
                yield {"DATAFLOW": dataset, **series, **element.attrib, **_codes(element)}
                in_observation = False
                element.clear()


def _codes(element: ElementTree.Element) -> Record:
    codes = {}
    for child in element.iter():
        tag = child.tag.rpartition("}")[2]
        if tag == "Value" or tag in OWN_ELEMENTS:
            name = OWN_ELEMENTS.get(tag) or child.get("id") or child.get("concept", "")
            codes[name] = child.get("value", child.text)
    return codes


def _near_the_top(node: Any, depth: int) -> Iterator[Any]:
    yield node
    if depth and isinstance(node, dict | list) and len(node) < 100:
        for child in node.values() if isinstance(node, dict) else node:
            yield from _near_the_top(child, depth - 1)


def _flat(record: Record) -> Record:
    """The World Bank gives a label as `{"id": ..., "value": ...}`."""
    simple = {k: v.get("value") if isinstance(v, dict) else v for k, v in record.items()}
    return {name: value for name, value in simple.items() if not isinstance(value, dict | list)}


def _cube_records(cube: Record) -> Iterator[Record]:
    """JSON-stat 1 and 2: the values run through the categories, the last dimension fastest."""
    about = cube if "id" in cube else cube["dimension"]
    time = (about.get("role") or {}).get("time") or ()
    dimensions = [_categories(n, cube["dimension"][n]["category"], n in time) for n in about["id"]]
    values, status = cube["value"], cube.get("status") or {}
    sizes = list(map(len, dimensions))
    if sizes != about["size"] or (isinstance(values, list) and len(values) != math.prod(sizes)):
        raise ValueError("its values do not fit its dimensions")
    dataset = (cube.get("extension") or {}).get("id")
    shared = {"DATAFLOW": dataset} if dataset else {"title": cube.get("label")}
    flags = dict(_by_position(status)) if isinstance(status, dict | list) else {}
    for position, value in _by_position(values):
        record, rest = {"OBS_VALUE": value, "OBS_FLAG": flags.get(position)}, position
        for categories in reversed(dimensions):
            rest, at = divmod(rest, len(categories))
            record = categories[at] | record
        if rest:
            raise ValueError("its values do not fit its dimensions")
        yield shared | record


def _by_position(values: Record | list[Any]) -> list[tuple[int, Any]]:
    pairs = values.items() if isinstance(values, dict) else enumerate(values)
    return sorted((int(at), value) for at, value in pairs if value is not None)


def _categories(name: str, category: Record, is_time: bool) -> list[Record]:
    labels = category.get("label") or {}
    index = category.get("index") or list(labels)
    codes = sorted(index, key=index.__getitem__) if isinstance(index, dict) else index
    if is_time or name.lower() in ("time", "tid"):
        # Some offices number their periods, and spell them only in the labels.
        return [{"TIME_PERIOD": c if re.search(r"\d{4}", c) else labels.get(c, c)} for c in codes]
    return [{name: code, f"{name} label": labels.get(code)} for code in codes]
