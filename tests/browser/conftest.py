import os
import shutil

import pytest

from tools.browser import BROWSER_SETTING, chromium, find_chromium, serve
from tools.lab_page import lab_page


@pytest.fixture(scope="session")
def browser_is_there():
    if find_chromium() is None:
        message = f"no Chromium on PATH or in {BROWSER_SETTING}, so browser tests did not run"
        if os.environ.get("PRICEDIFF_REQUIRE_BROWSER"):
            pytest.fail(message)
        pytest.skip(message)


@pytest.fixture(scope="session")
def server(browser_is_there, tmp_path_factory):
    with serve(tmp_path_factory.mktemp("lab")) as running:
        yield running


@pytest.fixture(scope="module")
def browser(browser_is_there):
    with chromium() as running:
        yield running


@pytest.fixture(autouse=True)
def _forget_settings(tmp_path_factory):
    """JupyterLab remembers that it was showing slides, and would start the next test that way."""
    yield
    for settings in tmp_path_factory.getbasetemp().glob(
        "lab*/.jupyter_config_dir/lab/user-settings"
    ):
        shutil.rmtree(settings)


@pytest.fixture
def lab(browser, server):
    with lab_page(browser, server, has_touch=True) as page:
        yield page
    assert page.problems == []
