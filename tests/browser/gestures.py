"""A user's hands, and what they then see."""

import re

import numpy as np
from playwright.sync_api import expect

BROKEN = "[data-mime-type$='stderr'], mjx-merror, .jupyter-widgets-error-widget"
expect.set_options(timeout=30_000)


def box(explorer, title):
    return explorer.get_by_label(f"{title}, typed")


def type_in(explorer, title, text):
    box(explorer, title).fill(str(text))
    box(explorer, title).press("Enter")


def says(explorer, words):
    expect(explorer.locator(".sentence")).to_contain_text(words)


def picture(explorer):
    return explorer.locator(".overlay").inner_html()


def moves_with_its_first_slider(explorer):
    before, slider = picture(explorer), explorer.get_by_role("slider").first
    slider.press("Home" if float(slider.get_attribute("aria-valuenow")) else "End")
    expect(explorer.locator(".overlay")).not_to_have_js_property("innerHTML", before)
    expect(explorer.locator(".error")).to_be_empty()
    assert explorer.locator("img").evaluate("image => image.naturalWidth") > 0


def drag(explorer, handle, right, down, *, touch=False, steps=12):
    knob = explorer.locator(f".knob[data-name={handle}]")
    knob.scroll_into_view_if_needed()
    place, page = knob.bounding_box(), explorer.page
    start = np.array([place["x"] + place["width"] / 2, place["y"] + place["height"] / 2])
    path = np.linspace(start, np.add(start, (right, down)), steps + 1).tolist()
    if touch:
        screen = page.context.new_cdp_session(page)
        for kind, (x, y) in zip(["touchStart"] + ["touchMove"] * steps, path, strict=True):
            screen.send(
                "Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]}
            )
        screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    else:
        page.mouse.move(*path[0])
        page.mouse.down()
        page.mouse.move(*path[-1], steps=steps)
        page.mouse.up()


def changes(explorer, title, gesture):
    """Make the gesture, and return the control's value once it has settled."""
    before = box(explorer, title).input_value()
    gesture()
    expect(box(explorer, title)).to_have_value(re.compile(f"^(?!{re.escape(before)}$)"))
    while before != (before := box(explorer, title).input_value()):
        explorer.page.wait_for_timeout(700)
    return float(before)
