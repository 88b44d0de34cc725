"""The report's opening: the answer for each area, and then for all."""

from collections.abc import Sequence
from dataclasses import dataclass

from erpt.areas import EU, NAMES
from erpt.report.answer import average, causes, exhibits, outlook
from erpt.report.parts import wording
from erpt.report.parts.averages import Average
from erpt.report.parts.blocks import Block, Figure, Table, Text, filled, fold
from erpt.report.parts.readings import Reading, readings
from erpt.report.parts.results import Results

MOST_NAMED = 3
NO_CAUSES = (
    "Whatever moves a currency may move prices too, so one particular move can differ much from "
    "the average. No model of this run tells the causes apart for {}."
)


@dataclass(frozen=True)
class Part:
    title: str
    sentences: Sequence[Text]
    figure: Figure | None


@dataclass(frozen=True)
class Area:
    """What the country picker shows."""

    geo: str
    headline: Text
    """It has no jobs if there is no figure to give."""
    qualifiers: Sequence[Text]
    outlook: outlook.View | None
    parts: Sequence[Part]
    estimates: Table

    @property
    def has_brief(self) -> bool:
        return bool(self.headline.jobs or self.parts)


@dataclass(frozen=True)
class Opening:
    title: str
    areas: Sequence[Area]
    """The first is shown at the start."""
    blocks: Sequence[Block]
    estimates: Table


def opening(results: Results, brief: bool = False) -> Opening:
    """`brief` leaves out each method's older samples."""
    averages, structural = average.averages(results), causes.causes(results)
    every = [reading for job in results.jobs for reading in readings(job)]
    every.sort(key=lambda reading: wording.area_order(reading.geo))
    geos = {*averages, *structural, *(reading.geo for reading in every), *results.countries}
    areas = [
        _area(results, geo, averages.get(geo, []), structural.get(geo, []), every, brief)
        for geo in sorted(geos - wording.GROUPS.keys(), key=wording.area_order)
    ]
    first = results.countries[:1] or [area.geo for area in areas if area.headline.jobs][:1]
    areas.sort(key=lambda area: area.geo not in first)
    leading = [own[0] for own in averages.values()]
    blocks = [
        average.all_areas(leading),
        fold("The same as a table, with each country's data", average.all_areas_table(leading)),
        fold("Every country by every structural method", *exhibits.all_methods(results)),
    ]
    title = _title(results.countries or [area.geo for area in areas])
    estimates = exhibits.estimates("Every pass-through estimate", every)
    return Opening(title, areas, filled(blocks), estimates)


def _title(geos: Sequence[str]) -> str:
    if 0 < len(geos) <= MOST_NAMED:
        place = wording.listing(map(wording.area_in_prose, geos))
    elif geos and {*geos} <= {"EA", *EU}:
        place = "Europe"
    else:
        place = f"{len({*geos} - {'EA'})} economies" * bool({*geos} & NAMES.keys())
    return "Exchange rate pass-through" + f" in {place}" * bool(place)


def _area(
    results: Results,
    geo: str,
    averages: Sequence[Average],
    structural: Sequence[causes.Cause],
    every: Sequence[Reading],
    brief: bool,
) -> Area:
    place = wording.area_in_prose(geo)
    own = [reading for reading in every if reading.geo == geo]
    estimates = exhibits.estimates(f"Every structural estimate for {place}", own)
    sentences, figure = causes.sentences(results, geo, structural), causes.figure(structural, brief)
    if not figure:
        sentences.insert(0, Text(NO_CAUSES.format(place)))
    by_cause = Part(causes.TITLE, sentences, figure)
    if not averages:
        headline = causes.first_sentence(structural) or Text(
            f"This run has no figure to quote for consumer prices in {place} after one year."
        )
        lack = Text(
            "It has no estimate there for the average move, whatever its cause, and no outlook."
        )
        return Area(geo, headline, [lack], None, [by_cause] * bool(figure), estimates)
    parts = [by_cause]
    if chain := average.chain(averages):
        parts.insert(
            0, Part(chain.title, [*filter(None, [average.chain_sentence(averages)])], chain)
        )
    leading = averages[0]
    headline, qualifiers = average.first_sentence(leading), average.qualifiers(leading)
    return Area(geo, headline, qualifiers, outlook.view(results, leading), parts, estimates)
