import calendar
import contextlib
import datetime
import random

import pytest

from erpt.sources.files.cells.dates import When, read_periods
from erpt.sources.files.cells.spellings import is_period
from erpt.sources.files.sheet import BadCell

SPELLINGS = {
    "M": ["%Y-%m", "%YM%m", "%Y M{m}", "%Y/%m", "%Y%m", "%Y.%m", "%Y%b", "%b %Y", "%B %Y", "%m/%Y"],
    "Q": ["%Y-Q{q}", "%YQ{q}", "%Y Q{q}", "%Y:Q{q}", "Q{q} %Y", "Q{q}-%Y", "{q}Q%Y"],
    "D": [
        *("%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d.", "%Y%m%d", "%Y-%m-%d 00:00:00", "%Y-%m-%dT12:30:00Z"),
        *("%d.%m.%Y", "%d/%m/%Y", "{m}/{d}/%Y", "%m-%d-%Y", "{d}. {m}. %Y"),
        *("%d %b %Y", "%a-%d-%b-%Y", "%B {d}, %Y", "%d%b%Y", "%A, %d %B %Y"),
    ],
}


def random_days(rng, count):
    first, last = datetime.date(1850, 1, 1).toordinal(), datetime.date(2100, 1, 1).toordinal()
    return [datetime.date.fromordinal(rng.randrange(first, last)) for _ in range(count)]


def spelt(day, spelling):
    return day.strftime(spelling).format(d=day.day, m=day.month, q=(day.month + 2) // 3)


@pytest.mark.parametrize(
    ("frequency", "spelling"), [(f, s) for f, spellings in SPELLINGS.items() for s in spellings]
)
def test_every_spelling_in_any_letter_case_gives_the_period_back(frequency, spelling):
    rng = random.Random(spelling)
    days = random_days(rng, 300)
    texts = [rng.choice([str.lower, str.upper, str])(spelt(day, spelling)) for day in days]
    truth = {
        "D": [(day.year, day.month, day.day) for day in days],
        "M": [(day.year, day.month, 1) for day in days],
        "Q": [(day.year, day.month - (day.month - 1) % 3, 1) for day in days],
    }
    assert read_periods(texts) == [When(frequency, *parts) for parts in truth[frequency]]


@pytest.mark.parametrize("seed", range(5))
def test_day_and_month_are_never_swapped_in_silence(seed):
    rng = random.Random(seed)
    outcomes = set()
    for _ in range(300):
        days = random_days(rng, rng.randint(1, 3))
        order, spelling = rng.choice([("day_first", "%d/%m/%Y"), ("month_first", "%m/%d/%Y")])
        texts = [day.strftime(spelling) for day in days]
        truth = [When("D", day.year, day.month, day.day) for day in days]
        assert read_periods(texts, order) == truth
        settled = any(day.day > 12 for day in days) or all(day.day == day.month for day in days)
        outcomes.add(settled)
        if settled:
            assert read_periods(texts) == truth
        else:
            with pytest.raises(BadCell, match="date_order"):
                read_periods(texts)
    assert outcomes == {True, False}


def test_a_date_is_read_exactly_if_the_calendar_has_it():
    rng = random.Random(0)
    for _ in range(3000):
        year, month, day = rng.randint(1890, 2030), rng.randint(0, 14), rng.randint(0, 33)
        text = f"{year}-{month:02d}-{day:02d}"
        if 1 <= month <= 12 and 1 <= day <= calendar.monthrange(year, month)[1]:
            assert read_periods([text]) == [When("D", year, month, day)]
        else:
            with pytest.raises(BadCell, match=text):
                read_periods([text])


def test_damaged_text_is_refused_or_read_as_a_real_date():
    rng = random.Random(1)
    spellings = [spelling for group in SPELLINGS.values() for spelling in group]
    read = 0
    for day in random_days(rng, 5000):
        letters = list(spelt(day, rng.choice(spellings)))
        letters[rng.randrange(len(letters))] = rng.choice([*"0123456789-/.:QMWT é²", ""])
        with contextlib.suppress(BadCell):
            (when,) = read_periods(["".join(letters)])
            read += 1600 <= datetime.date(when.year, when.month, when.day).year < 2200
    assert 200 < read < 2500


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (["Jun-19", "Jan-95"], [When("M", 2019, 6), When("M", 1995, 1)]),
        (["01.06.2019", "01.07.2019"], [When("D", 2019, 6, 1), When("D", 2019, 7, 1)]),
        (["2020-W01"], [When("D", 2020, 1, 2)]),
        ([200409.0, "Sept 2004"], [When("M", 2004, 9)] * 2),
        (["2019"], [When("Y", 2019)]),
        (["20191", "2019:2"], [When("Q", 2019, 1), When("Q", 2019, 4)]),
        (["2019:1", "2019:11"], [When("M", 2019, 1), When("M", 2019, 11)]),
        ([2019.09, 2019.1], [When("M", 2019, 9), When("M", 2019, 10)]),
        ([2019.0, 2019.25, 2019.5, 2019.75], [When("Q", 2019, month) for month in (1, 4, 7, 10)]),
        (["listopad 2019", "prosinec 2019"], [When("M", 2019, 11), When("M", 2019, 12)]),
        (["listopad 2019", "prosinac 2019"], [When("M", 2019, 10), When("M", 2019, 12)]),
        (["II kw. 2019", "2. Quartal 2019", "2019-T2", "2019 QII"], [When("Q", 2019, 4)] * 4),
        (["2019M06 [2019M06]", "2019-06 (p)", "junio de 2019"], [When("M", 2019, 6)] * 3),
    ],
)
def test_special_forms(texts, expected):
    assert read_periods(texts) == expected


@pytest.mark.parametrize(
    ("texts", "position", "cause"),
    [
        (["2019-Q1", "2019-Q5"], 1, "quarter is 1 to 4"),
        (["30/06/2019", "31/07/2019", "08/31/2019"], 2, "order of day and month"),
        (["02.01.2019", "03.01.2019"], 0, "ambiguous"),
        (["19/06/30"], 0, "ambiguous"),
        (["43646"], 0, "serial number"),
        (["2019.25"], 0, "month must be"),
        (["listopad 2019"], 0, "languages differ"),
        (["01/01/2019", "01/02/2019", "01/03/2019"], 1, "ambiguous"),
        (["2019-05-31T22:00:00Z"], 0, "next day"),
    ],
)
def test_refusals_name_the_cell_and_the_cause(texts, position, cause):
    with pytest.raises(BadCell, match=cause) as refusal:
        read_periods(texts)
    assert refusal.value.position == position


@pytest.mark.parametrize("value", ["2019.06", "2019", "201906", 201906.0, "12.2019"])
def test_a_value_is_taken_for_a_period_only_where_one_is_expected(value):
    assert not is_period(value)
    assert is_period(value, numbers=True)
