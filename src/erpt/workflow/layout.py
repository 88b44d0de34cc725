"""Paths under the results folder. A job's name is `MODEL/SPEC/UNIT`."""

from pathlib import Path


def observations(results: Path) -> Path:
    return results / "series/observations.parquet"


def inventory(results: Path) -> Path:
    return results / "series/inventory.csv"


def sample(results: Path, job: str) -> Path:
    return results / "samples" / f"{job}.parquet"


def sample_shock(results: Path, job: str) -> Path:
    return results / "samples" / f"{job}.shock.npz"


def described(results: Path, model: str) -> Path:
    return results / "described" / f"{model}.parquet"


def job_folder(results: Path, job: str) -> Path:
    return results / "models" / job
