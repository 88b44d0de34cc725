"""What the report knows of a method. Each module of `report/methods/` states one `METHOD`."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from erpt.report.parts.averages import Average
from erpt.report.parts.blocks import Section
from erpt.report.parts.readings import Reading, consumer_prices
from erpt.report.parts.results import LATEST, Job, Results


def _nothing(job: Job) -> tuple[()]:
    return ()


@dataclass(frozen=True)
class Method:
    name: str
    style: int
    """Its colour and marker."""
    shock: str
    """How it tells its shock apart, in a few words."""
    measure: str
    """What `readings` measure, in a sentence."""
    section: Callable[[Results], Section]
    """Methods that give the same function share one section."""

    averages: Callable[[Job], Iterable[Average]] = _nothing
    """For the first sentence, the outlook and the chain: one for each area of `job.answers`."""
    on_impact: Callable[[Job], Iterable[Reading]] = _nothing
    """For the opening: each area, price and shock, per 1% depreciation on impact."""
    opens: Callable[[Job], bool] = lambda job: job.spec in ("baseline", LATEST)
    """Whether the opening shows the job. It finds the job's twin without the surge by itself."""

    readings: Callable[[Job], Iterable[Reading]] = _nothing
    """For the tables of all methods: each area, price and shock, by the paper's own measure."""
    summary: Callable[[list[Reading]], list[Reading]] = consumer_prices
    """Those of a job's readings that stand for it in the table of all countries."""
    usual: tuple[str, ...] = ("baseline", LATEST)
    """The specifications that need not be named there. The first that ran for an area is shown."""
    variant: Callable[[Job], str] = lambda job: ""
    """Follows the name, for a specification that has a row of its own there."""

    bands: str = "posterior bands"
    shows_sample: bool = False
    """Its jobs get their panel's sample, as the quantity `sample`."""

    def in_opening(self, job: Job) -> bool:
        return self.on_impact is not _nothing and self.opens(job)
