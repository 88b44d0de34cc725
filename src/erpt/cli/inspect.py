"""`erpt inspect`: the series that a file holds, and the settings that would read it."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

import yaml

from erpt.areas import NAMES, area_code
from erpt.config.files import DateOrder, DecimalMark, FileSource
from erpt.paths import USER_SETTINGS

if TYPE_CHECKING:
    from erpt.sources.files.survey import Finding, Survey
    from erpt.workflow.plan import Plan


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("--series", help="check it as this series of the catalogue, such as cpi")
    parser.add_argument("--geo", help="the area, where the file names none or several")
    parser.add_argument("--column", help="show only the series with this heading or these codes")
    parser.add_argument("--sheet", help="show only this sheet")
    parser.add_argument("--date-order", choices=get_args(DateOrder))
    parser.add_argument("--decimal", choices=get_args(DecimalMark))


def run(plan: "Plan", file: Path, series: str | None, geo: str | None, **options: Any) -> int:
    from erpt.sources.files.survey import Survey  # slow, and help must answer at once

    source = FileSource(path=file.as_posix(), geo=geo and (area_code(geo) or geo), **options)
    result = Survey(source, plan.settings.catalogue, series)
    print(f"{file} holds {len(result.findings) + result.not_shown} series.")
    for finding in result.findings:
        print("", *_described(finding), sep="\n")
    if result.not_shown:
        print(f"\n{result.not_shown} more are not shown: choose with --column, --geo or --sheet.")
    if result.files:
        print("", *_settings(result), sep="\n")
    return 0 if result.files else 1


def _described(finding: "Finding") -> list[str]:
    from erpt.sources.frequency import FREQUENCY_NAMES

    column, geo = finding.identity.column, finding.identity.geo or ""
    sheet = f" in {column.sheet.name!r}" if column.sheet.name else ""
    lines = [f"{column.title}{sheet}" + (f" ({NAMES[geo]})" if geo in NAMES else "")]
    if seen := finding.observations:
        first, last = min(seen), max(seen)
        lines.append(
            f"  {FREQUENCY_NAMES[first.frequency]}, {first} to {last}, {len(seen)} values; "
            f"first {seen[first].value:.10g}, last {seen[last].value:.10g}"
        )
    lines += [f"  Doubt: {doubt}" for doubt in finding.doubts]
    return lines + [f"  Refused: {finding.refusal}"] * bool(finding.refusal)


def _settings(result: "Survey") -> list[str]:
    from erpt.sources.files.survey import SOME_AREA

    lines = [f"# For {USER_SETTINGS}. Keep the entries you need, and check the names guessed."]
    if result.entries:
        lines.append("# For the models to use a series, give it their name for it, such as cpi.")
    if any(finding.identity.geo == SOME_AREA for finding in result.findings):
        lines.append(f"# Replace {SOME_AREA} by the area's code, or run this again with --geo.")
    files = {name: own[0] if len(own) == 1 else own for name, own in result.files.items()}
    sections: dict[str, dict[str, Any]] = {"catalogue": result.entries, "files": files}
    for key, entries in sections.items():
        lines += [f"{key}:"] * bool(entries)
        lines += [f"  {_inline({name: entry})[1:-1]}" for name, entry in entries.items()]
    return lines


def _inline(value: object) -> str:
    options: Any = {"default_flow_style": True, "allow_unicode": True, "sort_keys": False}
    return str(yaml.safe_dump(value, width=10**6, **options)).strip()
