import doctest
import importlib
import pkgutil
import subprocess
import sys

import pricediff_edu


def test_importing_loads_neither_matplotlib_nor_widgets():
    script = "import sys, pricediff_edu; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert loaded & {"numpy", "matplotlib", "ipywidgets", "anywidget"} == {"numpy"}


def test_the_docstrings_examples():
    modules = pkgutil.walk_packages(pricediff_edu.__path__, "pricediff_edu.")
    results = [doctest.testmod(importlib.import_module(module.name)) for module in modules]
    assert sum(result.attempted for result in results) > 10
    assert sum(result.failed for result in results) == 0
