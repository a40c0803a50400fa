"""Frames a second while each system's full explorer plays, in Chromium with no graphics card."""

import shutil

from playwright.sync_api import expect, sync_playwright
from serving import served
from timing import table

MODELS = (
    "Logistic()",
    "PulsedDiffusion()",
    "ResourcePatches()",
    "EnrichmentScale()",
    "HuntingMode()",
    "FoodChain(fertilization=10), analysis='phase', time_zoom=8",
    "QuantityQuality()",
    "TreeCompensation()",
    "ForestGap()",
)
# The gaps between frames, in milliseconds, until Play has crossed the view or this long has passed.
_GAPS = """(player, most) => new Promise((done) => {
  const times = [];
  const frame = (now) => {
    times.push(now);
    if (now - times[0] < most && player.textContent === "Pause") requestAnimationFrame(frame);
    else done(times.slice(1).map((time, index) => time - times[index]));
  };
  requestAnimationFrame(frame);
})"""


def _measure(page, sent):
    expect(page.locator(".ew-sentence")).not_to_be_empty(timeout=120_000)
    expect(page.locator("progress")).to_be_hidden(timeout=120_000)
    page.wait_for_timeout(1000)
    play = page.locator(".ew-play")
    sent.clear()
    play.click()
    gaps = sorted(play.evaluate(_GAPS, 15_000))
    slow = gaps[len(gaps) * 95 // 100]
    # The page's heartbeat goes on whether it plays or not.
    return [
        f"{1000 * len(gaps) / sum(gaps):.0f}",
        f"{slow:.0f}",
        str(sum(b'"ping"' not in each for each in sent)),
    ]


def main():
    head = "from ecowidgets import explore\nfrom ecowidgets.models import *\n"
    notebooks, rows, sent = [[f"{head}explore({model})"] for model in MODELS], [], []
    with served(notebooks) as address, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.on("websocket", lambda socket: socket.on("framesent", sent.append))
        for number, model in enumerate(MODELS):
            page.goto(f"{address}/voila/render/{number}.ipynb", timeout=120_000)
            rows.append([model.partition("(")[0], *_measure(page, sent)])
    headings = ["Model", "Frames a second", "95th centile of a frame (ms)", "Messages to Python"]
    table("Play", headings, rows)


if __name__ == "__main__":
    main()
