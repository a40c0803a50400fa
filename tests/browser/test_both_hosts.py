"""What must work under Voila and in JupyterLab alike."""

import re
from xml.etree import ElementTree

import pandas as pd
import pytest
from playwright.sync_api import expect
from visit import LESSONS, first_line, panel, type_in


@pytest.mark.parametrize("lesson", sorted(path.stem for path in LESSONS.glob("[0-9]*.ipynb")))
def test_every_explorer_draws_and_answers_its_first_control(lab, lesson):
    """Under Voila, test_whole_lessons.py goes further."""
    lab.open(lesson)
    lab.expect_all_drawn()
    for explorer in lab.find(".ew-explorer").all():
        lab.reveal(explorer.locator(".ew-body"))
        sentence = explorer.locator(".ew-sentence")
        before = sentence.text_content()
        control = explorer.locator(".ew-field :is(input[type=range], select), [role=slider]").first
        if not control.count():  # an opening picture has only its clock
            cursor = explorer.get_by_label("Moment shown")
            for key in ("Home", "PageUp"):
                cursor.press(key)
            expect(explorer.locator(".ew-screen > svg").first).to_have_attribute(
                "aria-label", re.compile(f"^{cursor.get_attribute('aria-valuetext')}: ")
            )
            continue
        if control.evaluate("node => node.tagName") != "SELECT":
            control.press("PageUp")
        else:
            chosen = control.evaluate("select => select.selectedIndex")
            control.select_option(index=int(chosen == 0))
        expect(sentence).not_to_have_text(before)
        expect(explorer.locator(".ew-notice")).to_be_empty()


def test_a_slider_moves_the_curve_during_the_drag_and_downloads_follow_it(host):
    host.open("01_growth")
    explorer = host.full_explorer()
    line = first_line(panel(explorer, "Time course"))
    before = line.get_attribute("d")
    explorer.get_by_role("slider", name="Carrying capacity").hover(position={"x": 12, "y": 12})
    host.page.mouse.down()
    expect(line).not_to_have_attribute("d", before)
    host.page.mouse.up()

    type_in(explorer, "Carrying capacity", "432")
    expect(explorer.locator(".ew-sentence")).to_contain_text("levels off at 432")
    table = pd.read_csv(host.download(explorer, "Time course (CSV)"))
    assert table["population"].iloc[-1] == pytest.approx(432, abs=0.1)
    assert "Carlson's yeast" in set(pd.read_csv(host.download(explorer, "Plotted curves"))["curve"])
    assert host.download(explorer, "Figure (PNG)").read_bytes().startswith(b"\x89PNG")
    figure = ElementTree.parse(host.download(explorer, "Figure (SVG)")).getroot()
    assert {"Time (hours)", "Under the microscope"} <= set(figure.itertext())


def test_a_round_from_prediction_to_explanation(host):
    host.open("02_diffusion")
    view = host.round("diffusion/adding-up")
    step = view.get_by_role("tabpanel")
    step.get_by_label("Exactly 9.2").check()
    step.get_by_role("button", name="Lock in").click()
    step.get_by_role("button", name="Next: Try").click()

    step.get_by_role("button", name="Hint").first.click()
    expect(step).to_contain_text("Hint 1.")
    expect(step).not_to_contain_text("Goal reached")
    type_in(view, "Diffusion rate", "0.02")
    expect(step).to_contain_text("Goal reached")
    for typed, reply in (
        ("ten", "not a number"),
        ("9.2", "sum of the capacities"),
        ("10", "too low"),
        ("10.24", "Yes."),
    ):
        step.get_by_role("textbox").fill(typed)
        step.get_by_role("textbox").press("Enter")
        expect(step).to_contain_text(reply)

    step.get_by_role("button", name="Next: Check").click()
    expect(step).to_contain_text("the move itself adds nothing")
    step.get_by_label("More than 9.2").check()
    expect(step).to_contain_text("It is not a ceiling")

    step.get_by_role("button", name="Next: Explain").click()
    # In JupyterLab these letters are also commands: dd would delete the cell.
    step.get_by_role("textbox").press_sequentially("added to the\n<b>a</b> patch")
    step.get_by_role("button", name="Compare").click()
    expect(step).to_contain_text("Our answer.")
    expect(step.get_by_role("textbox")).to_have_value("added to the\n<b>a</b> patch")


def test_patches_are_edited_by_dragging_and_by_keyboard(host):
    host.open("02_diffusion")
    explorer = host.full_explorer()
    capacity = explorer.get_by_role("slider", name="Carrying capacity of patch 5")
    capacity.press("ArrowUp")
    expect(explorer.locator(".ew-sentence")).to_contain_text("(9.3 g)")
    capacity.press("ArrowUp")
    expect(explorer.locator(".ew-sentence")).to_contain_text("(9.4 g)")
    expect(capacity).to_be_focused()
    host.drag(explorer.get_by_role("slider", name="Growth rate of patch 5"), (0.5, 0.5), (0.5, 3))
    expect(explorer.locator(".ew-sentence")).to_contain_text("less than the sum")


def test_a_share_link_reopens_the_scenario(host):
    host.open("02_diffusion")
    explorer = host.full_explorer()
    explorer.get_by_label("Scenario").select_option("On day 32 a small share is best (Fig. 2.3)")
    type_in(explorer, "Share transferred", "0.2")
    expect(explorer.locator(".ew-sentence")).to_contain_text("5.235 g")
    explorer.get_by_role("button", name="Share").click()
    expect(explorer.get_by_label("Python", exact=True)).to_have_value(re.compile("transfer=0.2"))
    link = explorer.get_by_label("Link", exact=True).input_value()
    assert "token" not in link

    host.leave()
    host.page.goto(link)
    host.ready("02_diffusion")
    expect(host.find(".ew-full .ew-sentence")).to_contain_text("5.235 g")
    expect(host.find(".ew-full .ew-controls")).to_be_in_viewport()


def test_a_damaged_link_opens_the_defaults_and_says_why(host):
    host.open("index", "?explorer=home&scenario=1.eNqrVsr")
    expect(host.find(".ew-notice")).to_contain_text("could not be opened: it is damaged")
    expect(host.find(".ew-sentence")).to_contain_text("levels off at 300")


def test_the_home_page_leads_to_a_lesson_and_survives_a_reload(host):
    host.open("index")
    host.page.reload()
    host.ready("index")
    first_line(host.reveal(host.find(".ew-plot")))
    host.find("a").filter(has_text="A flask of yeast").click()
    host.ready("01_growth")
    expect(host.find(".ew-round").first).to_contain_text("How much yeast is there")
