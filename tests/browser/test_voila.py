"""The details of the page, which need checking in only one host."""

import re
import time

from playwright.sync_api import expect
from servers import until
from visit import first_line, panel, type_in


def test_a_sketch_by_pointer_and_by_keyboard_gets_the_models_curve_over_it(voila):
    voila.open("02_diffusion")
    step = voila.round("diffusion/how-much").get_by_role("tabpanel")
    step.get_by_role("button", name="Lock in").click()
    expect(step).to_contain_text("all the way across")
    hump = [(0.17, 0.5), (0.4, 0.47), (0.6, 0.25), (0.8, 0.47), (0.95, 0.5)]
    voila.drag(step.locator(".ew-pad"), *hump)
    step.get_by_role("button", name="Lock in").click()
    expect(step.locator(".ew-pad .ew-models")).to_have_attribute("d", "")
    step.get_by_role("button", name="Next").click()
    step.get_by_role("button", name="Next").click()
    expect(step).to_contain_text("You have the shape")
    for curve in step.locator(".ew-pad :is(.ew-models, .ew-yours)").all():
        expect(curve).to_have_attribute("d", re.compile("(L[^L]+){30}"))

    voila.open("01_growth")
    step = voila.round("growth/fastest").get_by_role("tabpanel")
    step.locator(".ew-pad").focus()
    for key in ["ArrowRight", "ArrowUp"] * 8 + ["Tab", "Enter"]:
        voila.page.keyboard.press(key)
    expect(step.get_by_role("button", name="Next")).to_be_focused()
    voila.round("growth/fastest").get_by_role("tab", name="Check").click()
    expect(step).to_contain_text("The model has another shape")


def test_the_full_explorer(voila):
    voila.open("02_diffusion")
    explorer = voila.full_explorer()
    sweep, sentence = panel(explorer, "Total at"), explorer.locator(".ew-sentence")
    ticks = sweep.locator(".axis", has_text=re.compile("Diffusion|Share")).locator(".tick text")
    expect(ticks).to_have_text(["0", "0.0001", "0.01", "1", "100"])
    area = sweep.locator(".plotarea_background").bounding_box()
    voila.page.mouse.click(area["x"] + area["width"] * 4 / 7, area["y"] + 20)
    expect(explorer.get_by_label("Diffusion rate, exact")).to_have_value("0.1")

    explorer.get_by_role("button", name="Pin").click()
    type_in(explorer, "Diffusion rate", "-1")
    expect(explorer.locator(".ew-notice")).to_contain_text("diffusion must be a number that is at")
    expect(explorer.get_by_label("Diffusion rate, exact")).to_have_value("0.1")
    explorer.locator('[data-name="variant"] select').select_option("PulsedDiffusion")
    expect(sentence).to_contain_text("10.12 g")
    expect(ticks).to_have_text(["0", "0.2", "0.4", "0.6", "0.8", "1"])
    expect(panel(explorer, "Time course")).to_contain_text("Pinned")
    explorer.get_by_role("button", name="Reset").click()
    expect(sentence).to_contain_text("10.24 g")
    expect(explorer).not_to_contain_text("Pinned")

    expect(explorer.locator(".ew-equations mjx-container")).to_have_count(2)
    explorer.get_by_role("tab", name="Table").click()
    expect(explorer.locator(".ew-tables")).to_contain_text("4.622")
    explorer.get_by_role("tab", name="Against the paper").click()
    expect(explorer.locator("tr", has_text="to transfer, at equilibrium")).to_contain_text(
        re.compile(r"about 0\.07.*0\.3098.*differs")
    )
    explorer.get_by_role("button", name="Fig. 2.4").click()
    expect(explorer.get_by_label("Share transferred, exact")).to_have_value("0.25")


def test_after_a_burst_of_keys_the_plot_shows_the_last(voila):
    voila.open("index")
    slider = voila.page.get_by_role("slider", name="Carrying capacity")
    slider.focus()
    for _ in range(50):
        voila.page.keyboard.press("ArrowRight")
    expect(voila.find(".ew-sentence")).to_contain_text("levels off at 800")
    expect(slider).to_have_attribute("aria-valuetext", "800 units")


def test_a_phone_gets_everything_without_sideways_scrolling(voila):
    voila.page.set_viewport_size({"width": 400, "height": 800})
    voila.open("02_diffusion")
    for plot in voila.find(".ew-plot:not(.ew-covered)").all():
        first_line(voila.reveal(plot))
        area = plot.locator(".plotarea_background").element_handle()
        voila.page.wait_for_function("area => area.getBBox().width > 200", arg=area)
    explorer = voila.full_explorer()
    sweep, area = panel(explorer, "Total at"), ".plotarea_events"
    sizes = set()
    for place, tab in enumerate(explorer.get_by_role("tab").all(), 3):
        tab.click()
        expect(tab).to_have_attribute("aria-selected", "true")
        voila.drag(sweep.locator(area), (place / 7, 0.3))
        expect(explorer.get_by_label("Diffusion rate, exact")).to_have_value(
            f"{10 ** (place - 5):g}"
        )
        # Redrawing moves nothing on the page.
        sizes.add(
            (sweep.bounding_box()["width"], explorer.locator(".ew-body").bounding_box()["height"])
        )
        assert voila.find("#rendered_cells").evaluate("page => page.scrollWidth") <= 400
    assert len(sizes) == 1
    explorer.get_by_role("tab", selected=True).focus()
    voila.page.keyboard.press("ArrowLeft")
    voila.page.keyboard.press("Enter")
    expect(explorer.get_by_role("tab", selected=True)).to_have_text("Table")


def test_the_address_opens_the_course_and_leaving_stops_the_kernel(voila):
    voila.page.goto(voila.address)
    voila.ready("index")
    kernel = voila.find("#jupyter-config-data").evaluate("node => JSON.parse(node.text).kernelId")
    status = lambda: voila.context.request.get(f"{voila.address}/api/kernels/{kernel}").status  # noqa: E731
    assert status() == 200
    voila.leave()
    deadline = time.monotonic() + 60
    while status() == 200 and time.monotonic() < deadline:
        voila.page.wait_for_timeout(100)
    assert status() == 404


def test_the_server_answers_only_to_local_names(voila):
    request = voila.context.request
    assert request.get(voila.address_of("index"), headers={"Host": "elsewhere.test"}).status == 403
    missing = request.get(voila.address_of("no_such_lesson"))
    assert missing.status == 404
    assert "Back to the course" in missing.text()
    assert "https://" not in missing.text()


def test_the_app_also_runs_inside_jupyterlabs_server_as_on_binder(lab):
    lab.context.clear_cookies(name="_xsrf")  # a badge leads straight here
    lab.page.goto(f"{lab.address}/voila/render/01_growth.ipynb")
    expect(lab.page.locator(".ew-full .ew-sentence")).to_contain_text("levels off at 663")
    expect(lab.page.locator(".jp-RenderedMarkdown mjx-container[display]")).to_have_count(2)
    expect(lab.page.locator(".celltag_box").first).to_have_css("border-radius", "12px")
    running = lab.kernels()
    lab.page.goto("about:blank")
    until(lambda: running - lab.kernels())
