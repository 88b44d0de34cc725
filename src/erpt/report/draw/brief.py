"""An area's opening on one page, to be handed round."""

from collections.abc import Sequence
from pathlib import Path

from markupsafe import Markup

from erpt.report.answer.opening import Area, Part
from erpt.report.draw.pdf import save_pdf
from erpt.report.draw.scene import ACCENT, MUTED, WARNING, Scene
from erpt.report.draw.sheet import WIDTH, add_chart
from erpt.report.output.typeset import bands_note
from erpt.report.parts import wording
from erpt.report.parts.blocks import Text
from erpt.report.parts.results import Results
from erpt.report.sections import notices

A4 = 8.27, 11.69
LONGEST_DOUBT = 400


def save_brief(area: Area, folder: Path, results: Results) -> None:
    title = f"Exchange rate pass-through in {wording.area_in_prose(area.geo)}"
    banners, scene = notices.banners(results), Scene(WIDTH + 0.2)
    scene.text(scene.width - 0.04, 0.13, notices.date(results), colour=MUTED, align=1)
    scene.paragraph(title, 14, 600, ACCENT)
    scene.draw(
        [[(0.04, scene.height + 0.02), (scene.width - 0.04, scene.height + 0.02)]],
        stroke=ACCENT,
        width=1,
    )
    scene.height += 0.1
    for banner in banners:
        scene.paragraph(banner, 9, 600, WARNING)
    scene.paragraph(_plain([area.headline]), 11.5, 600)
    scene.height += 0.04
    scene.paragraph(_plain(area.qualifiers))
    view = area.outlook
    parts = [*([Part(view.figure.title, view.sentences, view.figure)] if view else []), *area.parts]
    for part in parts:
        _add_part(scene, part)
    scene.height += 0.08
    jobs = [job for part in parts if part.figure for job in part.figure.jobs]
    scene.paragraph(wording.flag_warning(jobs), 7.5, colour=WARNING)
    if doubts := " ".join(notices.doubts(results)):
        cut = doubts[:LONGEST_DOUBT] + " \N{HORIZONTAL ELLIPSIS}" * (len(doubts) > LONGEST_DOUBT)
        scene.paragraph(f"Doubts about the data: {cut}", 7.5, colour=WARNING)
    made = f"Made by erpt {results.versions['erpt']}. Methods, checks and sources: report.html."
    scene.paragraph(f"{made} {notices.credits_due(results)}", 7.5, colour=MUTED)
    save_pdf(scene, folder / f"{area.geo}.pdf", {"Title": title, "Subject": " ".join(banners)}, A4)


def _add_part(scene: Scene, part: Part) -> None:
    scene.height += 0.1
    scene.paragraph(part.title, 10, 600, ACCENT)
    scene.paragraph(_plain(part.sentences))
    if part.figure:
        scene.height += 0.03
        add_chart(scene, part.figure.chart)
        scene.paragraph(f"{part.figure.note} {bands_note(part.figure)}", 7, colour=MUTED)


def _plain(sentences: Sequence[Text]) -> str:
    texts = (sentence.text for sentence in sentences)
    return " ".join(text.striptags() if isinstance(text, Markup) else text for text in texts)
