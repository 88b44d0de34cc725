"""The figures and briefs, shared among workers."""

from collections.abc import Mapping
from typing import Any

from erpt.report.draw.stage import figure_tasks


def draw(settings: Mapping[str, Any], part: int, parts: int) -> None:
    for task in figure_tasks(settings)[part::parts]:
        task()
