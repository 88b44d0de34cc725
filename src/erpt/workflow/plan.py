"""From settings to the validated list of jobs. Every Snakemake start runs this, so it is light."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from erpt.config import references
from erpt.config.files import FileSource
from erpt.config.load import Definitions, load_settings
from erpt.config.messages import checking
from erpt.config.sample import SampleSpec
from erpt.config.settings import Settings
from erpt.config.strict import BadValue, require_known_keys
from erpt.models.registry import MODELS
from erpt.workflow.expansion import Job as Job
from erpt.workflow.expansion import expand

NOT_COVERED = (
    "a country that the chosen models cover. For any other, name its prices and exchange rate: "
    "`files: {{cpi: {{path: FILE, column: NAME, geo: {geo}}}, fx_usd: {{...}}}}`"
)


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
    entries = settings.models or MODELS
    chosen = [job for entry in entries for job in planner.select(entry)]
    if settings.countries:
        spare = [job for entry in entries for job in planner.select(entry, on_request=True)]
        chosen = [job for geo in settings.countries for job in _speaking_to(geo, chosen, spare)]
    needed = [source for job in chosen if (source := planner.shock_source(job))]
    order = list(MODELS)
    jobs = sorted([*chosen, *needed], key=lambda job: (order.index(job.model), planner.rank(job)))
    with checking():
        if not jobs:
            raise BadValue("models", settings.models, "models that have a specification")
        # A narrowed run may leave out the scenario's country on purpose.
        if not (settings.models or settings.countries):
            for geo in set(settings.scenario).difference(*(job.areas for job in jobs)):
                raise BadValue("scenario", geo, "a country of this run: add it to `countries`")
    return Plan(settings, {job.name: job for job in jobs})


def _speaking_to(geo: str, usual: list[Job], every: list[Job]) -> list[Job]:
    """A country that has no answer among the `usual` jobs gets one that is on request."""
    jobs = [job for job in usual if geo in job.areas]
    if not any(job.engine.answers for job in jobs):
        jobs += [job for job in every if geo in job.areas and job.engine.answers]
    with checking():
        if not jobs:
            raise BadValue("countries", geo, NOT_COVERED.format(geo=geo))
    return jobs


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

    def select(self, entry: str, key: str = "models", on_request: bool = False) -> list[Job]:
        """The jobs of `MODEL`, `MODEL/SPEC` or `MODEL/SPEC/UNIT`."""
        model, name, unit = [*entry.split("/", 2), "", ""][:3]
        _require(key, entry, model, MODELS)
        names = self._definitions.names(model)
        if not name:
            jobs = [job for name in names for job in self._of(model, name)]
            return [job for job in jobs if on_request or not job.on_request]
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
                supplied = partial(self._supplied, model)
                self._jobs[model, name] = expand(model, name, tree, self._settings, supplied)
        return self._jobs[model, name]

    def _supplied(self, model: str, sample: SampleSpec, unit: str) -> tuple[str, ...]:
        """The areas whose series the user brings, unless a usual job of `unit` has them.

        A file that names no area may be of any country asked for; so may a folder of data.
        """
        settings, asked = self._settings, self._settings.countries or ()
        areas = [
            {geo for file in settings.files.get(series, ()) for geo in _areas_of(file, asked)}
            for variable in sample.variables.values()
            for series in (term.candidates(unit)[0] for term in variable.terms)
        ]
        brought = set.intersection(*areas)
        if not brought and not asked:
            return ()
        listed = [
            job
            for name in self._definitions.names(model)
            if not self._definitions.resolve(model, name).get("for_files")
            for job in self._of(model, name)
        ]
        if settings.data not in ("live", "demo") and not settings.files:
            brought |= set(asked).difference(*(job.areas for job in listed))
        usual = [job.areas for job in listed if job.unit == unit and not job.on_request]
        return tuple(sorted(brought.difference(*usual)))


def _areas_of(file: FileSource, asked: Sequence[str]) -> Sequence[str]:
    return [file.geo] if file.geo else asked


def _require(key: str, value: str, choice: str, allowed: Iterable[str]) -> None:
    with checking():
        if choice not in allowed:
            raise BadValue(key, value, ", ".join(allowed) or "nothing: there is none to choose")
