"""The files that pass between stages. Each is stamped with a format, and appears whole or never."""

import io
import itertools
import json
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, cast

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq

from erpt.models.result import Shock
from erpt.notes import Kind, announce, announcements
from erpt.workflow.files import FORMAT, stamped
from erpt.workflow.files import read_json as read_json
from erpt.workflow.files import replacing as replacing
from erpt.workflow.files import write_json as write_json

# Text that has apostrophes there already gets one more, so that reading can take one off.
FORMULA = re.compile(r"'*([\t\r]|\s*[=+\-@])")


def write_table(path: Path, frame: pd.DataFrame, **facts: Any) -> None:
    """Parquet, with `facts` in its metadata. The same table always gives the same bytes."""
    with replacing(path) as partial:
        pq.write_table(_as_arrow(frame, facts), partial)


def write_long_table(stem: Path, parts: Iterable[pd.DataFrame], **facts: Any) -> None:
    """Parquet and CSV, a part at a time, so that memory does not grow with the table.

    Arrow writes CSV ten times as fast as pandas, but quotes all text or none.
    """
    first = next(parts := iter(parts))
    with (
        replacing(stem.with_suffix(".parquet")) as binary,
        replacing(stem.with_suffix(".csv")) as text,
        pq.ParquetWriter(binary, _as_arrow(first, facts).schema) as parquet,
        text.open("wb") as csv,
    ):
        csv.write(first[:0].to_csv(index=False).encode())
        for part in itertools.chain([first], parts):
            parquet.write_table(_as_arrow(part, facts))
            csv.write(_csv_rows(inert(part)))


def _as_arrow(frame: pd.DataFrame, facts: Mapping[str, Any]) -> pa.Table:
    table = pa.Table.from_pandas(frame, preserve_index=False, nthreads=1)
    stamp = json.dumps({"format": FORMAT, **facts})
    return table.replace_schema_metadata({**table.schema.metadata, "erpt": stamp})


def _csv_rows(frame: pd.DataFrame) -> bytes:
    options = pyarrow.csv.WriteOptions(include_header=False, quoting_style="none")
    try:
        pyarrow.csv.write_csv(_as_arrow(frame, {}), rows := io.BytesIO(), options)
    except pa.ArrowInvalid:  # some text needs quotes
        return frame.to_csv(index=False, header=False).encode()
    return rows.getvalue()


def read_table(path: Path) -> tuple[pd.DataFrame, dict[str, Any]]:
    with pq.ParquetFile(path) as file:
        table = file.read(use_threads=False)
    return table.to_pandas(use_threads=False), stamped(path, table.schema.metadata[b"erpt"])


def read_long_table(path: Path, categories: Sequence[str]) -> pd.DataFrame:
    """A column at a time, and with repeated text held once: a quarter of the memory."""
    with pq.ParquetFile(path, read_dictionary=categories) as file:
        stamped(path, file.schema_arrow.metadata[b"erpt"])
        columns = {
            name: file.read([name], use_threads=False)[name].to_pandas(use_threads=False)
            for name in file.schema_arrow.names
        }
    return pd.DataFrame(columns, copy=False)


def write_csv(path: Path, frame: pd.DataFrame) -> None:
    """With an apostrophe before any text that a spreadsheet would run as a formula."""
    with replacing(path) as partial:
        inert(frame).to_csv(partial, index=False)


def inert(frame: pd.DataFrame) -> pd.DataFrame:
    columns = {}
    for name, column in frame.select_dtypes(["str", "object"]).items():
        texts = [text for text in column.unique() if isinstance(text, str)]
        if changes := {text: f"'{text}" for text in texts if FORMULA.match(text)}:
            columns[str(name)] = column.replace(changes)
    return frame.assign(**columns)


def read_csv(path: Path) -> pd.DataFrame:
    """Every cell as the text that `write_csv` was given; a missing one is empty."""
    table = pd.read_csv(path, dtype=str, keep_default_na=False)
    return table.map(lambda text: text[1:] if text[:1] == "'" and FORMULA.match(text) else text)


@contextmanager
def keeping_notices(path: Path, earlier: Iterable[Mapping[str, str]] = ()) -> Iterator[None]:
    """Write what the block announces to `path`, after the `earlier` notices."""
    with announcements() as notes:
        for notice in earlier:
            announce(notice["text"], cast(Kind, notice["kind"]))
        yield
    write_json(path, {"notices": [{"kind": note.kind, "text": str(note)} for note in notes]})


def write_arrays(path: Path, arrays: Mapping[str, Any]) -> None:
    with replacing(path) as partial, partial.open("wb") as file:
        np.savez(file, allow_pickle=False, format=FORMAT, **arrays)


def write_shocks(path: Path, shocks: Mapping[str, Shock]) -> None:
    """A shock's placebos are stored beside it, as `NAME~0`, `NAME~1` and so on."""
    placebos = {f"{n}~{i}": p for n, s in shocks.items() for i, p in enumerate(s.placebos)}
    arrays = {
        f"{name}.{key}": np.float32(value) if key == "draws" else value
        for name, shock in {**shocks, **placebos}.items()
        for key, value in vars(shock).items()
        if key != "placebos"
    }
    write_arrays(path, arrays)


def read_shocks(path: Path) -> dict[str, Shock]:
    with np.load(path) as arrays:
        names = [key.removesuffix(".periods") for key in arrays if key.endswith(".periods")]

        def read(name: str) -> Shock:
            return Shock(
                periods=tuple(arrays[f"{name}.periods"].tolist()),
                median=arrays[f"{name}.median"],
                median_appreciation=float(arrays[f"{name}.median_appreciation"]),
                draws=arrays[f"{name}.draws"].astype(np.float64),
                appreciation=arrays[f"{name}.appreciation"],
                name=str(arrays[f"{name}.name"]),
                placebos=tuple(read(other) for other in names if other.startswith(f"{name}~")),
            )

        return {name: read(name) for name in names if "~" not in name}
