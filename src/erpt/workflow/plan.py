"""From settings to the validated list of jobs. Every Snakemake start runs this, so it is light."""

import hashlib
import pkgutil
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from erpt.config import references
from erpt.config.load import Definitions, load_settings
from erpt.config.messages import checking
from erpt.config.sample import DIFFERENCED, SampleSpec
from erpt.config.settings import Settings, ShockSource, Specification
from erpt.config.strict import BadValue, require_distinct, require_known_keys
from erpt.models.registry import MODELS, Engine
from erpt.models.spec import JobContext, ModelSpec


@dataclass(frozen=True)
class Job:
    model: str
    spec_name: str
    unit: str
    title: str
    sample: SampleSpec
    shock: ShockSource | None
    described: tuple[SampleSpec, ...]
    spec: ModelSpec
    seed: int

    @property
    def name(self) -> str:
        return f"{self.model}/{self.spec_name}/{self.unit}"

    @property
    def engine(self) -> Engine:
        return MODELS[self.model]


@dataclass(frozen=True)
class Plan:
    settings: Settings
    jobs: dict[str, Job]

    @property
    def results(self) -> Path:
        return self.settings.results_folder

    @property
    def needed(self) -> dict[str, tuple[str, ...]]:
        """The areas of each series that some job may read."""
        areas = defaultdict(set)
        for job in self.jobs.values():
            for sample in (job.sample, *job.described):
                for series, geo in references.series_used(sample, job.unit):
                    areas[series].add(geo)
            if job.shock and job.shock.series:
                areas[job.shock.series].add(job.shock.geo)
        return {series: tuple(sorted(areas[series])) for series in sorted(areas)}

    def job(self, model: str, spec: str, unit: str) -> Job:
        return self.jobs[f"{model}/{spec}/{unit}"]

    def of(self, model: str) -> list[Job]:
        return [job for job in self.jobs.values() if job.model == model]


def load_plan(*layers: Mapping[str, Any]) -> Plan:
    """Validate the settings in `layers`; raise `InputError` at the first fault."""
    settings = load_settings(*layers)
    with checking():
        _check_sources(settings)
    with checking("specs"):
        require_known_keys(settings.specs, MODELS)
    planner = _Planner(settings)
    for model, changes in settings.specs.items():
        planner.check_changes(model, changes)
    chosen = [job for entry in settings.models or MODELS for job in planner.select(entry)]
    needed = [source for job in chosen if (source := planner.shock_source(job))]
    order = list(MODELS)
    jobs = sorted([*chosen, *needed], key=lambda job: (order.index(job.model), planner.rank(job)))
    with checking():
        if not jobs:
            raise BadValue("models", settings.models, "models that have a specification")
    return Plan(settings, {job.name: job for job in jobs})


def job_seed(run_seed: int, name: str) -> int:
    return int.from_bytes(hashlib.sha256(f"{run_seed}:{name}".encode()).digest()[:4])


def _check_sources(settings: Settings) -> None:
    if settings.data not in ("live", "demo") and not Path(settings.data).is_dir():
        raise BadValue("data", settings.data, "live, demo, or a folder that exists")
    for series, files in settings.files.items():
        references.require_series("files", series, settings.catalogue)
        for file in files:
            if not Path(file.path).is_file():
                raise BadValue(f"files.{series}.path", file.path, "a file that exists")
            if file.geo is not None:
                references.require_area(f"files.{series}.geo", file.geo, settings.catalogue)


class _Planner:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._definitions = Definitions(settings.specs)
        self._jobs: dict[tuple[str, str], list[Job]] = {}

    def check_changes(self, model: str, changes: Mapping[str, object]) -> None:
        """What the user wrote is checked even where this run does not select it."""
        shipped = Definitions({}).names(model)
        for name, change in changes.items():
            if change is not None:
                self._of(model, name)
            elif name not in shipped:
                with checking("specs"):
                    raise BadValue(model, name, f"null for one of {', '.join(shipped)}")

    def select(self, entry: str, key: str = "models") -> list[Job]:
        """The jobs of `MODEL`, `MODEL/SPEC` or `MODEL/SPEC/UNIT`."""
        model, name, unit = [*entry.split("/", 2), "", ""][:3]
        _require(key, entry, model, MODELS)
        names = self._definitions.names(model)
        if not name:
            return [job for name in names for job in self._of(model, name)]
        _require(key, entry, f"{model}/{name}", [f"{model}/{name}" for name in names])
        jobs = self._of(model, name)
        if unit:
            _require(key, entry, entry, [job.name for job in jobs])
        return [job for job in jobs if unit in ("", job.unit)]

    def rank(self, job: Job) -> tuple[int, int]:
        units = [other.unit for other in self._of(job.model, job.spec_name)]
        return self._definitions.names(job.model).index(job.spec_name), units.index(job.unit)

    def shock_source(self, job: Job) -> Job | None:
        if job.shock is None or job.shock.job is None:
            return None
        key = f"specs.{job.model}.{job.spec_name}.shock"
        source = self.select(job.shock.job, f"{key}.source")[0]
        _require(f"{key}.name", job.shock.name, job.shock.name, getattr(source.spec, "shocks", ()))
        with checking(key):
            if source.sample.frequency != job.sample.frequency:
                raise BadValue("source", source.name, "an SVAR of the sample's frequency")
        return source

    def _of(self, model: str, name: str) -> list[Job]:
        if (model, name) not in self._jobs:
            tree = self._definitions.resolve(model, name)
            with checking("specs", model, name):
                self._jobs[model, name] = self._expand(model, name, tree)
        return self._jobs[model, name]

    def _expand(self, model: str, name: str, tree: dict[str, Any]) -> list[Job]:
        engine, catalogue = MODELS[model], self._settings.catalogue
        spec_type: type[ModelSpec] = pkgutil.resolve_name(engine.spec_type)
        require_known_keys(tree, [*Specification.model_fields, *spec_type.model_fields])
        common = {key: tree.pop(key) for key in Specification.model_fields if key in tree}
        given = Specification.model_validate(common)
        spec = spec_type.model_validate(tree)
        _check_layout(given, engine)
        references.check_prices(getattr(spec, "prices", ()), given.sample)
        if given.shock:
            references.check_shock_series(given.shock, given.sample.frequency, catalogue)
        described = tuple(
            given.sample.model_copy(update={"variables": {label: variable}})
            for label, variable in given.describe.items()
        )
        jobs = []
        for unit in given.units:
            if not engine.panel:
                references.require_area("units", unit, catalogue)
            references.check_sample(given.sample, unit, catalogue)
            for sample in described:
                references.check_sample(sample, unit, catalogue, "describe")
            if fx_rise := getattr(spec, "fx_rise", None):
                for area in given.sample.areas or (unit,):
                    references.check_fx_rise(fx_rise, given.sample, area, catalogue)
            bound = spec.for_job(_context(given.sample, unit, self._settings.effort))
            seed = job_seed(self._settings.seed, f"{model}/{name}/{unit}")
            jobs.append(
                Job(
                    model,
                    name,
                    unit,
                    given.title,
                    given.sample,
                    given.shock,
                    described,
                    bound,
                    seed,
                )
            )
        return jobs


def _require(key: str, value: str, choice: str, allowed: Iterable[str]) -> None:
    with checking():
        if choice not in allowed:
            raise BadValue(key, value, ", ".join(allowed) or "nothing: there is none to choose")


def _check_layout(given: Specification, engine: Engine) -> None:
    require_distinct("units", given.units, "unit")
    if engine.panel != bool(given.sample.areas):
        allowed = "the panel's countries" if engine.panel else "none: list the areas under `units`"
        raise BadValue("sample.areas", list(given.sample.areas), allowed)
    if engine.takes_shock != (given.shock is not None):
        allowed = "a `source` or a `series`" if engine.takes_shock else "none for this model"
        raise BadValue("shock", given.shock and given.shock.model_dump(), allowed)


def _context(sample: SampleSpec, unit: str, effort: float) -> JobContext:
    variables = sample.variables
    return JobContext(
        unit=unit,
        variables=tuple(variables),
        differenced=tuple(n for n, v in variables.items() if v.transform in DIFFERENCED),
        optional=tuple(name for name, variable in variables.items() if variable.optional),
        areas=sample.areas,
        periods_per_year=sample.periods_per_year,
        effort=effort,
    )
