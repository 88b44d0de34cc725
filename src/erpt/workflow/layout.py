"""Paths under the results folder. A job's name is `MODEL/SPEC/UNIT`."""

from pathlib import Path

PAGE = Path("report.html")


def observations(results: Path) -> Path:
    return results / "series/observations.parquet"


def inventory(results: Path) -> Path:
    return results / "series/inventory.csv"


def notices(results: Path) -> Path:
    return results / "series/notices.json"


def download_notices(results: Path) -> Path:
    return results / "series/download.json"


def sample(results: Path, job: str) -> Path:
    return results / "samples" / f"{job}.parquet"


def sample_shock(results: Path, job: str) -> Path:
    return results / "samples" / f"{job}.shock.npz"


def described(results: Path, model: str) -> Path:
    return results / "described" / f"{model}.parquet"


def job_folder(results: Path, job: str) -> Path:
    return results / "models" / job


def log(results: Path, step: str) -> Path:
    return results / "logs" / f"{step}.log"


def receipt(results: Path, step: str) -> Path:
    return results / ".steps" / f"{step}.json"


def marker(results: Path, batch: str) -> Path:
    """An empty file: all that Snakemake sees of a batch."""
    return results / ".steps" / f"{batch}.done"


def stored(results: Path, job: str) -> Path:
    return results / ".store" / job
