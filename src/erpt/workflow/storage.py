"""The files that pass between stages. Each is stamped with a format, and appears whole or never."""

import json
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from erpt.errors import InputError
from erpt.models.result import Shock

FORMAT = 1


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A temporary path that becomes `path` once the block has ended well."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        yield partial
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def write_table(path: Path, frame: pd.DataFrame, **facts: Any) -> None:
    """Parquet, with `facts` in its metadata. The same table always gives the same bytes."""
    table = pa.Table.from_pandas(frame, preserve_index=False)
    stamp = json.dumps({"format": FORMAT, **facts})
    with replacing(path) as partial:
        pq.write_table(
            table.replace_schema_metadata({**table.schema.metadata, "erpt": stamp}), partial
        )


def read_table(path: Path) -> tuple[pd.DataFrame, dict[str, Any]]:
    with pq.ParquetFile(path) as file:
        table = file.read(use_threads=False)
    return table.to_pandas(use_threads=False), _checked(path, table.schema.metadata[b"erpt"])


def write_csv(path: Path, frame: pd.DataFrame) -> None:
    with replacing(path) as partial:
        frame.to_csv(partial, index=False)


def write_json(path: Path, facts: Mapping[str, Any]) -> None:
    with replacing(path) as partial:
        partial.write_text(json.dumps({"format": FORMAT, **facts}, indent=1) + "\n")


def read_json(path: Path) -> dict[str, Any]:
    return _checked(path, path.read_bytes())


def write_arrays(path: Path, arrays: Mapping[str, Any]) -> None:
    with replacing(path) as partial, partial.open("wb") as file:
        np.savez(file, allow_pickle=False, format=FORMAT, **arrays)


def write_shocks(path: Path, shocks: Mapping[str, Shock]) -> None:
    arrays = {f"{name}.{k}": v for name, shock in shocks.items() for k, v in vars(shock).items()}
    draws = {key: np.float32(value) for key, value in arrays.items() if key.endswith(".draws")}
    write_arrays(path, arrays | draws)


def read_shocks(path: Path) -> dict[str, Shock]:
    with np.load(path) as arrays:
        names = [key.removesuffix(".periods") for key in arrays if key.endswith(".periods")]
        return {
            name: Shock(
                periods=tuple(arrays[f"{name}.periods"].tolist()),
                median=arrays[f"{name}.median"],
                median_appreciation=float(arrays[f"{name}.median_appreciation"]),
                draws=arrays[f"{name}.draws"].astype(np.float64),
                appreciation=arrays[f"{name}.appreciation"],
                name=str(arrays[f"{name}.name"]),
            )
            for name in names
        }


def _checked(path: Path, text: bytes) -> dict[str, Any]:
    facts: dict[str, Any] = json.loads(text)
    if facts.pop("format") > FORMAT:
        raise InputError(f"{path} was written by a newer version of erpt. Upgrade to read it.")
    return facts
