"""The course's pictures, in plain matplotlib. Nothing here touches pyplot or the widgets."""

from .sketches import sketch

__all__ = ["sketch"]
