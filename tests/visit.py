"""One visitor in a browser. A visit fails if it met a console error or asked the internet."""

import re
from pathlib import Path

import nbformat
from playwright.sync_api import expect

LESSONS = Path(__file__).parents[1] / "lessons"


class Visit:
    def __init__(self, browser, address):
        self.address, self.problems = address, []
        self.context = browser.new_context(viewport={"width": 1366, "height": 768})
        self.context.set_default_timeout(60_000)
        self.context.on("request", self._asked)
        self.page = self.context.new_page()
        self.page.on("pageerror", lambda error: self.problems.append(error.stack or error.message))
        self.page.on("console", self._heard)

    def _asked(self, request):
        if not request.url.startswith((f"{self.address}/", "blob:", "data:")):
            self.problems.append(f"An outside request: {request.url}")

    def _heard(self, message):
        if message.type == "error":
            self.problems.append(f"{message.text} ({message.location.get('url')})")

    def __enter__(self):
        return self

    def __exit__(self, *_error):
        problems = list(self.problems)
        self.leave()
        self.context.close()
        assert problems == [], problems

    def leave(self):
        self.page.goto("about:blank")

    def open(self, lesson, query=""):
        self.page.goto(self.address_of(lesson) + query)
        self.ready(lesson)

    def ready(self, lesson):
        cells = nbformat.read(LESSONS / f"{lesson}.ipynb", as_version=4).cells
        count = sum(
            cell.cell_type == "code" and bool(re.search(r"explore\w*\(", cell.source))
            for cell in cells
        )
        expect(self.find(".ew-sentence")).to_have_count(count)

    def find(self, selector):
        return self.page.locator(selector)

    def reveal(self, locator):
        locator.evaluate("node => node.scrollIntoView({block: 'center'})")
        expect(locator).to_be_visible()
        return locator

    def expect_all_drawn(self):
        """Each plot has a line and labels, and fits a screen with its controls. No LaTeX shows."""
        self.unfold()
        for explorer in self.find(".ew-explorer").all():
            self.reveal(explorer.locator(".ew-body"))
            for plot in explorer.locator(".ew-plot").all():
                first_line(plot)
                expect(plot.locator(".axislabel")).to_have_text([re.compile(r"\w")] * 2)
                area = plot.locator(".plotarea_background").element_handle()
                self.page.wait_for_function("area => area.getBBox().width > 140", arg=area)
            expect(explorer.locator(".ew-waiting")).to_have_count(0)
            assert explorer.locator(".ew-body").bounding_box()["height"] < 640
        self.page.wait_for_function(
            r"nodes => !nodes.some(node => /\$|\\frac|\\\(/.test(node.innerText))",
            arg=self.find(".jp-RenderedMarkdown, .ew-equations, .ew-card").element_handles(),
        )
        expect(self.find("mjx-merror")).to_have_count(0)

    def unfold(self):
        """Open the optional rounds."""
        for fold in self.find("details.optional").all():
            if fold.get_attribute("open") is None:
                fold.locator("summary").first.click()

    def round(self, name):
        self.unfold()
        return self.reveal(self.find(f'.ew-round:has([data-id^="{name}/"])'))

    def full_explorer(self):
        body = self.reveal(self.find(".ew-full .ew-body"))
        # JupyterLab scrolls to the last cell when Run All ends, and slow panels wait to be in view.
        self.page.wait_for_function(
            """body => {
              body.scrollIntoView({ block: "center" });
              return !body.querySelector(".ew-waiting");
            }""",
            arg=body.element_handle(),
            polling=200,
        )
        return self.find(".ew-full")

    def drag(self, locator, *points):
        """Points are shares of the element's width and height."""
        locator.hover(force=True)  # whatever is drawn there passes the pointer on
        box, mouse = locator.bounding_box(), self.page.mouse
        places = [(box["x"] + x * box["width"], box["y"] + y * box["height"]) for x, y in points]
        mouse.move(*places[0])
        mouse.down()
        for place in places[1:]:
            mouse.move(*place, steps=5)
        mouse.up()

    def download(self, explorer, choice):
        explorer.get_by_role("button", name="Download").click()
        with self.page.expect_download() as arriving:
            explorer.get_by_role("button", name=choice).click()
        return arriving.value.path()


class VoilaVisit(Visit):
    def address_of(self, lesson):
        return f"{self.address}/voila/render/{lesson}.ipynb"


class LabVisit(Visit):
    def __init__(self, browser, address, token):
        super().__init__(browser, address)
        self._headers = {"Authorization": f"token {token}"}
        self.context.request.get(f"{address}/lab?token={token}")

    def address_of(self, lesson):
        return f"{self.address}/lab/tree/{lesson}.ipynb"

    def find(self, selector):
        behind = '.lm-mod-hidden, [aria-hidden=true], [style*="content-visibility: hidden"]'
        return self.page.locator(f".jp-NotebookPanel:not({behind})").locator(selector)

    def ready(self, lesson):
        status = self.page.locator("#jp-main-statusbar")
        expect(status).to_contain_text(re.compile(rf"\| Idle.*{lesson}\.ipynb"))
        self.page.get_by_role("menuitem", name="Run", exact=True).click()
        self.page.locator('.lm-Menu [data-command="runmenu:run-all"]').click()
        super().ready(lesson)

    def kernels(self):
        reply = self.context.request.get(f"{self.address}/api/kernels", headers=self._headers)
        return {each["id"] for each in reply.json()}

    def leave(self):
        """The next visitor gets a new kernel and an empty workspace."""
        super().leave()
        request = self.context.request
        for session in request.get(f"{self.address}/api/sessions", headers=self._headers).json():
            request.delete(f"{self.address}/api/sessions/{session['id']}", headers=self._headers)
        request.delete(f"{self.address}/lab/api/workspaces/default", headers=self._headers)


def type_in(explorer, label, text):
    box = explorer.get_by_label(f"{label}, exact value")
    box.fill(text)
    box.press("Enter")


def panel(explorer, title):
    return explorer.locator(".ew-panel").filter(
        has=explorer.page.locator(".ew-title", has_text=title)
    )


def first_line(plot):
    line = plot.locator('path.line[d*="L"]').first
    expect(line).to_be_attached()
    return line
