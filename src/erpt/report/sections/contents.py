"""The parts of the report that hold estimates, in order."""

from erpt.report.answer.opening import opening
from erpt.report.methods.registry import METHODS
from erpt.report.parts.blocks import Block, Section
from erpt.report.parts.results import Results


def method_sections(results: Results) -> list[Section]:
    """Those of the models in this run."""
    builds = (method.section for model, method in METHODS.items() if results.of(model))
    return [build(results) for build in dict.fromkeys(builds)]


def estimate_blocks(results: Results) -> list[Block]:
    sections = method_sections(results)
    return [*opening(results).blocks, *(block for section in sections for block in section.blocks)]
