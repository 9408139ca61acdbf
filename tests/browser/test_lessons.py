"""The lessons in real JupyterLab, started by the README's command."""

import re

import nbformat
import pytest
from playwright.sync_api import expect

import pricediff_edu as pe
from tests.browser.gestures import box, picture, says, type_in
from tools.browser import ROOT

LESSONS = sorted(path.name for path in (ROOT / "notebooks").glob("*.ipynb"))


def test_it_opens_on_the_first_lesson_for_its_owner_alone(lab, server):
    assert lab.page.request.get(f"{server.address}/api/contents").status == 403
    sockets = server.process.net_connections()
    assert {s.laddr.ip for s in sockets if s.status == "LISTEN"} == {"127.0.0.1"}
    lab.page.goto(server.url())
    lab.wait_for_kernel()
    expect(lab.notebook.locator("h1")).to_contain_text("0. Start here")
    expect(lab.page.get_by_text("official Jupyter news")).to_have_count(0)


@pytest.mark.parametrize("lesson", LESSONS)
def test_run_all(lab, lesson):
    lab.open(f"notebooks/{lesson}")
    lab.run_all()
    cells = nbformat.read(ROOT / "notebooks" / lesson, as_version=4).cells
    count = sum(bool(re.search(r"explorers\.\w+\(", c.source)) for c in cells if "outputs" in c)
    expect(lab.notebook.locator(".pe-explorer")).to_have_count(count)
    for index in range(count):
        explorer = lab.explorer(index)
        before = picture(explorer)
        slider = explorer.get_by_role("slider").first
        slider.press("Home" if float(slider.get_attribute("aria-valuenow")) else "End")
        expect(explorer.locator(".overlay")).not_to_have_js_property("innerHTML", before)
        expect(explorer.locator(".error")).to_be_empty()
        assert explorer.locator("img").evaluate("image => image.naturalWidth") > 0
    broken = "[data-mime-type$='stderr'], mjx-merror, .jupyter-widgets-error-widget"
    expect(lab.notebook.locator(broken)).to_have_count(0)


def test_the_verdict_flips_as_t_crosses_its_threshold(lab):
    (t_1,) = pe.iccp(pe.Market([4, 1], [10, 90], 100)).t_thresholds
    lab.open("notebooks/06_hidden_types.ipynb")
    lab.run_all()
    explorer = lab.explorer(1)
    type_in(explorer, "Ratio t", 1.68)
    says(explorer, "The menu works: t = 1.68")
    before = picture(explorer)

    explorer.get_by_role("slider", name="Ratio t").press("ArrowLeft")
    says(explorer, "The menu fails")
    assert float(box(explorer, "Ratio t").input_value()) < t_1 < 1.68
    assert picture(explorer) != before
    expect(explorer.locator(".overlay")).to_contain_text("✗ The menu fails")

    explorer.get_by_role("slider", name="Ratio t").press("ArrowRight")
    says(explorer, "The menu works")
