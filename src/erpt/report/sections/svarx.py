"""What moves the euro against the dollar: the SVAR with oil."""

from erpt.report import wording
from erpt.report.blocks import Block, Section, Text, fold
from erpt.report.results import Job, Results
from erpt.report.sections import svar_parts as parts
from erpt.report.sections.common import section, with_estimates

INTRODUCTION = (
    "An exchange rate moves for many reasons, and prices respond to the reason as well as to the "
    "move. This structural VAR splits the euro's moves against the dollar into shocks, told apart "
    "by the signs of their first effects. Its exchange rate shock, a move that fundamentals and "
    "policy do not explain, feeds the factor model. The paper's interest rate and relative GDP "
    "are the euro area's against those of the United States."
)


def build(results: Results) -> Section:
    jobs = results.of("svarx")
    leading = with_estimates(results.leading("svarx"))
    return section(
        "svarx",
        "Euro-dollar SVAR: what moves the euro",
        "Leiva-Leon, Martinez-Martin and Ortega (2020)",
        jobs,
        Text(INTRODUCTION),
        *(block for job in leading for block in _area(results, job)),
        fold(
            "Robustness: every specification",
            parts.variance_shares("svarx-variance", jobs),
            parts.variants("svarx-passthrough", "Pass-through in each specification", jobs),
            parts.decomposition(
                "svarx-decomposition-alternative",
                "The exchange rate by shock, under the alternative signs",
                with_estimates(results.of("svarx", "alternative")),
            ),
            parts.specifications("svarx-specifications", jobs),
        ),
    )


def _area(results: Results, job: Job) -> list[Block | None]:
    pair = results.and_latest(job)
    unit, area = job.unit, wording.area(job.unit)
    return [
        parts.variance_finding(job),
        parts.by_shock_finding(job),
        parts.decomposition(
            f"svarx-decomposition-{unit}", f"{area}: the exchange rate by shock", pair
        ),
        parts.ratios_by_shock(f"svarx-ratios-{unit}", f"{area}: pass-through by shock", pair),
        fold(
            f"{area}: impulse responses",
            parts.responses(f"svarx-responses-{unit}", f"{area}: responses to each shock", job),
        ),
    ]
