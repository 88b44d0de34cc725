import numpy as np

from erpt.models.result import Estimates
from erpt.report.methods.cvar import build
from erpt.report.parts.blocks import Table, Text, walk
from tests.report import made_up


def job(name, band, chosen=1, assumed=False, **changes):
    rows = Estimates(geo=name.rpartition("/")[2])
    for quantity, value in {"rank": 1, "rank_bootstrap": chosen, "rank_assumed": assumed}.items():
        rows.add(quantity, value)
    rows.add("trace", [9.0, 1.0], horizon=range(2))
    rows.add("passthrough", *band, variable="import_deflator", shock="exchange_rate")
    return made_up.job(f"cvar/{name}", rows, **changes)


def blocks(kind, *jobs):
    return [b for b in walk(build(made_up.results(*jobs)).blocks) if isinstance(b, kind)]


def test_import_prices_say_what_is_assumed_and_quote_no_flagged_or_open_result():
    sets = {"DE": (0.53, 0.3, 0.7), "IE": (-1.43, -1.9, -1.0), "SE": (7.77, -np.inf, np.inf)}
    jobs = [
        job(f"imports/{geo}", band, int(geo == "DE"), True, flag="it runs away" * (geo == "IE"))
        for geo, band in sets.items()
    ]
    text = " ".join(block.text for block in blocks(Text, *jobs))
    for phrase in (
        "rank 1 is assumed in 3 areas",
        "the sets that come out bounded can miss the truth",
        "chooses rank 0 in 2 and rank 1 in 1",
        "best of four",
        "not flagged in 1, at 0.53 per 1%: Germany",
        "A set excludes zero in Germany.",
        "In 1 more one is identified, but flagged",
    ):
        assert phrase in text
    assert "1.43" not in text
    assert "7.77" not in text


def test_a_set_that_rests_on_a_rank_which_the_test_does_not_find_is_said_to():
    jobs = [job(f"imports/{geo}", (0.2, -0.1, 0.4), int(geo == "DE"), True) for geo in ("DE", "FR")]
    text = " ".join(block.text for block in blocks(Text, *jobs))
    assert "excludes zero in none of them. In 1 of the 2 the test finds no cointegration" in text


def test_one_observation_after_a_gap_does_not_pass_for_years():
    periods = "2000-Q3 to 2019-Q4, 2024-Q1"
    jobs = job("no_surge/HU", (0.2, 0, 1)), job("no_surge/DE", (0.2, 0, 1), periods=periods)
    assert any(f"(at most {periods})" in block.text for block in blocks(Text, *jobs))


def test_each_latest_figure_stands_beside_the_same_without_the_surge():
    jobs = [
        job(f"{spec}/{geo}", (value, 0.0, 1.0), end=end if geo != "HU" else "2019-Q4")
        for spec, value, end in [("latest", 0.6, "2024-Q1"), ("no_surge", 0.2, "2019-Q4")]
        for geo in ("DE", "FR", "HU")
    ]
    [table] = [table for table in blocks(Table, *jobs) if table.name == "cvar-latest-surge"]
    assert [[row[i].value.estimate for i in (4, 7)] for row in table.rows] == [[0.6, 0.2]] * 2
    assert (table.rows[0][2], table.rows[0][5]) == ("2000-Q1 to 2024-Q1", "2000-Q1 to 2019-Q4")
