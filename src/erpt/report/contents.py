"""The parts of the report that hold estimates, in order."""

from erpt.report.answer.exhibits import answer
from erpt.report.blocks import Block, Section
from erpt.report.results import Results
from erpt.report.sections import (
    cvar,
    drift,
    own,
    panel,
    pricing_chain,
    shock_dependent,
    svarx,
    tvp_svar,
)

SECTIONS = {
    ("svarx",): svarx.build,
    ("tvp_svar",): tvp_svar.build,
    ("tvp_dfx", "tvp_univariate"): drift.build,
    ("pricing_chain",): pricing_chain.build,
    ("shock_dependent",): shock_dependent.build,
    ("cvar",): cvar.build,
    ("panel_bvar",): panel.build,
    ("svar",): own.build,
}


def method_sections(results: Results) -> list[Section]:
    """Those of the models in this run."""
    return [build(results) for models, build in SECTIONS.items() if any(map(results.of, models))]


def estimate_blocks(results: Results) -> list[Block]:
    sections = method_sections(results)
    return [*answer(results).blocks, *(block for section in sections for block in section.blocks)]
