"""The page in headless Chromium."""

import shutil

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import sync_playwright

from erpt.report.parts.wording import MINUS
from tests.report.conftest import SCENARIO
from tests.report.names import AWKWARD

CHROMIUM = shutil.which("chromium")
QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]

pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="chromium is not on the PATH")


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)


@pytest.fixture
def open_page(browser, folder, tmp_path):
    """Opens a copy of the page alone, and fails on any error or request."""
    address = shutil.copy(folder / "report.html", tmp_path / "alone.html").as_uri()
    complaints, pages = [], []

    def opened(**options):
        page = browser.new_page(offline=True, **options)
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", complaints.append)
        page.on("request", lambda request: complaints.append(request.url[:200]))
        page.set_default_timeout(120_000)
        page.goto(address)
        pages.append(page)
        return page

    yield opened
    for page in pages:
        page.close()
    assert [c for c in complaints if c != address and not str(c).startswith("data:")] == []


def test_the_reader_picks_a_country_and_a_move(open_page, folder):
    page, headline = open_page(), "article:visible .headline"
    assert "In the euro area, a 10% depreciation" in page.inner_text(headline)
    year = "geo == 'HU' and variable == 'hicp' and months == 12"
    [row] = pd.read_csv(folder / "answer.csv").query(year).itertuples()
    assert row.lower > 0

    page.select_option("#country", label="Hungary")
    assert f"consumer prices {10 * row.estimate:.1f}% higher" in page.inner_text(headline)
    assert page.inner_text(".row.picked .label") == "Hungary"
    tick = float(page.locator("article:visible [data-tick]").last.inner_text())

    page.fill("#move", "2.5")
    assert f"consumer prices {2.5 * row.estimate:.2f}% higher" in page.inner_text(headline)
    assert float(page.locator("article:visible [data-tick]").last.inner_text()) == tick / 4
    assert "10% depreciation" not in page.inner_text("#answer")

    page.fill("#move", "-8")
    band = f"band {-8 * row.upper:.1f}% to {-8 * row.lower:.1f}%".replace("-", MINUS)
    for phrase in ("an 8% appreciation", f"{8 * row.estimate:.1f}% lower", band):
        assert phrase in page.inner_text(headline)

    page.fill("#move", "0")
    assert page.is_visible("#move-hint")
    assert "an 8% appreciation" in page.inner_text(headline)


def test_the_box_draws_the_scenario_that_the_model_gives_for_the_same_move(open_page, folder):
    page, table = open_page(), pd.read_csv(folder / "outlook.csv")
    for geo, [move] in SCENARIO.items():
        page.select_option("#country", geo)
        page.fill("#move", str(move))
        points = page.get_attribute("article:visible g.style1 polygon", "points")
        lower, upper = np.split(-np.array(points.replace(",", " ").split(), float)[1::2], 2)
        rows = table.query("geo == @geo and variable == 'hicp' and kind == 'scenario'")
        np.testing.assert_allclose(
            [lower[1:], upper[-2::-1]], rows[["lower", "upper"]].T, atol=1e-3
        )
        box = page.get_attribute("article:visible .outlook svg", "viewBox").split()
        levels = page.locator("article:visible .levels span").all_inner_texts()
        assert float(levels[-1]) == pytest.approx(-float(box[1]))
        assert float(levels[0].replace(MINUS, "-")) <= lower.min() <= upper.max() <= -float(box[1])


def test_the_page_reads_without_scripts(open_page):
    page = open_page(java_script_enabled=False)
    assert not page.is_visible("#controls")
    text = page.inner_text("body")
    for phrase in ("Simulated data", "In the euro area, a 10% depreciation", "Hungary", AWKWARD):
        assert phrase in text


def test_the_page_fits_a_phone_and_prints_what_is_folded(open_page):
    page = open_page(viewport={"width": 360, "height": 700})
    pictures = page.eval_on_selector_all(
        ".picture svg", "all => all.map(i => [i.viewBox.baseVal.height, i.ariaLabel.length])"
    )
    assert min(min(picture) for picture in pictures) > 50
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.locator("details:not([open])").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") == 360
