"""Make a workbook from its solution notebook, which is in nbgrader's source format."""

import copy
import re

from nbformat import NotebookNode

SOLUTION_ONLY = "solution-only"
REGION = re.compile(
    r"^(?P<indent> *)### BEGIN SOLUTION\n.*?^ *### END SOLUTION$", re.MULTILINE | re.DOTALL
)


def make_workbook(solution: NotebookNode) -> NotebookNode:
    workbook = copy.deepcopy(solution)
    workbook.cells = [c for c in workbook.cells if SOLUTION_ONLY not in c.metadata.get("tags", [])]
    for cell in workbook.cells:
        if cell.cell_type == "code":
            cell.source = REGION.sub(_placeholder, cell.source).rstrip()
            cell.outputs, cell.execution_count = [], None
            # A check passes or fails by raising. What a learner saved earlier must not count.
            cell.metadata["tags"] = [*cell.metadata.get("tags", []), "nbval-ignore-output"]
        else:  # the workbook lies one folder higher
            cell.source = cell.source.replace("](../../", "](../").replace(
                "](../solutions/", "](solutions/"
            )
    return workbook


def _placeholder(region: re.Match[str]) -> str:
    """A function needs a body. At the top level, the `...` or the bug above the region stays."""
    indent = region["indent"]
    return (
        f"{indent}raise NotImplementedError  # replace this line with your code" if indent else ""
    )
