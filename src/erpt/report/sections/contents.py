"""The methods' sections of the report, in order."""

from erpt.report.methods.registry import METHODS
from erpt.report.parts.blocks import Section
from erpt.report.parts.results import Results


def method_sections(results: Results) -> list[Section]:
    """Those of the models in this run."""
    builds = (method.section for model, method in METHODS.items() if results.of(model))
    return [build(results) for build in dict.fromkeys(builds)]
