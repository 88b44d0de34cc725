"""The opening on the simulated run, against the result files that the model wrote."""

import re
import shutil
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from markupsafe import Markup

from erpt.models.result import Estimates
from erpt.notes import Note
from erpt.report.answer.average import averages, chain_sentence
from erpt.report.answer.headline import headline
from erpt.report.answer.opening import opening
from erpt.report.draw.brief import save_brief
from erpt.report.parts.wording import MINUS, SIMULATED
from tests.report import made_up
from tests.report.conftest import SCENARIO
from tests.report.made_up import words

ENDS = ["estimate", "lower", "upper"]
HEADER = "geo,variable,months,estimate,lower,upper,exchange_rate,start,end,job,simulated\n"
needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="poppler is not installed")


@pytest.fixture(scope="module")
def areas(estimated):
    return {area.geo: area for area in opening(estimated).areas}


def asking_for(results, *countries):
    return replace(results, run={**results.run, "countries": countries})


def answer_file(tmp_path, *rows):
    lines = [
        f"{geo},{price},12,{size},{size - 0.05},{size + 0.05},own currency per dollar,2003-Q1,"
        f"2024-Q1,regression/{spec}/{price},False\n"
        for geo, price, spec, size in rows
    ]
    (tmp_path / "answer.csv").write_text(HEADER + "".join(lines))
    return tmp_path / "answer.csv"


def test_the_terminal_names_the_rate_the_price_the_horizon_and_the_date(tmp_path):
    assert headline(answer_file(tmp_path, ("TR", "cpi", "world", -0.02))) == (
        "In Türkiye, a 10% depreciation of its currency against the dollar leaves consumer prices "
        "0.2% lower after one year (90% band -0.7% to 0.3%), on data to 2024-Q1, for the average "
        "move, whatever its cause."
    )


def test_the_terminal_prefers_consumer_prices_and_the_users_files(tmp_path):
    path = answer_file(
        tmp_path,
        ("PL", "ppi", "own", 0.9),
        ("PL", "cpi", "world", 0.8),
        ("PL", "hicp", "baseline", 0.1),
        ("EA", "hicp", "baseline", 0.7),
        ("EA", "cpi", "own", 0.2),
    )
    assert re.match(r"In the euro area.* 2\.0% higher", headline(path))
    poland, brazil = headline(path, ["PL", "BR"]).splitlines()
    assert "1.0% higher" in poland
    assert brazil == "There is no answer for Brazil."
    assert headline(answer_file(tmp_path)) is None


def test_the_terminals_answer_loads_no_slow_library():
    code = "import sys, erpt.report.answer.headline; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize("geo", ["EA", "DE", "PL"])
def test_the_page_and_the_terminal_say_the_same(plan, areas, geo):
    shown = Markup(areas[geo].headline.text).striptags().replace(MINUS, "-")
    assert headline(plan.results / "answer.csv", [geo]) == f"{SIMULATED}\n{shown}"


def test_the_chain_and_the_chart_of_all_countries_are_the_answer_file(plan, estimated, areas):
    answer = pd.read_csv(plan.results / "answer.csv").set_index(["geo", "variable", "months"])

    def assert_shown(mark, key):
        shown = [getattr(mark.value, end) for end in ENDS]
        np.testing.assert_allclose(shown, 10 * answer.loc[key, ENDS].astype(float), atol=1e-9)

    chain = areas["DE"].parts[0].figure.chart.rows
    for row, price in zip(chain, ["import_deflator", "hicp"], strict=True):
        for mark, months in zip(row.marks[0], (12, 24), strict=True):
            assert_shown(mark, ("DE", price, months))
    rows = opening(estimated).blocks[0].chart.rows
    for row in rows:
        assert_shown(row.marks[0][0], (row.geo, "hicp", 12))
    sizes = [row.marks[0][0].value.estimate for row in rows]
    assert sizes == sorted(sizes, reverse=True)
    assert len(sizes) == answer.index.get_level_values("geo").nunique()


def test_a_band_below_zero_is_not_passed_off_as_pass_through(estimated):
    found = averages(estimated)["DE"]
    assert "below zero" not in chain_sentence(found).text
    turned = [replace(a, year=a.year.times(-1)) for a in found]
    assert "The band lies below zero for import prices" in chain_sentence(turned).text


@pytest.mark.parametrize("geo", SCENARIO)
def test_the_outlook_and_the_box_equal_the_models_own_scenario(plan, estimated, areas, geo):
    table = pd.read_csv(plan.results / "outlook.csv").query("geo == @geo and variable == 'hicp'")
    held, scenario = (table[(table["kind"] == "scenario") == own][ENDS] for own in (False, True))
    lines = areas[geo].outlook.figure.chart.panels[0].lines
    np.testing.assert_allclose(lines[0].bands.T, held, atol=1e-9)
    np.testing.assert_allclose(lines[-1].bands.T[1:], scenario, atol=1e-9)
    [move] = SCENARIO[geo]
    assert f"depreciations of {move:g}% from".replace("-", MINUS) in words(areas[geo])
    outlook = averages(estimated)[geo][0].outlook
    np.testing.assert_allclose(outlook.after(move).T, scenario, atol=1e-9)


@pytest.mark.parametrize("flag", ["", "R-hat 1.2"])
def test_a_structural_scenario_is_added_to_the_held_path_unless_flagged(estimated, flag):
    path = np.linspace(0.01, 0.08, 8)
    rows = Estimates(geo="SE", variable="hicp", shock="exchange_rate")
    rows.add("scenario_unit", path, path - 0.1, path + 0.1, horizon=range(8))
    job = made_up.job("svar/mine/SE", rows, flag=flag)
    area = opening(asking_for(replace(estimated, jobs=[*estimated.jobs, job]), "SE")).areas[0]
    held, _, *structural = area.outlook.figure.chart.panels[0].lines
    assert ("puts it at 0.40 points (68% band" in words(area)) == bool(structural) == (not flag)
    for line in structural:
        np.testing.assert_allclose(line.bands[0, 1:] - held.bands[0, -8:], 10 * path)


@pytest.mark.parametrize(("times", "drawn"), [(0.5, True), (1, False)])
def test_a_structural_path_stands_for_the_scenario_only_if_it_is_that(estimated, times, drawn):
    geo, moves = next(iter(SCENARIO.items()))
    rows = Estimates(geo=geo, shock="monetary")
    for name, size in {"unit": 0.2, "unit_corrected": 0.1, "effect": 1}.items():
        path = np.full(8, size)
        rows.add(f"scenario_{name}", path, path - 1, path + 1, variable="hicp", horizon=range(8))
    path = times * np.pad(moves, (0, 8))[:8].cumsum()
    rows.add("scenario_path", path, variable="fx", horizon=range(8))
    jobs = [*estimated.jobs, made_up.job(f"svar/mine/{geo}", rows)]
    area = opening(asking_for(replace(estimated, jobs=jobs), geo)).areas[0]
    labels = [line.label for line in area.outlook.figure.chart.panels[0].lines]
    assert any(label.startswith("Your scenario, from a monetary") for label in labels) == drawn
    assert "puts it at 1.00 points" in words(area)


@pytest.mark.parametrize(("months", "incomplete"), [(1, True), (2, True), (3, False), (4, False)])
def test_the_outlook_says_when_its_last_quarter_is_incomplete(estimated, months, incomplete):
    quarter = pd.Period(averages(estimated)["PL"][0].outlook.past.periods[-1])
    stock = estimated.inventory.assign(end=str(quarter.asfreq("M", "start") + months - 1))
    area = opening(asking_for(replace(estimated, inventory=stock), "PL")).areas[0]
    assert ("is incomplete" in area.outlook.figure.note) == incomplete


@pytest.mark.parametrize(
    ("countries", "first", "title"),
    [
        ((), "EA", "Europe"),
        (("PL",), "PL", "Poland"),
        (("NL", "DE"), "NL", "the Netherlands and Germany"),
        (("TR", "BR", "PL", "JP"), "TR", "4 economies"),
    ],
)
def test_the_page_opens_on_the_first_country_asked_for(estimated, countries, first, title):
    start = opening(asking_for(estimated, *countries))
    assert (start.areas[0].geo, start.title) == (first, f"Exchange rate pass-through in {title}")
    assert ("no figure to quote" in start.areas[0].headline.text) == (first == "TR")


@needs_poppler
def test_a_brief_is_one_page_with_the_sentence_and_the_runs_warnings(estimated, areas, tmp_path):
    notices = [Note("The ECB did not answer.", "outage"), Note("neer may be inverted.", "doubt")]
    run = {**estimated.run, "made": "2031-05-06T07:08:09Z"}
    save_brief(areas["DE"], tmp_path, replace(estimated, notices=notices, run=run))
    text = subprocess.check_output(["pdftotext", "-raw", tmp_path / "DE.pdf", "-"], text=True)
    assert text.count("\f") == 1
    sentence = Markup(areas["DE"].headline.text).striptags()
    for phrase in (sentence, SIMULATED, *notices, "Quick run", "2031-05-06", "It depends on why"):
        assert phrase in " ".join(text.split())
