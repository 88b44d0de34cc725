"""From one specification to its checked jobs."""

import hashlib
import pkgutil
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from erpt.config import references
from erpt.config.catalogue import Catalogue
from erpt.config.sample import DIFFERENCED, SampleSpec, Variable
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
    compare_with: tuple[str, ...] = ()
    on_request: bool = False

    @property
    def name(self) -> str:
        return f"{self.model}/{self.spec_name}/{self.unit}"

    @property
    def engine(self) -> Engine:
        return MODELS[self.model]

    @property
    def areas(self) -> tuple[str, ...]:
        """Those that it speaks to."""
        return self.sample.areas or (self.unit,)


def job_seed(run_seed: int, name: str) -> int:
    return int.from_bytes(hashlib.sha256(f"{run_seed}:{name}".encode()).digest()[:4])


def expand(
    model: str,
    name: str,
    tree: dict[str, Any],
    settings: Settings,
    supplied: Callable[[SampleSpec, str], tuple[str, ...]],
) -> list[Job]:
    """`supplied` gives the areas for which the user's files make a sample and unit."""
    engine, catalogue = MODELS[model], settings.catalogue
    spec_type: type[ModelSpec] = pkgutil.resolve_name(engine.spec_type)
    require_known_keys(tree, [*Specification.model_fields, *spec_type.model_fields])
    common = {key: tree.pop(key) for key in Specification.model_fields if key in tree}
    given = Specification.model_validate(common)
    spec = spec_type.model_validate(tree)
    _check_layout(given, engine)
    references.check_prices(getattr(spec, "prices", ()), given.sample)
    if given.shock:
        references.check_shock_series(given.shock, given.sample.frequency, catalogue)
    variables = {
        label: variable.model_copy(update={"whole": True}) if label in spec.whole else variable
        for label, variable in given.sample.variables.items()
    }
    jobs = []
    for unit in given.units:
        sample = given.sample.model_copy(update={"variables": variables})
        if given.for_files and not sample.areas:
            sample = sample.model_copy(update={"areas": supplied(sample, unit)})
            if not sample.areas:
                continue
        if not engine.panel:
            references.require_area("units", unit, catalogue)
        references.check_sample(sample, unit, catalogue)
        described = tuple(
            _described(sample, label, variable, catalogue)
            for label, variable in given.describe.items()
        )
        for extra in described:
            references.check_sample(extra, unit, catalogue, "describe")
        if fx_rise := getattr(spec, "fx_rise", None):
            for area in sample.areas or (unit,):
                references.check_fx_rise(fx_rise, sample, area, catalogue)
        job = Job(
            model=model,
            spec_name=name,
            unit=unit,
            title=given.title,
            sample=sample,
            shock=given.shock,
            described=described,
            spec=spec.for_job(_context(sample, unit, settings)),
            seed=job_seed(settings.seed, f"{model}/{name}/{unit}"),
            compare_with=given.compare_with,
            on_request=given.on_request,
        )
        jobs.append(job)
    return jobs


def _described(
    sample: SampleSpec, label: str, variable: Variable, catalogue: Catalogue
) -> SampleSpec:
    """A quarterly series can stand beside a monthly job, and need not be as long as a sample."""
    entries = [catalogue[term.series] for term in variable.terms if term.series in catalogue]
    quarterly = any(entry.frequency == "Q" for entry in entries)
    frequency = "Q" if quarterly else sample.frequency
    return sample.model_copy(
        update={"variables": {label: variable}, "frequency": frequency, "min_periods": 8}
    )


def _check_layout(given: Specification, engine: Engine) -> None:
    require_distinct("units", given.units, "unit")
    if engine.panel != bool(given.sample.areas or given.for_files):
        allowed = "the panel's countries" if engine.panel else "none: list the areas under `units`"
        raise BadValue("sample.areas", list(given.sample.areas), allowed)
    if engine.takes_shock != (given.shock is not None):
        allowed = "a `source` or a `series`" if engine.takes_shock else "none for this model"
        raise BadValue("shock", given.shock and given.shock.model_dump(), allowed)


def _context(sample: SampleSpec, unit: str, settings: Settings) -> JobContext:
    variables, areas = sample.variables, sample.areas or (unit,)
    return JobContext(
        unit=unit,
        variables=tuple(variables),
        differenced=tuple(n for n, v in variables.items() if v.transform in DIFFERENCED),
        optional=tuple(name for name, variable in variables.items() if variable.optional),
        areas=sample.areas,
        periods_per_year=sample.periods_per_year,
        effort=settings.effort,
        annual=tuple(name for name, v in variables.items() if v.transform == "log_annual"),
        exchange_rate=_exchange_rate(variables.get("fx"), settings.catalogue),
        scenario={geo: path for geo, path in settings.scenario.items() if geo in areas},
    )


def _exchange_rate(fx: Variable | None, catalogue: Catalogue) -> str:
    if fx is None or len(fx.terms) > 1 or fx.terms[0].series not in catalogue:
        return "exchange rate as specified"
    [term] = fx.terms
    title = catalogue[term.series].title.partition(",")[0] or f"exchange rate {term.series}"
    return title[0].lower() + title[1:] + f" ({term.geo})" * (term.geo != "own")
