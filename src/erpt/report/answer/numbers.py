"""Numbers in sentences. They are for the standard move, and the page's script rescales them."""

from markupsafe import Markup

from erpt.report.answer.headline import MOVE
from erpt.report.parts import wording
from erpt.report.parts.results import Value


def scaled(per_one: float, opposite: float | None = None, digits: int = 1) -> Markup:
    """`opposite` takes its place for an appreciation, which turns a band round."""
    extra = Markup(' data-opposite="{:.6g}"').format(opposite) if opposite is not None else ""
    extra += Markup(' data-digits="{}"').format(digits) if digits != 1 else ""
    text = wording.number(MOVE * per_one, digits)
    return Markup('<span data-per-one="{:.6g}"{}>{}</span>').format(per_one, Markup(extra), text)


def between(low: float, high: float, unit: str = "%", digits: int = 1) -> Markup:
    ends = scaled(low, high, digits), scaled(high, low, digits)
    return Markup("{0}{2} to {1}{2}").format(*ends, unit)


def change(per_one: float) -> Markup:
    """`1.3% higher`."""
    text = f"{wording.number(MOVE * abs(per_one), 1)}% {'lower' if per_one < 0 else 'higher'}"
    return Markup('<strong data-change="{:.6g}">{}</strong>').format(per_one, text)


def with_band(value: Value, unit: str = "%", digits: int = 1) -> Markup:
    """`1.3% (90% band 0.7% to 1.8%)`."""
    band = between(value.lower, value.upper, unit.strip() * (unit == "%"), digits)
    estimate = scaled(value.estimate, digits=digits)
    return Markup("{}{} ({} {})").format(estimate, unit, wording.band_name([value.job]), band)
