"""The cointegrated VAR's tables."""

import math
from collections.abc import Sequence

from erpt.report.parts import wording
from erpt.report.parts.blocks import Cell, Column, Number, Table, cell, point
from erpt.report.parts.results import LATEST, NO_SURGE, Curve, Job, Value
from erpt.report.sections.common import SPECIFICATIONS

TESTS = {
    "autocorrelation": "No residual autocorrelation",
    "normality": "Normal residuals",
    "ppp": "A vector has the coefficients of purchasing power parity",
    "one_to_one": "Prices, foreign prices and the exchange rate can rise one to one",
    "restriction": "Hypothesis",
}
COEFFICIENTS = {
    "beta": "Vector",
    "alpha": "Adjustment",
    "restricted_beta": "Vector",
    "restricted_alpha": "Adjustment",
}
RANKS = {"rank": "Used", "rank_bootstrap": "Bootstrap", "rank_asymptotic": "Asymptotic"}
ROOTS_SHOWN = 6


def pieces(passthrough: Curve) -> list[tuple[float, float]]:
    """The intervals of a pass-through's confidence set."""
    curves = passthrough.job.curves("passthrough_set", shock=passthrough.shock)
    return [(value.lower, value.upper) for curve in curves for value in curve.values()]


def set_name(jobs: Sequence[Job]) -> str:
    solved = [job for job in jobs if job.curves("passthrough")]
    return wording.band_name(solved).replace("band", "confidence set")


def _interval(lower: float, upper: float) -> str:
    start, end = wording.number(lower), wording.number(upper)
    if math.isinf(lower):
        return "any value" if math.isinf(upper) else f"up to {end}"
    return f"from {start} up" if math.isinf(upper) else f"from {start} to {end}"


def _estimate(value: Value) -> Number | None:
    return cell(value) if value.unbounded else point(value)


def passthrough(name: str, title: str, jobs: Sequence[Job]) -> Table:
    flags = len(jobs) > 1 and any(job.flag for job in jobs)  # one job's stands below the table
    complete = ("complete_statistic", "complete_pvalue", "complete_pvalue_bootstrap")
    rows: list[list[Cell]] = [
        [
            wording.area(job.unit),
            wording.shock(curve.shock),
            _estimate(curve.values()[0]),
            ", or ".join(_interval(*piece) for piece in pieces(curve)),
            *(cell(job.value(quantity, shock=curve.shock)) for quantity in complete),
            *[job.flag] * flags,
        ]
        for job in jobs
        for curve in job.curves("passthrough")
    ]
    test = [("Test of complete pass-through", c) for c in ("Statistic", "p-value", "Bootstrap p")]
    columns: list[Column] = ["Area", "Shock", "Pass-through", set_name(jobs), *test]
    columns += ["Flag"] * flags
    note = (
        "Percent per 1% lasting depreciation. The set holds the values that a likelihood ratio "
        "test does not reject."
    )
    return Table(name, title, columns, rows, note, stubs=2)


def surge(name: str, pairs: Sequence[tuple[Job, Job | None]]) -> Table:
    """Each pass-through to the newest data, beside the same without the surge."""

    def cells(job: Job, shock: str) -> list[Cell]:
        return [job.span, cell(job.value("rank"), 0), cell(job.value("passthrough", shock=shock))]

    rows: list[list[Cell]] = [
        [wording.area(job.unit), wording.shock(shock), *cells(job, shock), *cells(twin, shock)]
        for job, twin in pairs
        if twin and twin.span != job.span
        for shock in dict.fromkeys(s for j in (job, twin) for s in j.labels("passthrough", "shock"))
    ]
    samples = [SPECIFICATIONS[spec] for spec in (LATEST, NO_SURGE)]
    columns = [(sample, part) for sample in samples for part in ("Periods", "Rank", "Pass-through")]
    title = "Equilibrium pass-through with and without 2020 to mid-2023"
    note = (
        "Percent per 1% lasting depreciation. A shock exists at one rank only. Areas whose data "
        "end before the surge are left out."
    )
    return Table(name, title, ["Area", "Shock", *columns], rows, note, stubs=2)


def trace(name: str, title: str, job: Job) -> Table:
    kinds = {"trace": "Trace test", "max_eigenvalue": "Maximum eigenvalue test"}
    parts = {"": "Statistic", "_pvalue": "p-value", "_pvalue_bootstrap": "Bootstrap p"}
    rows: list[list[Cell]] = [
        [str(rank), *(cell(job.value(kind + part, rank)) for kind in kinds for part in parts)]
        for rank in range(len(job.curves("trace")[0].horizons))
    ]
    columns = [(kind, part) for kind in kinds.values() for part in parts.values()]
    return Table(name, title, ["Rank under the null", *columns], rows)


def ranks(name: str, title: str, jobs: Sequence[Job]) -> Table:
    nulls = range(max(len(job.curves("trace")[0].horizons) for job in jobs))
    rows: list[list[Cell]] = [
        [
            wording.area(job.unit),
            job.span,
            *(cell(job.value(quantity), 0) for quantity in ("lags", *RANKS)),
            *(cell(job.value("trace_pvalue_bootstrap", null)) for null in nulls),
            *(cell(job.value("autocorrelation_pvalue", order)) for order in (1, 4)),
            cell(job.value("normality_pvalue")),
        ]
        for job in jobs
    ]
    columns = [
        *(("Rank", label) for label in RANKS.values()),
        *(("Bootstrap trace p-value, by null rank", str(null)) for null in nulls),
        ("Residuals, p-value", "Lag 1"),
        ("Residuals, p-value", "To lag 4"),
        ("Residuals, p-value", "Normal"),
    ]
    return Table(name, title, ["Area", "Periods", "Lags", *columns], rows, stubs=2)


def relations(name: str, title: str, jobs: Sequence[Job]) -> Table:
    """A row for each vector; for one job also its adjustment, and both under each hypothesis."""
    variables = list(dict.fromkeys(v for job in jobs for v in job.labels("beta", "variable")))
    rows: list[list[Cell]] = [
        [
            wording.area(job.unit),
            f"{COEFFICIENTS[quantity]} {vector}" + f", under {under}" * bool(under),
            *(_coefficient(job, quantity, vector, variable=v, shock=under) for v in variables),
        ]
        for job in jobs
        for quantity in (COEFFICIENTS if len(jobs) == 1 else ["beta"])
        for under in job.labels(quantity, "shock")
        for vector in map(int, job.curves(quantity)[0].horizons)
    ]
    if len(jobs) == 1 and "ppp_vector" in jobs[0].quantities:
        parity = (cell(jobs[0].value("ppp_vector", variable=v)) for v in variables)
        rows.append([wording.area(jobs[0].unit), "Vector under purchasing power parity", *parity])
    columns = ["Area", "Coefficients", *map(wording.variable, variables)]
    note = "Standard errors in parentheses. Logs are times 100, and interest rates in percent."
    return Table(name, title, columns, rows, note, stubs=2)


def lags(name: str, title: str, job: Job) -> Table:
    criteria = {"aic": "Akaike", "bic": "Schwarz", "hq": "Hannan-Quinn"}
    wald = {"lag_wald_statistic": "Statistic", "lag_wald_pvalue": "p-value"}
    rows: list[list[Cell]] = [
        [str(lag), *(cell(job.value(quantity, lag)) for quantity in (*criteria, *wald))]
        for curve in job.curves("aic")
        for lag in map(int, curve.horizons)
    ]
    columns = [("Criterion, lower is better", label) for label in criteria.values()]
    columns += [("Wald test that the last lag is zero", label) for label in wald.values()]
    note = f"Lags in the model: {job.curves('lags')[0].bands[0, 0]:.0f}."
    return Table(name, title, ["Lags", *columns], rows, note)


def _coefficient(job: Job, quantity: str, vector: int, **labels: str) -> Number | None:
    error = job.value(f"{quantity}_se", vector, **labels)
    digits = 3 if quantity.endswith("alpha") else 2
    remark = f"({wording.number(error.estimate, digits)})" if error and error.estimate else ""
    return cell(job.value(quantity, vector, **labels), digits, remark)


def tests(name: str, title: str, job: Job) -> Table:
    rows: list[list[Cell]] = []
    for test, null in TESTS.items():
        parts = [job.curves(f"{test}_{part}") for part in ("statistic", "df", "pvalue")]
        for statistics, freedom, pvalues in zip(*parts, strict=True):
            values = zip(statistics.values(), freedom.values(), pvalues.values(), strict=True)
            for lag, (statistic, df, pvalue) in zip(statistics.horizons, values, strict=True):
                detail = statistics.variable if math.isnan(lag) else f"up to lag {lag:.0f}"
                rows.append(
                    [f"{null} {detail}".strip(), cell(statistic), cell(df, 0), cell(pvalue)]
                )
    roots = job.curves("root_unrestricted")[0].bands[0, :ROOTS_SHOWN]
    note = f"The largest roots without the rank imposed: {', '.join(map(wording.number, roots))}."
    columns = ["Null hypothesis", "Statistic", "Degrees of freedom", "p-value"]
    return Table(name, title, columns, rows, note)
