"""What one job is estimated with. An edit here repeats every job, so it imports little."""

from dataclasses import dataclass
from pathlib import Path

from erpt.models.spec import ModelSpec


@dataclass(frozen=True)
class Estimation:
    results: Path
    name: str
    code: str
    module: str
    spec: ModelSpec
    seed: int
    takes_shock: bool
