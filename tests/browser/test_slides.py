"""Every lesson, run from top to bottom and then shown as slides on a 1280×720 projector."""

import os

import nbformat
import pytest
from playwright.sync_api import expect

from tests.browser.gestures import BROKEN, moves_with_its_first_slider
from tools.browser import ROOT
from tools.lab_page import lab_page

LESSONS = sorted(ROOT.glob("notebooks/[0-9]*.ipynb"))
# With every answer folded out, how far the slide sticks out of the screen, or out of its own box.
OVERHANG = """cells => {
  cells.forEach((cell) => cell.querySelectorAll("details").forEach((fold) => (fold.open = true)));
  const boxes = cells.map((cell) => cell.getBoundingClientRect());
  const parts = cells.flatMap((cell) => [...cell.querySelectorAll(".jp-RenderedHTMLCommon, .jp-OutputArea-output, .cm-scroller")]);
  return Math.round(Math.max(0, -boxes[0].top, boxes.at(-1).bottom - innerHeight, ...parts.map((part) => part.scrollWidth - part.clientWidth - 1)));
}"""  # noqa: E501


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)
def test_each_slide_fits_and_its_explorer_is_live(browser, server, lesson):
    cells = nbformat.read(lesson, as_version=4).cells
    starts = [i for i, cell in enumerate(cells) if cell.metadata.slideshow.slide_type == "slide"]
    overhangs, live = {}, 0
    with lab_page(browser, server, (1280, 720)) as lab:
        lab.open(f"notebooks/{lesson.name}")
        lab.run_all()
        expect(lab.notebook.locator(BROKEN)).to_have_count(0)
        lab.notebook.locator("h1").click()
        lab.page.get_by_title("Toggle Deck").first.click()
        shown = lab.notebook.locator(".jp-deck-mod-onscreen")
        for start in starts:
            expect(shown.first).to_have_attribute("data-windowed-list-index", str(start))
            lab.page.wait_for_timeout(250)  # for the formulas
            if shown.locator(".pe-explorer").count():
                moves_with_its_first_slider(shown.locator(".pe-explorer"))
                live += 1
            overhangs[start] = shown.evaluate_all(OVERHANG)
            if folder := os.environ.get("PRICEDIFF_SCREENSHOTS"):
                lab.page.screenshot(path=f"{folder}/{lesson.stem}-{start:02}.png")
            shown.last.focus()
            lab.page.keyboard.press("ArrowRight")
    assert live == sum("explorers." in cell.source for cell in cells if "outputs" in cell) > 0
    assert {start: pixels for start, pixels in overhangs.items() if pixels} == {}
    assert lab.problems == []
