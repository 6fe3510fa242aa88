"""Choosing years on the plot, and undoing a remedy, in real Chromium."""

from playwright.sync_api import expect

import hydrostats as hs
from hydrostats.text import number

RECORD = hs.example().record


def middle(visitor, year):
    point = visitor.page.locator(".js-plotly-plot .trace").first.locator(".point").nth(year - 1946)
    point.scroll_into_view_if_needed()
    box = point.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_a_click_leaves_a_year_out_and_a_drag_chooses_a_period(visitor):
    mouse = visitor.page.mouse
    visitor.open("fit").tab("Years and trend").click("Click to leave a year out, or put it back")
    mouse.move(*middle(visitor, 1965))
    expect(visitor.page.locator(".hovertext")).to_contain_text("1965")
    mouse.click(*middle(visitor, 1965))
    visitor.sees(f"7Q10 = {number(hs.analyze(RECORD, exclude=1965).value)}").sees("from 79 years")
    visitor.click("Undo: Leave out 1965").sees("from 80 years").click("Drag to choose a period")

    (left, y), (right, _) = middle(visitor, 1970), middle(visitor, 2000)
    mouse.move(left - 3, y)
    mouse.down()
    mouse.move(right + 3, y, steps=5)
    mouse.up()
    visitor.sees("from 31 years").sees("Undo: Use 1970 to 2000")
