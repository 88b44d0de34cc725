"""The average move: an area's first sentence, its chain of prices, and the chart of all areas."""

from collections.abc import Sequence

from markupsafe import Markup

from erpt.areas import EURO_SINCE
from erpt.report.answer import numbers
from erpt.report.answer.headline import A_MOVE, MOVE, SENTENCE, leading_rows, sentence_parts
from erpt.report.parts import wording
from erpt.report.parts.averages import Average
from erpt.report.parts.blocks import Cell, Figure, Number, Table, Text
from erpt.report.parts.charts import INK, Forest, ForestRow, Mark, forest_ticks
from erpt.report.parts.results import Results, Value

CHAIN = (("import_deflator", "import_price"), ("ppi", "ppi_total"), wording.CONSUMER_PRICES)
HORIZONS = ("After one year", "After two years")
ESTIMATES = ("Pooled", "Own data alone")


def averages(results: Results) -> dict[str, list[Average]]:
    """By area: the one that leads, then the other prices of its specification."""
    found = [a for job in results.jobs if job.status == "ok" for a in job.method.averages(job)]
    by_area = {}
    for geo, row in leading_rows(average.row for average in found).items():
        specification = row["job"].rpartition("/")[0] + "/"
        own = [a for a in found if a.geo == geo and a.row["job"].startswith(specification)]
        by_area[geo] = sorted(own, key=lambda average: average.row is not row)
    return by_area


def first_sentence(average: Average) -> Text:
    parts = sentence_parts(average.row, numbers.change, numbers.between)
    return Text(Markup(SENTENCE).format(**parts), [average.job])


def qualifiers(average: Average) -> list[Text]:
    place, year = wording.area_in_prose(average.geo), average.year
    sentences = []
    if not year.excludes_zero:
        sentences.append(Markup("The band includes zero, so there may be no effect at all."))
    sentences.append(
        Markup("After two years the change is {}.").format(numbers.with_band(average.two_years))
    )
    if average.pooled_areas:
        text = (
            "The estimate draws on {} countries, allowing for their rates of inflation. The "
            "data of {} alone, from {}, give {} after one year."
        )
        own = numbers.with_band(average.own)
        sentences.append(
            Markup(text).format(average.pooled_areas, place, average.row["start"], own)
        )
    else:
        text = "The estimate rests on the data of {} alone, from {}."
        sentences.append(Markup(text).format(place, average.row["start"]))
    if average.slope:
        text = (
            "When the euro moves 1%, the country's own effective rate, which counts its euro "
            "partners too, moves {}%."
        )
        sentences.append(Markup(text).format(wording.number(average.slope.estimate)))
        if (since := EURO_SINCE[average.geo]) > int(average.row["start"][:4]):
            sentences.append(
                Markup("The data include years before it joined, in {}.").format(since)
            )
    elif average.geo == "EA" and average.pooled_areas:
        text = "The area's figure is for its aggregate index, and need not be its members' mean."
        sentences.append(Markup(text))
    return [Text(sentence, [average.job]) for sentence in sentences]


def chain(found: Sequence[Average]) -> Figure | None:
    """`found` is an area's, with the one that leads first."""
    stages = _stages(found)
    others = [a for a in found if a not in stages]
    if len(stages + others) < 2:
        return None
    rows = [
        ForestRow(
            wording.variable(a.price),
            [_pair(HORIZONS, (a.year, a.two_years), a.job.method.style)],
            detail=f"data to {a.row['end']}" * (a.row["end"] != found[0].row["end"]),
            inset=_is_component(a, found[0]),
        )
        for a in stages + others
    ]
    axis = f"Change in prices after {A_MOVE}, percent"
    chart = _forest(rows, HORIZONS, axis, found[0].job.method.style)
    return Figure(f"chain-{found[0].geo}", "From the border to the shop", chart)


def chain_sentence(found: Sequence[Average]) -> Text | None:
    stages = _stages(found)
    if len(stages) < 2:
        return None
    template = Markup("{} {}%")
    changes = [
        template.format(wording.price_in_prose(a.price), numbers.scaled(a.year.estimate))
        for a in stages
    ]
    text = Markup("A year after {}, the change is: {}.").format(A_MOVE, Markup(", ").join(changes))
    if unsure := [wording.price_in_prose(a.price) for a in stages if not a.year.excludes_zero]:
        text += f" The band includes zero for {wording.listing(unsure)}."
    parts = [a for a in found if _is_component(a, found[0])]
    if len(parts) > 1:
        rising = [wording.price_in_prose(a.price) for a in parts if a.year.lower > 0]
        which = "all" if len(rising) == len(parts) else wording.listing(rising) or "none"
        text += f" Among the components, the band lies above zero for {which}."
    if falling := [wording.price_in_prose(a.price) for a in (*stages, *parts) if a.year.upper < 0]:
        text += (
            f" The band lies below zero for {wording.listing(falling)}: the currency may have "
            "moved with demand, and one band in twenty does so by chance where there is no effect."
        )
    return Text(text, [a.job for a in (*stages, *parts)])


def _stages(found: Sequence[Average]) -> list[Average]:
    return [average for names in CHAIN for average in found if average.price in names]


def _is_component(average: Average, whole: Average) -> bool:
    return average.price.startswith(f"{whole.price}_")


def _pair(labels: Sequence[str], values: Sequence[Value], style: int) -> list[Mark]:
    return [
        Mark(value.times(MOVE), label, INK if second else style, bool(second))
        for second, (label, value) in enumerate(zip(labels, values, strict=True))
    ]


def _forest(rows: Sequence[ForestRow], columns: Sequence[str], axis: str, style: int) -> Forest:
    first, second = ([row.marks[0][i].value for row in rows if row.marks[0][i:]] for i in (0, 1))
    points = [Value(value.job, value.estimate) for value in second]
    ticks = forest_ticks([*first, *points], every_band=first)
    legend = [(columns[0], style, False), (columns[1], INK, True)]
    return Forest([""], rows, axis, ticks, legend, columns)


def _ranked(leading: Sequence[Average]) -> list[Average]:
    consumer = [average for average in leading if average.price in wording.CONSUMER_PRICES]
    return sorted(consumer, key=lambda average: -average.year.estimate)


def all_areas(leading: Sequence[Average]) -> Figure | None:
    ranked = _ranked(leading)
    if len(ranked) < 2:
        return None
    style = ranked[0].job.method.style
    rows = [
        ForestRow(
            wording.area(a.geo) + " (\N{EURO SIGN})" * bool(a.slope),
            [_pair(ESTIMATES, (a.year, a.own), style)[0 if a.pooled_areas else 1 :]],
            geo=a.geo,
        )
        for a in ranked
    ]
    chart = _forest(rows, ESTIMATES, f"Consumer prices a year after {A_MOVE}, percent", style)
    rates = dict.fromkeys(a.row["exchange_rate"].partition(" ")[2] for a in ranked)
    note = (
        f"The move is of each area's own {wording.listing(rates, 'or')}"
        + ", or of the euro's (\N{EURO SIGN})" * any(average.slope for average in ranked)
        + ". Pooling draws a country towards others with similar inflation. Where bands overlap, "
        "the order says little. An arrow runs off the scale."
    )
    return Figure("countries", f"Every country: consumer prices a year after {A_MOVE}", chart, note)


def all_areas_table(leading: Sequence[Average]) -> Table:
    rows: list[list[Cell]] = [
        [
            wording.area(a.geo),
            a.row["exchange_rate"],
            f"{a.row['start']} to {a.row['end']}",
            *(Number(value.times(MOVE), 1) for value in (a.year, a.own, a.two_years)),
        ]
        for a in _ranked(leading)
    ]
    columns = ["Area", "Exchange rate", "Data", "One year", "One year, own data alone", "Two years"]
    return Table("countries", f"Consumer prices after {A_MOVE}, percent", columns, rows)
