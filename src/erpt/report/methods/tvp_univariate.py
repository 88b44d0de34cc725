"""A drifting regression for each country. It checks the factor model, and shares its section."""

from dataclasses import replace

from erpt.report.methods import tvp_dfx
from erpt.report.methods.tvp_dfx_parts import POOLED

METHOD = replace(
    tvp_dfx.METHOD, name="Drifting regression", style=5, opens=lambda job: job.spec == POOLED
)
