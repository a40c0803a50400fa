"""Each lesson from its first prediction to its mark, by keyboard alone."""

import re

import axe
import pandas as pd
import pytest
from playwright.sync_api import expect

from ecowidgets.cli import main
from ecowidgets.course import _LESSONS
from ecowidgets.teaching import Choice, Goal, Number, Sketch

# What is drawn, without the words.
_SHAPES = """svg => [...svg.querySelectorAll(":not(text)")]
  .map((node) => ["d", "transform", "width", "height"].map((name) => node.getAttribute(name)))
  .join()"""


def keys(target, *pressed, text=None):
    """Press keys on something that Tab, or the arrows within its group, can reach."""
    expect(target).to_be_visible()
    assert target.evaluate("node => (node.focus(), node.matches(':focus') && node.tabIndex >= 0)")
    keyboard = target.page.keyboard
    if text is not None:
        keyboard.press("ControlOrMeta+a")
        keyboard.insert_text(str(text))
    for key in pressed:
        keyboard.press(key)


def press(within, name):
    keys(within.get_by_role("button", name=name, exact=name == "Fit"), "Enter")


def choose(select, value):
    values = select.evaluate("node => [...node.options].filter(o => !o.hidden).map(o => o.value)")
    while (now := values.index(select.input_value())) != values.index(value):
        keys(select, "ArrowDown" if now < values.index(value) else "ArrowUp")


def act(view, control, value):
    """One step of a goal's example."""
    field = view.locator(f'.ew-field[data-name="{control}"]')
    if control == "type":
        box = view.get_by_role("textbox", name="Equations")
        text = box.input_value()
        for old, new in value.items():
            text = text.replace(old, new)
        keys(box, "Control+Enter", text=text)
        expect(view.get_by_text("Not applied yet")).to_have_count(0)
    elif control == "choose":
        box = view.get_by_role("textbox", name="Equations")
        menu = view.get_by_role("combobox", name="Model")
        before = box.input_value()
        view.page.wait_for_timeout(1100)  # for the menu to forget the last letters typed
        keys(menu, value[0])
        expect(box).not_to_have_value(before)
    elif control == "press":
        press(view, "Fit")
    elif control == "residuals":
        choose(view.locator(".ew-fitting select"), value)
    elif control == "free":
        keys(
            view.locator(".ew-fitting input" + "".join(f':not([value="{v}"])' for v in value)), " "
        )
    elif isinstance(value, bool):
        keys(field.get_by_role("checkbox"), " ")
    elif isinstance(value, str):
        choose(field.get_by_role("combobox"), value)
    else:
        expect(field).to_be_visible()
        boxes = field.get_by_role("textbox").all()
        each = value if isinstance(value, list | tuple) else [value] * len(boxes)
        for box, number in zip(boxes, each, strict=True):
            keys(box, "Enter", text=number)


def answer(view, question, key=None):
    node = view.get_by_role("tabpanel").locator(f'[data-id="{question.id}"]')
    if isinstance(question, Goal):
        for control, value in question.example.items():
            act(view, control, value)
        expect(node).to_contain_text("Goal reached")
    elif isinstance(question, Sketch):
        keys(node.locator(".ew-pad"), *["ArrowRight", "ArrowUp"] * 8, "Tab", "Enter")
    elif isinstance(question, Choice):
        keys(node.locator(f'input[value="{key or question.right}"]'), " ", "Tab", "Enter")
    elif isinstance(question, Number):
        keys(node.get_by_role("textbox"), "Enter", text=question.value)
    else:
        keys(node.get_by_role("textbox"), "Tab", "Enter", text="Because the food runs out.")
    expect(node.locator(".ew-feedback")).not_to_be_empty()


def expect_the_first_picture_to_move(voila):
    explorer = voila.reveal(voila.find(".ew-explorer").first)
    cursor, picture = explorer.get_by_label("Moment shown"), explorer.locator(".ew-screen > svg")
    seen = []
    for key in ("Home", "PageUp", "PageUp", "PageUp", "Home"):
        keys(cursor, key)
        moment = cursor.get_attribute("aria-valuetext")
        expect(picture.first).to_have_attribute("aria-label", re.compile(f"^{moment}: "))
        seen.append(picture.first.evaluate(_SHAPES))
    assert "NaN" not in "".join(seen)
    assert len(set(seen)) == 4
    assert seen[0] == seen[-1]


@pytest.mark.parametrize("name", _LESSONS)
def test_a_lesson_is_finished_by_keyboard_and_gets_full_marks(voila, name, tmp_path):
    lesson, theme = _LESSONS[name], ("light", "dark")[int(name[:2]) % 2]
    voila.open(name, f"?theme={theme}")
    required = len(lesson.questions) - len(lesson.optional)
    expect(voila.find(".ew-workbook").first).to_contain_text(f"0 of {required}")
    expect(voila.find(".ew-round:visible")).to_have_count(
        sum(not r.optional for r in lesson.rounds)
    )
    voila.expect_all_drawn()
    expect_the_first_picture_to_move(voila)
    for round_ in lesson.rounds:
        view = voila.round(round_.id)
        if guess := round_.predict:
            # A wrong prediction earns as much as a right one.
            wrong = [each.key for each in getattr(guess, "options", ()) if each.key != guess.right]
            answer(view, guess, wrong and wrong[0])
            press(view, "Next: Try")
        for task in round_.tasks:
            answer(view, task)
        if guess:
            press(view, "Next: Check")
            expect(view.get_by_role("tabpanel").locator(".ew-feedback")).not_to_be_empty()
        press(view, "Next: Explain")
        answer(view, round_.explain)

    for figure in voila.find(".ew-plot > .bqplot").all():
        expect(figure).to_have_attribute("role", "img")
    assert axe.findings(voila.page) == []

    bar, total = voila.find(".ew-workbook").last, len(lesson.questions)
    expect(bar).to_contain_text(f"{total} of {total}")
    keys(bar.get_by_label("Name"), text="Student A")
    with voila.page.expect_download() as arriving:
        press(bar, "Hand in")
    assert main(["mark", str(arriving.value.path()), "--out", str(tmp_path)]) == 0
    [row] = pd.read_csv(tmp_path / "gradebook.csv", keep_default_na=False).to_dict("records")
    assert (row["remarks"], row["score"], row["percent"]) == ("", total, 100)


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_the_home_page_is_accessible(voila, theme):
    voila.open("index", f"?theme={theme}")
    name = "Time course: Population (units) against Time (hours)"
    expect(voila.find(".bqplot")).to_have_attribute("aria-label", name)
    expect(voila.page.get_by_role("status").filter(has_text="levels off at 300")).to_be_visible()
    # axe does not look inside a picture.
    ink = voila.find(".ew-sentence").evaluate("node => getComputedStyle(node).color")
    expect(voila.find(".axislabel").first).to_have_css("fill", ink)
    assert ("255" in ink) == (theme == "dark")
    assert axe.findings(voila.page) == []
