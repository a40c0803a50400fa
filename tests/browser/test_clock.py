"""Play, the cursor, the zoom, and reading a plot."""

import math
import re

import pytest
from playwright.sync_api import expect
from visit import panel, type_in

from ecowidgets import explore
from ecowidgets.models import Logistic


def yeast_at(hour, capacity=663):
    return capacity / (1 + (capacity / 9.14 - 1) * math.exp(-0.547 * hour))


def test_one_clock_moves_everything_without_the_kernel(host):
    page, sent = host.page, []
    page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    host.open("01_growth")
    explorer = host.full_explorer()
    moment, cursor = explorer.locator(".ew-moment"), explorer.get_by_label("Moment shown")
    picture, course = explorer.locator(".ew-moving"), panel(explorer, "Time course")
    play = explorer.locator(".ew-play")
    expect(moment).to_have_text("Hour 24.0")
    expect(play).to_have_text("Play")

    for key in ("Home", *["PageUp"] * 4):
        cursor.press(key)
    expect(cursor).to_have_attribute("aria-valuetext", "Hour 8.0")
    expect(picture).to_contain_text(f"{yeast_at(8):.0f} units of yeast")
    height = course.locator(".plotarea_background").bounding_box()["height"]
    dot = float(course.locator(".ew-now-dots circle").get_attribute("cy"))
    assert dot == pytest.approx(height * (1 - yeast_at(8) / 1200), abs=1)
    host.drag(course.locator(".plotarea_events"), (0.1, 0.5), (0.5, 0.5))
    expect(moment).to_have_text(re.compile(r"Hour 1(1\.9|2\.[01])"))

    cursor.press("Home")
    play.click()
    sent.clear()
    expect(moment).not_to_have_text(re.compile(r"Hour 0\."))
    # The page's heartbeat, and explorers that come into view, have nothing to do with the clock.
    assert [frame for frame in sent if not re.search('"ping"|"shown"', str(frame))] == []
    type_in(explorer, "Carrying capacity", "300")
    expect(explorer.locator(".ew-sentence")).to_contain_text("levels off at 300")
    expect(play).to_have_text("Pause")
    assert any('"edit"' in str(frame) for frame in sent)
    host.reveal(host.find(".ew-workbook").first)
    expect(play).to_have_text("Play")
    assert float(cursor.input_value()) < 1

    host.full_explorer()
    cursor.press("Home")
    for _ in range(2):
        explorer.get_by_label("Zoom in").click()
    expect(course.locator(".axis").first).to_have_text(re.compile(r"6(Time.*)?$"))
    explorer.get_by_label("Show later times").click()
    expect(moment).to_have_text("Hour 3.00")
    course.get_by_role("application").press("End")
    expect(course.locator(".ew-readout")).to_contain_text(
        f"Hour 9.00 Model: {yeast_at(9, 300):.0f}"
    )


def test_names_readouts_reduced_motion_and_a_released_link(voila):
    released = explore(Logistic(growth=0.5, capacity=800), measurements=True, duration=18)
    voila.page.emulate_media(reduced_motion="reduce")
    voila.open(
        "01_growth", f"?theme=dark&explorer=Logistic-8a6531&scenario={released._code(False)}"
    )
    released.close()
    view = voila.round("growth/crowded")
    expect(view.get_by_label("Carrying capacity, exact")).to_have_value("800")
    voila.page.mouse.wheel(0, 1)  # which ends the link's hold on the scrolling

    names = view.locator(".ew-name")
    expect(names).to_have_count(3)
    expect(view.locator('.ew-name[data-label="Carrying capacity"] text')).to_have_count(2)
    expect(view.locator(".ew-legend [data-label]:not(.ew-in-place)")).to_have_count(0)

    seen = view.locator(".ew-moment").evaluate("""(moment) => new Promise((done) => {
      const seen = [];
      new MutationObserver(() => seen.push(moment.textContent) === 3 && done(seen))
        .observe(moment, { childList: true });
      moment.parentElement.querySelector(".ew-play").click();
    })""")
    assert seen == ["Hour 0.0", "Hour 1.8", "Hour 3.6"]

    hump = panel(voila.full_explorer(), "Growth of the whole population")
    hump.get_by_role("application").press("ArrowLeft")
    gain = 0.547 * 475 * (1 - 475 / 663)
    expect(hump.locator(".ew-readout")).to_contain_text(f"475 Model: {gain:.1f}")
    hump.get_by_role("application").hover(position={"x": 1, "y": 30}, force=True)
    expect(hump.locator(".ew-readout")).to_contain_text("At the start: 4.93 (at 9.14)")

    onward = voila.page.get_by_role("link", name="Next:")
    onward.focus()
    expect(onward).to_have_attribute("href", re.compile("theme=dark$"))
