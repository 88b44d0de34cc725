"""Charts land where their values say, in each of the three formats."""

import io
import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

from erpt.report.draw.png import DPI
from erpt.report.draw.sheet import bare, sheet
from erpt.report.draw.stage import save_figure
from erpt.report.draw.svg import UNITS, svg
from erpt.report.parts.blocks import Figure
from erpt.report.parts.charts import COLOURS, Forest, ForestRow, Grid, Mark, Panel, over_horizons
from erpt.report.parts.results import Value
from tests.report import made_up
from tests.report.names import AWKWARD

PATH = [0.0, 1.0, 3.0, 2.0, -1.0]


@pytest.fixture
def chart():
    job = made_up.svar("svarx/baseline/EA", PATH, width=0.5, flag="R-hat 1.200")
    line = over_horizons(job.curve("passthrough"), "_own")
    return Grid([Panel(AWKWARD, [line])], 1, AWKWARD, AWKWARD)


def drawn_line(scene):
    [shape] = [s for s in scene.shapes if s.stroke == COLOURS[0] and len(s.pieces[0]) > 2]
    return shape


def test_a_line_passes_the_labels_of_its_values(chart):
    scene = bare(chart)
    [points] = drawn_line(scene).pieces
    left = {label.text: label.y for label in scene.labels if label.x < points[0, 0] - 0.08}
    heights = [left[f"{value:.0f}".replace("-", "\N{MINUS SIGN}")] for value in PATH]
    np.testing.assert_allclose(points[:, 1], heights, atol=0.04)


def test_a_gap_breaks_a_line(chart):
    chart.panels[0].lines[0].bands[:, 2] = np.nan
    scene = bare(chart)
    assert [len(piece) for piece in scene.shapes[-1].pieces] == [2, 2]
    assert all(np.isfinite(piece).all() for shape in scene.shapes for piece in shape.pieces)


def test_a_mark_lies_at_its_tick_and_a_long_band_ends_in_an_arrow():
    value = Value(made_up.job("svarx/baseline/EA"), 2.0, 1.0, 99.0)
    scene = bare(Forest([""], [ForestRow("Row", [[Mark(value, "")]])], "", [0, 1, 2, 3]))
    ticks = {label.text: label.x + 0.026 for label in scene.labels}
    band, arrow, point = (shape.pieces[0] for shape in scene.shapes[-3:])
    found = [*band[:, 0], arrow[:, 0].mean(), point[:, 0].mean()]
    np.testing.assert_allclose(found, [ticks[text] for text in "1332"], atol=0.01)


def test_the_svg_has_the_line_and_takes_labels_as_text(chart):
    scene = bare(chart)
    tree = ElementTree.fromstring(svg(scene, AWKWARD))
    assert {AWKWARD, "_own", "68% band"} <= {text.text for text in tree.iter("text")}
    steps = tree.findall("path")[-1].get("d")[1:].replace("l", " ").split()
    places = np.array(steps, int).reshape(-1, 2).cumsum(axis=0) / UNITS
    np.testing.assert_allclose(places, drawn_line(scene).pieces[0], atol=1 / UNITS)


@pytest.mark.skipif(not shutil.which("pdftoppm"), reason="poppler is not installed")
def test_the_pdf_and_the_png_show_the_same_with_the_flag(chart, tmp_path):
    save_figure(Figure("f", AWKWARD, chart), tmp_path, simulated=False)
    text = subprocess.check_output(["pdftotext", tmp_path / "f.pdf", "-"], text=True)
    assert AWKWARD in text
    assert "Flagged, not for quoting: svarx/baseline/EA (R-hat 1.200)" in text
    printed = subprocess.check_output(["pdftoppm", "-r", str(DPI), tmp_path / "f.pdf"])
    pictures = [Image.open(source) for source in (io.BytesIO(printed), tmp_path / "f.png")]
    pdf, png = (np.asarray(p.convert("L").resize((175, 70), Image.BOX), float) for p in pictures)
    assert np.corrcoef(pdf.ravel(), png.ravel())[0, 1] > 0.95
    x, y = DPI * drawn_line(sheet("", chart, [])).pieces[0][1:3].mean(axis=0)
    np.testing.assert_allclose(pictures[1].convert("RGB").getpixel((x, y)), (0, 114, 178), atol=12)


def test_the_same_figure_gives_the_same_bytes(chart, tmp_path):
    for name in "ab":
        save_figure(Figure(name, "Title", chart), tmp_path, simulated=True)
    for kind in ("pdf", "png"):
        assert (tmp_path / f"a.{kind}").read_bytes() == (tmp_path / f"b.{kind}").read_bytes()
