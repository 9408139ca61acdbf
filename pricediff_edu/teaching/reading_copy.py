"""The course as static pages that need no kernel, no scripts and no network."""

import html
import os
import re
from importlib import resources
from pathlib import Path

from latex2mathml.converter import convert
from nbconvert import HTMLExporter
from nbformat import NotebookNode
from pygments.formatters import HtmlFormatter

from .notebooks import read_without_backup, title_of

PAGE = """<!doctype html>
<html lang="en"><head><meta charset="utf-8"><title>{title}</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,"><link rel="stylesheet" href="{root}/style.css"></head>
<body><nav><a href="{root}/index.html">Contents</a> · A reading copy. To move the pictures and run
the checks, open the course in JupyterLab.</nav><main>{body}</main></body></html>
"""
CODE_OR_MATHS = re.compile(r"`[^`]*`|\$\$(.+?)\$\$|\$([^$\n]+)\$", re.DOTALL)
NOTEBOOK_LINK = re.compile(r'href="(?![a-z]+:)([^"#]*)\.ipynb')
SECTIONS = {"notebooks": "Lessons", "exercises": "Workbooks", "exercises/solutions": "Solutions"}


def export(course: Path, destination: Path) -> Path:
    """Write the pages from the notebooks' stored outputs, and return the contents page."""
    if destination.is_file() or (destination.is_dir() and any(destination.iterdir())):
        raise ValueError(f"{destination} is not empty. Name a new folder, so that nothing is lost.")
    exporter, contents, files = HTMLExporter(template_name="basic"), [], {}
    for section, heading in SECTIONS.items():
        contents.append(f"<h2>{heading}</h2>")
        for path in sorted((course / section).glob("*.ipynb")):
            notebook, page = read_without_backup(path), f"{section}/{path.stem}.html"
            title = html.escape(title_of(notebook))
            root = os.path.relpath(".", section).replace(os.sep, "/")
            files[page] = PAGE.format(title=title, root=root, body=_body(exporter, notebook))
            contents.append(f'<a href="{html.escape(page)}">{title}</a><br>')
    name = "Price differentiation for networks"
    files["index.html"] = PAGE.format(
        title=name, root=".", body=f"<h1>{name}</h1>{''.join(contents)}"
    )
    style = (Path(__file__).parent / "reading_copy.css").read_text(encoding="utf-8")
    files["style.css"] = style + HtmlFormatter().get_style_defs(".highlight")  # type: ignore[no-untyped-call]
    for page, text in files.items():
        (destination / page).parent.mkdir(parents=True, exist_ok=True)
        (destination / page).write_text(text, encoding="utf-8")
    # Without a maths font, a browser does not stretch a root over its fraction.
    font = resources.files("ziamath") / "fonts" / "STIXTwoMath-Regular.ttf"
    (destination / "maths.ttf").write_bytes(font.read_bytes())
    return destination / "index.html"


def _body(exporter: HTMLExporter, notebook: NotebookNode) -> str:
    """nbconvert would fetch a maths renderer from the web, so formulas become MathML instead."""
    formulas: list[str] = []

    def set_aside(match: re.Match[str]) -> str:
        if match[0].startswith("`"):
            return match[0]
        formulas.append(convert(match[1] or match[2], display="block" if match[1] else "inline"))
        return f"FORMULA{len(formulas) - 1}X"

    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = CODE_OR_MATHS.sub(set_aside, cell.source)
        for output in cell.get("outputs", []):  # an instructor's copy may hold dead widgets
            output.get("data", {}).pop("application/vnd.jupyter.widget-view+json", None)
    body, _ = exporter.from_notebook_node(notebook)
    body = re.sub(r'(id="|href="#)([^"]*)', lambda m: m[0].replace("FORMULA", "f"), body)
    body = re.sub(r"FORMULA(\d+)X", lambda match: formulas[int(match[1])], body)
    body = body.replace("<mi>ln</mi>", '<mo lspace="0.17em" rspace="0.12em">ln</mo>')
    return NOTEBOOK_LINK.sub(r'href="\1.html', body)
