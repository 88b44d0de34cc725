"""A structural VAR's impulse responses."""

from collections.abc import Sequence
from dataclasses import replace

from erpt.report.methods import svar_readings as read
from erpt.report.methods.svar_parts import TARGET_NOTE
from erpt.report.parts import wording
from erpt.report.parts.blocks import Figure
from erpt.report.parts.charts import INK, Grid, Panel, over_horizons
from erpt.report.parts.results import Job
from erpt.report.sections.common import horizon_label

LEVEL_RESPONSE = "Response of the level, percent (interest rates: points)"


def _grid(job: Job, panels: Sequence[Panel], variables: Sequence[str], unit: str) -> Grid:
    """A row for each variable; or, for a single shock, the variables side by side."""
    titles, columns = [*map(wording.variable, variables)], len(panels) // max(len(variables), 1)
    if columns == 1:
        named = [replace(panel, title=title) for panel, title in zip(panels, titles, strict=True)]
        return Grid(named, 4, horizon_label(job), unit)
    return Grid(panels, columns, horizon_label(job), unit, "row", titles)


def responses(name: str, title: str, job: Job, unit: str = LEVEL_RESPONSE) -> Figure:
    """Every variable's response to every shock, with that of the median-target draw."""
    quantity = "irf_level" if "irf_level" in job.quantities else "irf"

    def panel(variable: str, shock: str) -> Panel:
        median, target = (
            job.curve(own, variable=variable, shock=shock)
            for own in (quantity, f"{quantity}_target")
        )
        if not read.bounded(median):
            return Panel(wording.shock(shock), remark=read.UNIDENTIFIED)
        lines = [over_horizons(median), over_horizons(target, "Median-target draw", INK)]
        return Panel(wording.shock(shock), lines)

    variables = job.labels(quantity, "variable")
    panels = [panel(v, s) for v in variables for s in read.shocks_of(job)]
    sizes = "".join(
        f", but the {wording.shock_in_prose(shock)} shock moves "
        f"{read.the(size['variable'])} by {size['impact']:g} on impact".replace("-", wording.MINUS)
        for shock, size in job.settings.get("size", {}).items()
    )
    note = f"Shocks are of one standard deviation{sizes}. {wording.direction(job)} {TARGET_NOTE}"
    return Figure(name, title, _grid(job, panels, variables, unit), note)


def per_appreciation(name: str, title: str, job: Job) -> Figure:
    """The responses to shocks whose median is an appreciation of 1% after a year."""
    rise = 1 if job.fx_rise == "appreciation" else -1

    def panel(variable: str, shock: str) -> Panel:
        curve = job.curve("irf_level", variable=variable, shock=shock)
        move = job.value("irf_level", job.per_year, variable="fx", shock=shock)
        if not (curve and move and move.estimate):
            return Panel(wording.shock(shock))
        bands = curve.bands * rise / move.estimate
        bands[1:].sort(axis=0)
        heading = wording.shock(shock) + "*" * (not move.excludes_zero)
        return Panel(heading, [over_horizons(replace(curve, bands=bands))])

    variables = job.labels("irf_level", "variable")
    panels = [panel(v, s) for v in variables for s in read.shocks_of(job)]
    note = (
        "Each shock is scaled so that its median is an appreciation of 1% after a year. * The band "
        "of that appreciation includes zero, so the scale of the column is not identified."
    )
    grid = replace(_grid(job, panels, variables, LEVEL_RESPONSE), share_y="none")
    return Figure(name, title, grid, note)


def to_exogenous(name: str, title: str, job: Job, unit: str = LEVEL_RESPONSE) -> Figure:
    quantity = "irf_exogenous_level" if "irf_exogenous_level" in job.quantities else "irf_exogenous"
    variables = job.labels(quantity, "variable")
    panels = [
        Panel(wording.variable(curve.shock), [over_horizons(curve)])
        for variable in variables
        for curve in job.curves(quantity, variable=variable)
    ]
    names = wording.listing(map(read.the, job.labels(quantity, "shock")))
    note = f"After a rise of one for one period, in {names} as it enters the model."
    return Figure(name, title, _grid(job, panels, variables, unit), note)
