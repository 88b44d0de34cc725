"""The euro-dollar SVAR with drifting coefficients and volatility."""

from erpt.report.blocks import Section, Text
from erpt.report.results import Results
from erpt.report.sections.common import section

INTRODUCTION = "x"


def build(results: Results) -> Section:
    return section("tvp_svar", "Drifting SVAR", "", results.of("tvp_svar"), Text(INTRODUCTION))
