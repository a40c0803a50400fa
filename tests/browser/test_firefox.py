"""One whole lesson in Firefox, with the pointer, over a classroom's plain HTTP."""

import firefox
import pandas as pd
import pytest
from marionette_driver.keys import Keys
from servers import running, until

from ecowidgets.cli import main
from ecowidgets.course import _LESSONS
from ecowidgets.teaching import Choice, Goal, Number, Sketch

LESSON = _LESSONS["02_diffusion"]
TOKEN = "a-token-for-the-tests"


class Page:
    def __init__(self, driver):
        self.driver = driver

    def run(self, script, *arguments):
        return self.driver.execute_script(script, script_args=arguments)

    def find(self, selector, words=""):
        """The first that shows and has these words, once there is one."""
        script = """const [selector, words] = arguments;
            const node = [...document.querySelectorAll(selector)].find(
                (each) => each.getClientRects().length && each.textContent.includes(words));
            node?.scrollIntoView({ block: "center" });
            return node"""
        found = []
        until(lambda: found.append(self.run(script, selector, words)) or found[-1])
        return found[-1]

    def type(self, box, text):
        self.run("arguments[0].focus(); arguments[0].select()", box)
        box.send_keys(f"{text}{Keys.ENTER}")

    def box(self, node):
        return self.run("return arguments[0].getBoundingClientRect().toJSON()", node)

    def drag(self, points):
        (x, y), *rest = [map(round, point) for point in points]
        mouse = self.driver.actions.sequence("pointer", "mouse", {"pointerType": "mouse"})
        mouse.pointer_move(x, y).pointer_down()
        for x, y in rest:
            mouse.pointer_move(x, y)
        mouse.pointer_up().perform()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("firefox")


@pytest.fixture(scope="module")
def page(folder):
    options = ("--host", "127.0.0.1", "--visitors", "1")
    with (
        running(folder, "serve", *options, ECOWIDGETS_TOKEN=TOKEN) as server,
        firefox.launched(folder) as driver,
    ):
        address = f"http://classroom.test:{server.port}/voila/render/{LESSON.id}.ipynb"
        driver.navigate(f"{address}?token={TOKEN}")
        yield Page(driver)


def set_control(page, view, name, value):
    field = f'{view} .ew-field[data-name="{name}"]'
    if isinstance(value, str):
        page.find(f'{field} select:has([value="{value}"])')
        page.driver.find_element("css selector", f'{field} [value="{value}"]').click()
        return
    boxes = page.find(field).find_elements("css selector", "input[type=text]")
    each = value if isinstance(value, list | tuple) else [value] * len(boxes)
    for box, number in zip(boxes, each, strict=True):
        page.type(box, number)


def answer(page, view, question):
    node = f'{view} [role=tabpanel]:not([hidden]) [data-id="{question.id}"]'
    if isinstance(question, Goal):
        for name, value in question.example.items():
            set_control(page, view, name, value)
    elif isinstance(question, Number):
        page.type(page.find(f"{node} input"), f"{question.value:.4g}".replace(".", ","))
    else:
        if isinstance(question, Sketch):
            sheet = page.box(page.find(f"{node} .ew-sheet"))
            page.drag(
                (sheet["left"] + x * sheet["width"], sheet["bottom"] - y * sheet["height"])
                for x, y in question.solution()[::4]
            )
        elif isinstance(question, Choice):
            page.find(f'{node} input[value="{question.right}"]').click()
        else:
            page.find(f"{node} textarea").send_keys("Because the plants move.")
        page.find(f"{node} .ew-primary").click()
    page.find(f"{node} .ew-feedback:not(:empty, [data-verdict=wrong])")


def test_a_lesson_is_finished_and_handed_in(page, folder):
    for round_ in LESSON.rounds:
        view = f'.ew-round:has([data-id^="{round_.id}/"])'
        if round_.predict:
            answer(page, view, round_.predict)
            page.find(f"{view} .ew-next", "Try").click()
        for task in round_.tasks:
            answer(page, view, task)
        page.find(
            f'{view} .ew-plot path.line[d*="L"], {view} .ew-patches rect, {view} .ew-screen path'
        )
        if round_.predict:
            page.find(f"{view} .ew-next", "Check").click()
            page.find(f"{view} [role=tabpanel]:not([hidden]) .ew-feedback[data-verdict=right]")
        page.find(f"{view} .ew-next", "Explain").click()
        answer(page, view, round_.explain)

    page.find(".ew-workbook input[type=text]").send_keys("Student A")
    page.find(".ew-workbook button", "Hand in").click()
    file = folder / "downloads" / "02_diffusion-Student-A.txt"
    until(lambda: file.exists() and file.read_bytes().endswith(b"</script>\n"))
    assert main(["mark", str(file), "--out", str(folder)]) == 0
    [row] = pd.read_csv(folder / "gradebook.csv", keep_default_na=False).to_dict("records")
    assert (row["remarks"], row["percent"]) == ("", 100)


def test_on_the_projector_a_knob_stays_under_the_pointer(page):
    page.find(".ew-full .ew-patches .ew-knob")
    page.find(".ew-full button", "Project").click()
    assert float(page.run("return document.querySelector('.ew-projector').style.zoom")) > 1.1
    selector = '.ew-projector .ew-handle[aria-label$="apacity of patch 4"] .ew-knob'

    def middle():
        box = page.box(page.find(selector))
        return box["left"] + box["width"] / 2, box["top"] + box["height"] / 2

    def still():
        before = middle()
        page.driver.execute_async_script("setTimeout(arguments[0], 500)")
        return middle() == before

    until(still)
    x, y = middle()
    page.drag([(x, y), (x, y + 8), (x, y + 15)])
    until(still)
    assert middle()[1] == pytest.approx(y + 15, abs=4)
