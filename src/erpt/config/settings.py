"""The settings of a run, and the workflow's part of a specification."""

import difflib
from pathlib import Path
from typing import Any, Literal, Self

from pydantic import (
    ConfigDict,
    Field,
    ValidationInfo,
    field_validator,
    model_validator,
)

from erpt.areas import NAMES, area_code
from erpt.config.data import DataSettings
from erpt.config.sample import Name, SampleSpec, Scenario, Variable
from erpt.config.strict import BadValue, Strict, require_distinct


class Settings(DataSettings):
    """The top level of a settings file, and the keys of `--config`."""

    model_config = ConfigDict(coerce_numbers_to_str=True)

    results: str | None = None
    """The output folder; null for `results`, or `results/demo` on simulated data."""
    models: tuple[str, ...] | None = Field(default=None, min_length=1)
    """Run only these, and what they need: `MODEL`, `MODEL/SPEC` or `MODEL/SPEC/UNIT`."""
    countries: tuple[str, ...] | None = Field(default=None, min_length=1)
    """Run only what speaks to these, by code or English name. The report opens on the first."""
    scenario: dict[str, Scenario] = {}
    """By country: depreciations, in percent, in the quarters after its last exchange rate."""
    seed: int = Field(default=1, ge=0)
    """With a job's name, it gives the job's seed."""
    effort: float = Field(default=1.0, gt=0, le=1000)
    """Multiplies every number of draws. 1 gives the specifications' own counts. At most 1,000."""
    seasonal: Literal["stl", "x13"] = "stl"
    """The seasonal adjustment. `x13` needs the extra of that name."""
    specs: dict[str, dict[Name, dict[str, Any] | None]] = {}
    """By model and name: changes to a specification, a new one, or null to switch one off."""

    @field_validator("models", "countries", mode="before")
    @classmethod
    def _as_list(cls, given: Any) -> Any:
        return [name.strip() for name in given.split(",")] if isinstance(given, str) else given

    @field_validator("countries", "scenario")
    @classmethod
    def _by_code(cls, given: Any, info: ValidationInfo) -> Any:
        if given is None:
            return None
        own = {geo for entry in info.data.get("catalogue", {}).values() for geo in entry.areas}
        codes = [text if text in own else _country(text) for text in given]
        if isinstance(given, dict):
            require_distinct("", codes, "country")
            return dict(zip(codes, given.values(), strict=True))
        return tuple(dict.fromkeys(codes))

    @field_validator("results")
    @classmethod
    def _no_wildcards(cls, folder: str | None) -> str | None:
        if folder and {"{", "}"} & set(folder):
            raise BadValue("", folder, "a path without braces, which Snakemake takes for wildcards")
        return folder

    @property
    def results_folder(self) -> Path:
        return Path(self.results or ("results/demo" if self.data == "demo" else "results"))


def _country(text: str) -> str:
    if code := area_code(text):
        return code
    close = difflib.get_close_matches(text.title(), NAMES.values(), n=1)
    hint = f" (did you mean {close[0]}?)" if close else ""
    raise BadValue("", text, f"a country's code or English name, such as PL or Poland{hint}")


class ShockSource(Strict):
    """The shock that a second-stage model takes: an SVAR's, or a series."""

    source: str | None = None
    """The SVAR that identifies it, as `MODEL/SPEC`."""
    name: Name = "exchange_rate"
    """Which of that SVAR's shocks."""
    series: str | None = None
    """In place of `source`: a catalogue series, usually one named under `files`."""
    geo: str = "EA"
    """The area of the SVAR's job, or of the series."""
    appreciation: float | None = None
    """With `series`: the percent appreciation on impact that a shock of one brings."""

    @model_validator(mode="after")
    def _one_origin(self) -> Self:
        if (self.source is None) == (self.series is None):
            raise BadValue("source", self.source, "exactly one of `source` and `series`")
        if self.series and not self.appreciation:
            raise BadValue("appreciation", self.appreciation, "with `series`, any number but 0")
        if self.source and self.appreciation is not None:
            raise BadValue("appreciation", self.appreciation, "only with `series`")
        return self

    @property
    def job(self) -> str | None:
        return f"{self.source}/{self.geo}" if self.source else None


class Specification(Strict):
    """The keys that every specification has. Its other keys are its model's."""

    extends: str | None = None
    """The specification that this one differs from: `NAME`, or `MODEL/NAME`."""
    title: str = ""
    """One line for the report."""
    units: tuple[Name, ...] = Field(min_length=1)
    """One job for each: areas; for a panel, a label or the series that `series: unit` means."""
    sample: SampleSpec
    """The data."""
    shock: ShockSource | None = None
    """For `tvp_dfx` and `tvp_univariate`."""
    describe: dict[Name, Variable] = {}
    """Data shown beside the estimates, over the job's span, but not used in them."""
    compare_with: tuple[str, ...] = ()
    """SVARs, as `MODEL/SPEC`, whose exchange rate shock this one's is correlated with."""
    on_request: bool = False
    """Leave it out of a run unless `models` names it, or a country needs it. Not inherited."""
    for_files: bool = False
    """Run it for the countries whose series all come from `files`, in place of `sample.areas`."""
