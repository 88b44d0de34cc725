"""The page in headless Chromium."""

import shutil

import pandas as pd
import pytest
from playwright.sync_api import sync_playwright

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
    rows = pd.read_parquet(folder / "estimates.parquet").query(
        "model == 'panel_bvar' and geo == 'HU'"
    )
    year = rows.query("quantity == 'passthrough' and variable == 'hicp' and horizon == 12")[
        "estimate"
    ].item()

    page.select_option("#country", label="Hungary")
    assert (
        f"Hungary, a 10% depreciation leaves consumer prices {abs(10 * year):.1f}%"
        in page.inner_text(headline)
    )
    tick = float(page.locator("article:visible [data-tick]").last.inner_text())

    page.fill("#move", "2.5")
    assert f"a 2.5% depreciation leaves consumer prices {abs(2.5 * year):.2f}%" in page.inner_text(
        headline
    )
    assert float(page.locator("article:visible [data-tick]").last.inner_text()) == tick / 4
    assert "10% depreciation" not in page.inner_text("#answer")

    page.fill("#move", "-3")
    assert page.is_visible("#move-hint")
    assert "a 2.5% depreciation" in page.inner_text(headline)


def test_the_page_reads_without_scripts(open_page):
    page = open_page(java_script_enabled=False)
    assert not page.is_visible("#controls")
    text = page.inner_text("body")
    for phrase in ("Simulated data", "In the euro area, a 10% depreciation", "Hungary", AWKWARD):
        assert phrase in text


def test_the_page_fits_a_phone_and_prints_what_is_folded(open_page):
    page = open_page(viewport={"width": 360, "height": 700})
    pictures = page.eval_on_selector_all(
        "img", "all => all.map(i => [i.naturalWidth, i.alt.length])"
    )
    assert min(min(picture) for picture in pictures) > 50
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.locator("details:not([open])").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") == 360
