"""Parquet and Stata files, as a row of headings and rows of cells."""

import io
import warnings
from pathlib import Path

import pandas as pd

from erpt.sources.files.opening.limits import Budget
from erpt.sources.files.sheet import Cell, Sheet, as_cell


def parquet_sheet(data: bytes, path: Path, name: str, budget: Budget) -> Sheet:
    from pyarrow import parquet

    about = parquet.read_metadata(io.BytesIO(data))
    groups = (about.row_group(number) for number in range(about.num_row_groups))
    budget.spend(
        bytes=sum(group.total_byte_size for group in groups),
        rows=about.num_rows,
        cells=about.num_rows * about.num_columns,
    )
    frame = pd.read_parquet(io.BytesIO(data))
    if frame.index.name or not pd.api.types.is_integer_dtype(frame.index):
        frame = frame.reset_index(allow_duplicates=True)
    return Sheet(path, _rows(frame), name)


def stata_sheet(data: bytes, path: Path, name: str, budget: Budget) -> Sheet:
    """The variables' labels stand above their names, as a second row of headings."""
    with warnings.catch_warnings(), pd.read_stata(io.BytesIO(data), iterator=True) as reader:
        warnings.simplefilter("ignore", UnicodeWarning)  # it falls back on Latin-1
        labels = reader.variable_labels()
        frame = reader.read()  # type: ignore[attr-defined]  # the stubs lack it
    budget.spend(rows=len(frame), cells=frame.size)
    described = [as_cell(labels[variable] or variable) for variable in frame]
    return Sheet(path, [described] * any(labels.values()) + _rows(frame), name)


def _rows(frame: pd.DataFrame) -> list[list[Cell]]:
    levels = [frame.columns.get_level_values(level) for level in range(frame.columns.nlevels)]
    columns = []
    for _, column in frame.items():
        if column.dtype == "float32":  # by way of text, 101.6 does not become 101.599998
            column = column.astype(str).astype(float)
        columns.append(map(as_cell, column.astype(object).where(column.notna(), None)))
    return [list(map(as_cell, level)) for level in levels] + list(
        map(list, zip(*columns, strict=True))
    )
