"""The cointegrated VAR's tables."""

import math
from collections.abc import Sequence

from erpt.report import wording
from erpt.report.blocks import Cell, Column, Number, Table, cell, point
from erpt.report.results import Curve, Job, Value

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
    complete = ("complete_statistic", "complete_pvalue", "complete_pvalue_bootstrap")
    rows: list[list[Cell]] = [
        [
            wording.area(job.unit),
            wording.shock(curve.shock),
            _estimate(curve.values()[0]),
            ", or ".join(_interval(*piece) for piece in pieces(curve)),
            *(cell(job.value(quantity, shock=curve.shock)) for quantity in complete),
        ]
        for job in jobs
        for curve in job.curves("passthrough")
    ]
    test = [("Test of complete pass-through", c) for c in ("Statistic", "p-value", "Bootstrap p")]
    columns: list[Column] = ["Area", "Shock", "Pass-through", set_name(jobs), *test]
    note = (
        "Percent per 1% lasting depreciation. The set holds the values that a likelihood ratio "
        "test does not reject."
    )
    return Table(name, title, columns, rows, note, stubs=2)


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
            *(cell(job.value(quantity), 0) for quantity in ("lags", "rank", "rank_asymptotic")),
            *(cell(job.value("trace_pvalue_bootstrap", null)) for null in nulls),
            cell(job.value("autocorrelation_pvalue", 1)),
            cell(job.value("normality_pvalue")),
        ]
        for job in jobs
    ]
    columns = [
        ("Rank", "Used"),
        ("Rank", "Asymptotic"),
        *(("Bootstrap trace p-value, by null rank", str(null)) for null in nulls),
        ("Residuals, p-value", "Lag 1"),
        ("Residuals, p-value", "Normal"),
    ]
    return Table(name, title, ["Area", "Lags", *columns], rows)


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
    columns = ["Area", "Coefficients", *map(wording.variable, variables)]
    note = "Standard errors in parentheses. Logs are times 100, and interest rates in percent."
    return Table(name, title, columns, rows, note, stubs=2)


def lags(name: str, title: str, job: Job) -> Table:
    criteria = {"aic": "Akaike", "bic": "Schwarz", "hq": "Hannan-Quinn"}
    rows: list[list[Cell]] = [
        [str(lag), *(cell(job.value(criterion, lag)) for criterion in criteria)]
        for curve in job.curves("aic")
        for lag in map(int, curve.horizons)
    ]
    note = f"Lower is better. Lags in the model: {job.curves('lags')[0].bands[0, 0]:.0f}."
    return Table(name, title, ["Lags", *criteria.values()], rows, note)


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
