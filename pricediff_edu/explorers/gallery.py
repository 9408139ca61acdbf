"""Every explorer behind one menu, for a lecture."""

import ipywidgets

from . import ALL


class Gallery(ipywidgets.VBox):  # type: ignore[misc]
    def __init__(self) -> None:
        options = [(name.replace("_", " "), name) for name in ALL]
        self._menu = ipywidgets.Dropdown(options=options, description="Explorer")
        self._menu.observe(self._swap, "value")
        super().__init__([self._menu, ALL[self._menu.value]()], layout={"align_items": "center"})

    def _swap(self, _: object) -> None:
        old = self.children[1]
        self.children: tuple[ipywidgets.Widget, ...] = (self._menu, ALL[self._menu.value]())
        old.close()
