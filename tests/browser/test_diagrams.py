"""The live diagrams, by pointer and keyboard."""

import re

import pandas as pd
import pytest
from playwright.sync_api import expect
from visit import first_line, panel, type_in

MAP_TIME = 300_000  # ms. A map takes only what the browser and the other tests leave.


def value_box(explorer, label):
    return explorer.get_by_label(f"{label}, exact value")


def test_a_diagram_follows_a_slider_and_the_map_sets_two(host):
    host.open("06_temperature")
    explorer = host.full_explorer()
    diagram = panel(explorer, "Bifurcation diagram")
    expect(diagram).to_contain_text("♦ 7.84")
    expect(diagram.locator(".ew-legend")).to_contain_text("Cycles")
    explorer.get_by_role("slider", name="Temperature").press("PageUp")
    expect(diagram).to_contain_text("♦ 11.9")

    explorer.get_by_label("Diagram", exact=True).select_option("Survivors map")
    survivors = panel(explorer, "Who survives")
    expect(survivors.locator(".ew-legend")).to_contain_text("Beetles starve")
    host.drag(survivors.locator(".plotarea_events"), (0.9, 0.5), (0.25, 0.9))
    expect(value_box(explorer, "Temperature")).to_have_value("10")
    expect(value_box(explorer, "Fertilization")).to_have_value(re.compile(r"^(2\.[89]|3)$"))
    expect(explorer.locator("progress")).to_be_hidden(timeout=MAP_TIME)
    saved = pd.read_csv(host.download(explorer, "Plotted curves"))
    assert saved["plot"].str.startswith("Who survives").sum() == 41**2
    assert host.download(explorer, "Figure (PNG)").read_bytes().startswith(b"\x89PNG")


def test_the_start_of_a_phase_portrait_is_dragged(voila):
    voila.open("05_hunting_mode")
    explorer = voila.full_explorer()
    explorer.get_by_label("Scenario").select_option("Spiders and grass go round a loop (Fig. 7B)")
    portrait = panel(explorer, "Phase portrait")
    expect(portrait.locator(".axislabel")).to_have_text(["Grass", "Spiders"])
    line = first_line(portrait)
    before = line.get_attribute("d")
    voila.drag(portrait.locator(".plotarea_events"), (0.2, 0.75), (0.6, 0.5))
    expect(line).not_to_have_attribute("d", before)
    explorer.get_by_text("More parameters").click()
    expect(value_box(explorer, "Starting spiders")).to_have_value(re.compile(r"^(1\.9|2)"))
    grass = value_box(explorer, "Starting grass").input_value()
    assert float(grass) == pytest.approx(3, abs=0.05)


def test_the_two_hunters_stand_side_by_side_and_grazing_shifts_with_fear(voila):
    voila.open("05_hunting_mode")
    explorer = voila.full_explorer()
    webs = panel(explorer, "The food web")
    expect(webs).to_contain_text(re.compile("Active.*90%Grass: ?lost.*Ambush.*62%"))
    type_in(explorer, "Fear", "5")
    expect(webs).to_contain_text(re.compile("Active.*90%.*Ambush.*44%.*Goldenrod: ?lost"))


@pytest.mark.parametrize("lesson", ["05_hunting_mode", "06_temperature"])
def test_every_diagram_draws_and_the_equations_are_typeset(voila, lesson):
    voila.open(lesson)
    explorer = voila.full_explorer()
    chooser, lower = explorer.get_by_label("Diagram", exact=True), explorer.locator(".ew-wide")
    for index in range(1, chooser.locator("option").count()):
        heading = lower.locator(".widget-html-content").inner_text()
        chooser.select_option(index=index)
        expect(lower.locator(".widget-html-content")).not_to_have_text(heading, use_inner_text=True)
        expect(explorer.locator("progress")).to_be_hidden(timeout=MAP_TIME)
        first_line(lower)
        expect(explorer.locator(".ew-notice")).to_be_empty()
    expect(explorer.locator(".ew-equations mjx-container").first).to_be_visible()
    expect(explorer.locator("mjx-merror")).to_have_count(0)
