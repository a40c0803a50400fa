"""Record the README's animation: a real explorer plays in Chromium while a slider is moved."""

import io
import tempfile
import time
from pathlib import Path

import chromium
import nbformat
from PIL import Image
from playwright.sync_api import expect, sync_playwright
from servers import running
from visit import VoilaVisit

RECORDING = Path(__file__).parents[1] / "docs" / "recording.gif"
LARGEST = 2_000_000  # bytes
CELL = """\
from ecowidgets import explore
from ecowidgets.models import FoodChain

start = {"basal": 2, "intermediate": 0.05, "top": 0.1}
controls = ["fertilization", "temperature"]
explore(FoodChain(fertilization=6), controls=controls, panels=["chain", "time"],
        initial=start, duration=1.1)
"""
FRAME = 0.125  # seconds
# When Play is pressed, when the slider moves, and when the recording ends.
PLAY, DRAG, END = 0.6, (4.5, 6.5), 12.5


def frames(page):
    explorer = page.locator(".ew-explorer")
    expect(explorer.locator(".ew-name")).to_have_count(3, timeout=120_000)
    slider, play = (
        explorer.get_by_role("slider", name="Fertilization"),
        explorer.locator(".ew-play"),
    )
    clip, began, playing = explorer.bounding_box(), time.monotonic(), False
    while (now := time.monotonic() - began) < END:
        if now > PLAY and not playing:
            play.click()
            playing = True
        if now > DRAG[0]:
            share = min((now - DRAG[0]) / (DRAG[1] - DRAG[0]), 1)
            box = slider.bounding_box()
            page.mouse.move(box["x"] + box["width"] * (0.28 + 0.19 * share), box["y"] + 13)
            (page.mouse.down if share < 1 else page.mouse.up)()
        yield now, Image.open(io.BytesIO(page.screenshot(clip=clip))).convert("RGB")
        time.sleep(max(began + now + FRAME - time.monotonic(), 0))


def main():
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        folder = Path(name)
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(CELL)])
        nbformat.write(notebook, folder / "index.ipynb")
        with running(folder, "serve", name) as server:
            visit = VoilaVisit(chromium.launch(playwright), server.address)
            visit.page.set_viewport_size({"width": 920, "height": 768})
            visit.page.goto(visit.address_of("index"))
            times, images = zip(*frames(visit.page), strict=True)
    # With one palette for all, what does not move is stored once.
    width, height = images[0].size
    samples = Image.new("RGB", (width, height * len(images[::8])))
    for place, image in enumerate(images[::8]):
        samples.paste(image, (0, height * place))
    palette = samples.quantize(96, Image.Quantize.FASTOCTREE)
    first, *rest = (image.quantize(palette=palette, dither=Image.Dither.NONE) for image in images)
    lasting = [
        1000 * (after - before) for before, after in zip(times, (*times[1:], END + 1), strict=True)
    ]
    first.save(RECORDING, save_all=True, append_images=rest, duration=lasting, loop=0)
    assert RECORDING.stat().st_size < LARGEST, RECORDING.stat().st_size


if __name__ == "__main__":
    main()
