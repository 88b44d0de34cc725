"""What the samples of one model are made from."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from erpt.config.sample import SampleSpec
from erpt.config.settings import ShockSource


@dataclass(frozen=True)
class JobData:
    sample: SampleSpec
    shock: ShockSource | None
    described: tuple[SampleSpec, ...]


@dataclass(frozen=True)
class Sampling:
    results: Path
    model: str
    seasonal: Literal["stl", "x13"]
    published_adjusted: tuple[str, ...]
    jobs: dict[str, JobData]
