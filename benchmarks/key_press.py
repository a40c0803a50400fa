"""From a key press to redrawn curves in Chromium, with the model and without it."""

import shutil
import statistics

from playwright.sync_api import expect, sync_playwright
from serving import served
from timing import table

_PRESSES = 20
# What is measured, the model, the slider, and the diagram. A map is caught while it refines.
CASES = (
    ("Its bifurcation diagram moves", "FoodChain(temperature=12)", "temperature", "bifurcation"),
    ("Along its bifurcation diagram", "FoodChain()", "fertilization", "bifurcation"),
    ("A map is refining", "FoodChain(assimilation=0.8)", "mass_ratio", "survivors"),
    ("Its bifurcation diagram moves", "HuntingMode()", "plant_mortality_1", "bifurcation"),
    ("Its invasion plane moves", "HuntingMode()", "plant_mortality_1", "invasion"),
    ("Along the invasion plane", "HuntingMode()", "fear", "invasion"),
    ("A map is refining", "HuntingMode()", "plant_mortality_1", "map"),
)
# Resolves with the time from the key to the frame after each of these plots has changed.
_STOPWATCH = """(explorer, count) => {
  window.lap = new Promise((done) => explorer.addEventListener("keydown", (key) => {
    const plots = [...explorer.querySelectorAll(".ew-plot .bqplot")].slice(0, count);
    const refining = explorer.querySelector("progress").value < 1;
    Promise.all(plots.map((plot) => new Promise((changed) => {
      const watcher = new MutationObserver((changes) => {
        if (changes.some((c) => c.oldValue !== c.target.getAttribute(c.attributeName))) {
          watcher.disconnect();
          changed();
        }
      });
      watcher.observe(plot, {
        subtree: true, attributeOldValue: true, attributeFilter: ["d", "transform"],
      });
    }))).then(() => requestAnimationFrame(() => {
      done([performance.now() - key.timeStamp, refining]);
    }));
  }, { once: true, capture: true }));
}"""


def _notebooks():
    for _, model, control, diagram in CASES:
        yield (
            "from replay import *\nfrom ecowidgets.models import *\n"
            f"explore({model}, analysis={diagram!r})",
            f"replaying({model}, {control!r}, {2 * _PRESSES}, analysis={diagram!r})",
        )


def _press(explorer, control, is_map, pause):
    page, slider = explorer.page, explorer.locator(f'[data-name="{control}"] [type="range"]')
    explorer.evaluate("node => node.scrollIntoView()")
    slider.focus()
    page.wait_for_timeout(250)
    for _ in range(1 + is_map):
        # A map has nothing new to show at first, so only the time course is waited for.
        explorer.evaluate(_STOPWATCH, 1 if is_map else 2)
        page.keyboard.press("ArrowRight")
        milliseconds, refining = page.evaluate("window.lap")
        page.wait_for_timeout(pause)
    expect(explorer.locator("progress")).to_be_hidden(timeout=60_000)
    return milliseconds, refining


def _measure(page, control, diagram):
    expect(page.locator(".ew-sentence")).to_have_count(2, timeout=120_000)
    live, replayed = page.locator(".ew-explorer").all()
    expect(live.locator("progress")).to_be_hidden(timeout=60_000)
    is_map, ours, bare = diagram in ("map", "survivors"), [], []
    for count in range(_PRESSES):
        # The press that is timed meets a map at each stage of its refining in turn.
        pause = 100 + 100 * (count % 5)
        milliseconds, refining = _press(live, control, is_map, pause)
        ours += [milliseconds] * (refining == is_map)
        bare.append(_press(replayed, control, is_map, pause)[0])
    ours_median, bare_median = statistics.median(ours), statistics.median(bare)
    ratio = f"{ours_median / bare_median:.2f}"
    return [str(len(ours)), f"{ours_median:.0f}", f"{bare_median:.0f}", ratio]


def main():
    rows = []
    with served(_notebooks()) as address, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        for number, (what, model, control, diagram) in enumerate(CASES):
            page.goto(f"{address}/voila/render/{number}.ipynb", timeout=120_000)
            rows.append([model.partition("(")[0], what, *_measure(page, control, diagram)])
    headings = ["Model", "Case", "Presses", "Median (ms)", "With no model", "Ratio"]
    table("A key press", headings, rows)


if __name__ == "__main__":
    main()
