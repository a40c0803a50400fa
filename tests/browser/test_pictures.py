"""The threshold that is dragged, and the stand that plays."""

import re

from playwright.sync_api import expect
from visit import first_line, panel, type_in


def test_the_threshold_is_dragged_on_the_time_plot(voila):
    voila.open("07_allocation_switching")
    view = voila.round("allocation/ceiling")
    herd = first_line(panel(view, "The herd and its grass"))
    before = herd.get_attribute("d")
    voila.drag(view.locator(".plotarea_events").first, (0.5, 0.27), (0.5, 0.9))
    expect(view.locator(".ew-sentence")).to_contain_text(re.compile(r"settles at [34],\d00"))
    expect(herd).not_to_have_attribute("d", before)


def test_the_stand_plays_and_a_slow_forest_gives_way_to_a_newer_one(voila):
    voila.page.emulate_media(reduced_motion="reduce")
    voila.open("09_forest_biocontrol")
    explorer = voila.full_explorer()
    stand = explorer.locator(".ew-moving")
    samples = stand.locator('[data-name="key"] [data-name="sample"] > path:last-child')
    expect(samples.first).to_be_attached()
    crowns = [crown.get_attribute("d") for crown in samples.all()]
    assert len(set(crowns)) == len(crowns) > 1  # species differ in shape, and not just in colour
    trees = stand.locator('[data-name="treated"] [data-name="trees"]')
    at_the_end = trees.inner_html()
    explorer.get_by_role("button", name="Play").click()
    expect(explorer.locator(".ew-moment")).to_have_text(re.compile(r"Year [1-4]\d0"))
    assert trees.inner_html() != at_the_end
    expect(stand).to_have_css("transition-duration", "0s")

    type_in(explorer, "Plots", "1000")
    expect(explorer.locator("progress")).to_be_visible()
    type_in(explorer, "Plots", "3")
    expect(explorer.locator(".ew-sentence")).to_contain_text("On average over 3 plots")
    expect(explorer.locator("progress")).to_be_hidden()


def test_a_slow_forest_waits_until_it_is_in_view_or_handed_in(voila):
    voila.open("09_forest_biocontrol")
    bar = voila.find(".ew-workbook").first
    bar.get_by_label("Name").fill("A student")
    voila.page.wait_for_timeout(3000)
    waiting = voila.find(".ew-sentence:empty")
    assert waiting.count() > 0
    with voila.page.expect_download() as arriving:
        bar.get_by_role("button", name="Hand in").click()
    handed_in = arriving.value.path().read_text(encoding="utf-8")
    # One round's figure would give away a prediction that has not been locked in.
    assert voila.find(".ew-sentence-covered").count() == 1
    assert handed_in.count("<figure>") == voila.find(".ew-round").count() - 1
    assert 'alt=""' not in handed_in
