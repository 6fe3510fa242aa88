"""Every page's default answer on every real river, checked as a hydrologist would at a glance.

`python -m benchmarks.rivers [--sheets FOLDER] [RIVER ...]` prints each fault, and exits with 1 if there is
any. With `--sheets` it also draws contact sheets: for each plot, a picture with a panel for every river.
"""

import argparse
import re
import sys
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from html import escape
from itertools import product
from pathlib import Path

import plotly.io as pio
from playwright.sync_api import sync_playwright
from plotly.offline import get_plotlyjs

from tests.browser.driver import CHROMIUM_FLAGS
from tests.shared import SHARED, program
from tests.sweep.checks import faults
from tests.sweep.visit import REGION, rivers, views

_ACROSS, _A_SHEET = 4, 16
_PANEL = {"width": 560, "height": 420}
_SHEET = "display: flex; flex-wrap: wrap; font: 20px sans-serif"
_STILL = {"staticPlot": True}

Plots = dict[str, str]  # a plot as HTML, by its name


def swept(case: tuple[str, str]) -> tuple[int, list[str], Plots]:
    """The number of views of a river and tail, their faults and their plots."""
    count, found, plots = 0, [], {}
    for view in views(*case):
        count, found = count + 1, found + faults(view)
        page = view.name.split(":")[0]
        for place, (title, figure) in enumerate(view.figures.items(), 1):
            name = f"{view.name} {place}" if page == "learn" else f"{page} {title}"  # a lesson's titles vary
            figure.update_layout(template="plotly_white", **_PANEL)
            plots.setdefault(name, pio.to_html(figure, _STILL, include_plotlyjs=False, full_html=False))
    return count, list(dict.fromkeys(found)), plots


def draw(sheets: dict[str, Plots], folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    with sync_playwright() as playwright:
        path = program("chromium-headless-shell", "chromium")
        browser = playwright.chromium.launch(executable_path=path, args=CHROMIUM_FLAGS)
        page = browser.new_page(viewport={"width": _ACROSS * _PANEL["width"] + 20, "height": 400})
        start = f'<script>{get_plotlyjs()}</script><body style="{_SHEET}">'
        for name, plots in sheets.items():
            panels = [f"<div><b>{escape(river)}</b>{plot}</div>" for river, plot in plots.items()]
            for first in range(0, len(panels), _A_SHEET):
                page.goto("about:blank")
                page.set_content(start + "".join(panels[first : first + _A_SHEET]))
                stem = re.sub(r"\W+", "-", name.lower())
                page.screenshot(path=folder / f"{stem}-{first // _A_SHEET + 1}.png", full_page=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rivers", nargs="*", help="files of ../shared/stations, or Appalachian gauges")
    parser.add_argument("--sheets", type=Path, metavar="FOLDER")
    given = parser.parse_args()
    if not SHARED.is_dir():
        print("Skipped: the rivers are in ../shared, which is not distributed with the project.")
        return 0
    cases = list(product(given.rivers or [*rivers(), REGION], ("low", "high")))
    sheets: dict[str, Plots] = defaultdict(dict)
    seen = wrong = 0
    with ProcessPoolExecutor() as pool:
        for (river, tail), (count, found, plots) in zip(cases, pool.map(swept, cases), strict=True):
            seen, wrong = seen + count, wrong + len(found)
            print(*(f"{river}, {tail}, {fault}\n" for fault in found), sep="", end="", flush=True)
            for name, plot in plots.items():
                sheets[f"{tail} {name}"][river] = plot
    print(f"{seen:,} views, with {wrong:,} faults")
    if given.sheets:
        draw(sheets, given.sheets)
    return int(wrong > 0)


if __name__ == "__main__":
    from benchmarks import rivers as module  # Streamlit replaces __main__, where workers would look

    sys.exit(module.main())
