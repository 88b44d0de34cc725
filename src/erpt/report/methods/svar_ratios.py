"""The papers' own ratio: the price level over the depreciation at the same horizon."""

from collections.abc import Sequence

from erpt.report.methods import svar_readings as read
from erpt.report.parts import wording
from erpt.report.parts.blocks import Figure
from erpt.report.parts.charts import Grid, Panel, over_horizons, plain
from erpt.report.parts.results import Job
from erpt.report.sections.common import horizon_label, sample_name

NOTE = (
    "The response of the price level over the depreciation at the same horizon. Where the band of "
    "that depreciation includes zero, the ratio is not identified: it is drawn as the papers draw "
    "it, and says nothing about the size of pass-through."
)
CORRECTION = (
    "A member's own effective rate includes its euro area partners, so it moves less than the "
    "euro's. The corrected estimate is per 1% of the euro's rate, and is comparable across areas."
)


def remark(jobs: Sequence[Job], shock: str) -> str:
    """The horizons at which the ratio is not identified in one of `jobs`."""
    horizons = [horizon for job in jobs for horizon in read.unidentified(job, shock)]
    if not horizons:
        return ""
    span = " to ".join(map(str, dict.fromkeys([min(horizons), max(horizons)])))
    return f"{read.UNIDENTIFIED} at {span}"


def samples_panel(title: str, jobs: Sequence[Job], price: str, shock: str) -> Panel:
    """One area in several samples. The one without the surge has no band."""
    curves = {job: read.preferred(job, read.RATIO, price, shock) for job in jobs}
    lines = [
        over_horizons(
            plain(curve) if style and job.without_surge else curve, sample_name(job), style
        )
        for style, (job, curve) in enumerate(curves.items())
    ]
    return Panel(title, lines, remark=remark(jobs, shock))


def corrected_panel(title: str, job: Job, price: str, shock: str) -> Panel:
    own, euro = (
        job.curve(f"{read.RATIO}{suffix}", variable=price, shock=shock)
        for suffix in ("", "_corrected")
    )
    lines = [over_horizons(euro, "Corrected"), over_horizons(plain(own), "Uncorrected", 1)]
    return Panel(title, lines if euro else [over_horizons(own)], remark=remark([job], shock))


def by_shock(name: str, title: str, jobs: Sequence[Job]) -> Figure:
    """Each price's ratio after each shock of the first job, with the others' beside it."""
    prices, shocks = read.prices_of(jobs[0]), read.shocks_of(jobs[0])
    panels = [samples_panel(wording.shock(s), jobs, p, s) for p in prices for s in shocks]
    rows = [wording.variable(price) for price in prices]
    grid = Grid(panels, len(shocks), horizon_label(jobs[0]), wording.PER_ONE, "row", rows)
    return Figure(name, title, grid, NOTE)


def by_area(
    name: str, title: str, jobs: Sequence[Job], columns: Sequence[tuple[str, str, str]]
) -> Figure | None:
    """A row for each job, and a column for each heading, price and shock."""
    if not (jobs and columns):
        return None
    panels = [corrected_panel(head, job, *labels) for job in jobs for head, *labels in columns]
    areas = [wording.area(job.unit) for job in jobs]
    grid = Grid(panels, len(columns), horizon_label(jobs[0]), wording.PER_ONE, "row", areas)
    corrected = any(f"{read.RATIO}_corrected" in job.quantities for job in jobs)
    return Figure(name, title, grid, NOTE + f" {CORRECTION}" * corrected)
