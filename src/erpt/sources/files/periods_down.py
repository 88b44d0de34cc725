"""Tables with a row for each period: plain tables, SDMX-CSV, the ECB's and FRED's downloads."""

import logging
import re
from collections import Counter
from dataclasses import dataclass

from erpt.sources.files.columns import (
    LABELS,
    PERIOD_HEADINGS,
    REMARKS,
    ROWS_TO_SEARCH,
    Column,
    role,
)
from erpt.sources.files.dates import is_period
from erpt.sources.files.eurostat import flag_beside, flag_letters, stated_above
from erpt.sources.files.numbers import is_missing, is_numeric
from erpt.sources.files.sheet import Cell, Sheet, slug, text_of

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Layout:
    header: int
    """The row of the headings; -1 if there is none."""
    period: int
    """The column of the periods."""


def headed_layout(sheet: Sheet) -> Layout | None:
    """Where a heading such as `date` has periods below it."""
    for row, cells in enumerate(sheet.rows[:ROWS_TO_SEARCH]):
        if any(is_period(cell) for cell in cells):
            continue
        names = [role(cell) for cell in cells]
        for heading in (name for name in PERIOD_HEADINGS if name in names):
            at = names.index(heading)
            below = [sheet.cell(r, at) for r in range(row + 1, row + ROWS_TO_SEARCH)]
            if any(is_period(cell, numbers=True) for cell in below):
                # Eurostat's workbooks put `TIME` on a row of its own, below the areas.
                alone = row > 0 and sum(map(bool, cells)) == 1
                return Layout(row - alone, at)
            if heading not in ("day", "month", "quarter") and any(map(is_numeric, below)):
                return Layout(row, at)
    return None


def unheaded_layout(sheet: Sheet) -> Layout | None:
    """By the column that looks most like periods, as in Krippner's and Wu and Xia's files."""
    top = sheet.rows[:ROWS_TO_SEARCH]
    found = [(r, at) for r, row in enumerate(top) for at, c in enumerate(row) if _is_dated(c)]
    found = [(r, at) for r, at in found if _has_number(sheet.rows[r], but=at)]
    if not found:
        return None
    counts = Counter(at for _, at in found)
    period = max(counts, key=lambda at: (counts[at], -at))
    first = next(row for row, at in found if at == period)
    for row in reversed(range(first)):
        others = [cell for at, cell in enumerate(sheet.rows[row]) if at != period]
        if sheet.cell(row, period) and any(map(is_numeric, others)):
            continue  # data with a faulty period, which is reported when it is read
        if not is_period(sheet.cell(row, period)) and any(map(_is_word, others)):
            return Layout(row, period)
    return Layout(-1, period)


def read_down(sheet: Sheet, layout: Layout, flag_sheet: Sheet | None) -> list[Column]:
    width = max(map(len, sheet.rows))
    headings = [sheet.cell(layout.header, at) if layout.header >= 0 else "" for at in range(width)]
    roles = [role(heading) for heading in headings]
    body = range(layout.header + 1, len(sheet.rows))
    periods = {row: _period(sheet, row, layout.period, roles) for row in body}
    dated = [row for row in body if is_period(periods[row], numbers=True)]
    valued = _value_columns(sheet, layout, roles, dated or list(body))
    rows = _data_rows(sheet, layout, valued, periods)
    _check_row_lengths(sheet, layout, rows, valued)
    _check_one_calendar(sheet, layout, rows, valued)
    labelled = [at for at in range(width) if roles[at] and at not in (*valued, layout.period)]
    keys = _key_columns(roles, labelled)
    flagged = [at for at in labelled if roles[at] in ("flag", "obs_status")]
    stated = stated_above(sheet, layout.header)
    columns: dict[tuple[str, ...], list[Column]] = {}
    for row in rows:
        cells = sheet.rows[row] + [""] * (width - len(sheet.rows[row]))
        key = tuple(slug(cells[at]) for at in keys)
        if key not in columns:
            # Reversed, so that of a code and its label the code is kept.
            labels = stated | {roles[at]: text_of(cells[at]) for at in reversed(labelled)}
            identifiers = tuple(text_of(cells[at]) for at in keys)
            names = ["" if roles[at] == "value" else text_of(headings[at]) for at in valued]
            columns[key] = [Column(sheet, n, labels, identifiers) for n in names]
        flag = "".join(flag_letters(cells[at], roles[at]) for at in flagged)
        for column, at in zip(columns[key], valued, strict=True):
            beside = flag_beside(sheet, flag_sheet, row, at) if stated else ""
            column.add(row, periods[row], cells[at], flag + beside)
    return [column for group in columns.values() for column in group]


def _is_dated(cell: Cell) -> bool:
    return is_period(cell) or bool(
        re.fullmatch(r"(19|20)\d\d(0[1-9]|1[0-2])(\d\d)?(\.0)?", text_of(cell))
    )


def _is_word(cell: Cell) -> bool:
    return not (is_missing(cell) or is_numeric(cell) or is_period(cell))


def _has_number(cells: list[Cell], but: int) -> bool:
    return any(is_numeric(cell) for at, cell in enumerate(cells) if at != but)


def _period(sheet: Sheet, row: int, at: int, roles: list[str]) -> Cell:
    """The period's cell; joined up if the year, month and day have a column each."""
    period = sheet.cell(row, at)
    if roles[at] != "year" or not period:
        return period
    month, day, quarter = (
        text_of(sheet.cell(row, roles.index(name))) if name in roles else None
        for name in ("month", "day", "quarter")
    )
    if month is not None:
        return "-".join(part for part in (text_of(period), month, day) if part is not None)
    return period if quarter is None else f"{text_of(period)}-Q{quarter.lstrip('Qq')}"


def _value_columns(sheet: Sheet, layout: Layout, roles: list[str], rows: list[int]) -> list[int]:
    valued, without = [], []
    for at, name in enumerate(roles):
        if at == layout.period or name in LABELS or REMARKS.fullmatch(name):
            continue
        row = next((row for row in rows if is_numeric(sheet.cell(row, at))), None)
        if row is None and name:
            without.append(repr(sheet.cell(layout.header, at)))
        if row is None or (not name and _counts_rows(sheet, rows, at, layout.period)):
            continue
        if not name and layout.header >= 0:
            raise sheet.error(
                row,
                f"{text_of(sheet.cell(row, at))!r} stands in column {at + 1}, which has no "
                "heading. Is a decimal comma splitting a number in two?",
            )
        valued.append(at)
    if "value" in roles and {"series", "key", "dataset", "time_period"} & set(roles):
        return [roles.index("value")]
    if without and "value" not in roles:
        log.warning("%s: no numbers under %s.", sheet.place, ", ".join(without))
    return valued


def _counts_rows(sheet: Sheet, rows: list[int], at: int, period: int) -> bool:
    """Row numbers, as R, pandas and Krippner write them."""
    texts = [text_of(sheet.cell(row, at)).removesuffix(".0") for row in rows]
    if not all(text.isdecimal() for text in texts):
        return False
    return at < period or texts == [str(number + 1) for number in range(len(texts))]


def _data_rows(
    sheet: Sheet, layout: Layout, valued: list[int], periods: dict[int, Cell]
) -> list[int]:
    """Rows with a period or a number. Others are notes, unless they start a second table."""
    rows: list[int] = []
    new_header = None
    for row, period in periods.items():
        cells = [sheet.cell(row, at) for at in valued]
        if is_period(period, numbers=True) or any(map(is_numeric, cells)):
            if new_header is not None:
                raise sheet.error(new_header, "a second table starts here. Give it its own file.")
            rows.append(row)
        elif rows and any(sheet.rows[row]):
            headings = [sheet.cell(layout.header, at) for at in valued]
            if any(map(_is_word, cells)) and list(map(slug, cells)) != list(map(slug, headings)):
                new_header = row
            elif re.search(r"\d[,;\t|]+ ?-?\d", " ".join(map(text_of, sheet.rows[row]))):
                raise sheet.error(row, "this row is not split into columns like the others.")
    return rows


def _check_row_lengths(sheet: Sheet, layout: Layout, rows: list[int], valued: list[int]) -> None:
    """One short or long line among full ones has lost or gained a field, and others have moved."""
    if not (sheet.delimiter and valued):
        return
    lengths = [min(len(sheet.rows[row]), valued[-1] + 1) for row in rows]
    for number, row in enumerate(rows):
        around = lengths[max(number - 1, 0) : number] + lengths[number + 1 : number + 2]
        if around and lengths[number] < min(around) and _has_number(sheet.rows[row], layout.period):
            raise sheet.error(row, "this row has fewer fields than those around it.")
        if layout.header >= 0 and any(sheet.rows[row][len(sheet.rows[layout.header]) :]):
            raise sheet.error(row, "this row has more fields than there are headings.")


def _check_one_calendar(sheet: Sheet, layout: Layout, rows: list[int], valued: list[int]) -> None:
    """Some exports give each series its own column of dates, and these need not line up."""
    for at in range(min(valued, default=0), max(valued, default=0)):
        for row in rows:
            cell = sheet.cell(row, at)
            if is_period(cell) and cell != sheet.cell(row, layout.period):
                raise sheet.error(
                    row, f"column {at + 1} has a period of its own, {cell!r}. Use one for each row."
                )


def _key_columns(roles: list[str], labelled: list[int]) -> list[int]:
    """The columns of labels that tell the table's series apart."""
    if "key" in roles or "series" in roles:
        return [at for at in labelled if roles[at] in ("key", "series", "geo", "s_adj")]
    if "value" not in roles:
        return [at for at in labelled if roles[at] in LABELS]
    return [at for at in labelled if not REMARKS.fullmatch(roles[at])]
