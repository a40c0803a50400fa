"""The explorer frame, driven by the messages that a browser sends."""

import io
import threading

import numpy as np
import pandas as pd
import pytest
from examples import Decay, Dying
from ipywidgets.widgets.widget import _instances

from ecowidgets import Model, Parameter, State, explore
from ecowidgets.course import ask
from ecowidgets.models import (
    ContinuousDiffusion,
    FoodChain,
    ForestGap,
    HuntingMode,
    Logistic,
    PatchDiffusion,
    PulsedDiffusion,
)
from ecowidgets.numerals import number
from ecowidgets.systems.diffusion.patches import flows
from ecowidgets.systems.diffusion.weighing import Weighing
from ecowidgets.tables.writing import to_csv
from ecowidgets.ui import panel_group
from ecowidgets.ui.axes import Axis
from ecowidgets.ui.page import Page


def edit(explorer, dragging=False, **changes):
    explorer._controls.receive({"type": "edit", "changes": changes, "dragging": dragging})


def plot(explorer, name):
    return explorer._group.panels[name]


def test_updates_make_no_widgets_and_closing_frees_them_all():
    before = len(_instances)
    explorer = explore(PatchDiffusion())
    view = ask("diffusion/adding-up", explorer)
    explorer.wait()
    opened = len(_instances)
    for rate in np.geomspace(1e-4, 1, 200):
        edit(explorer, diffusion=rate)
    assert len(_instances) == opened > before
    view.close()
    assert len(_instances) == before


def test_closing_stops_background_work():
    explorer = explore(ContinuousDiffusion(length=3.21), view="harvest")
    explorer._toolbar.receive({"type": "shown"})
    explorer.close()
    explorer.wait()
    assert explorer._status.progress < 1
    assert "ecowidgets" not in [thread.name for thread in threading.enumerate()]


def test_after_a_burst_from_several_threads_the_plots_show_the_last_value(opened):
    explorer = opened(ContinuousDiffusion())
    explorer.wait()
    for length in np.linspace(2, 5, 50):
        thread = threading.Thread(target=edit, args=[explorer, True], kwargs={"length": length})
        thread.start()
        thread.join()
    explorer.wait()
    totals = plot(explorer, "sweep").drawing.curves[0].y
    assert (len(totals), totals[0]) == (49, pytest.approx(2.6 * 5))
    assert explorer._status.progress == 1


def test_axes_hold_still_during_a_drag_and_refit_after(opened):
    explorer = opened(Logistic(capacity=300))
    scale = plot(explorer, "time")._scales["y"]
    top = scale.max
    edit(explorer, dragging=True, capacity=3000)
    assert scale.max == top < 3000
    edit(explorer, capacity=3000)
    assert scale.max >= 3000


def test_pin_keeps_a_ghost_until_reset(opened):
    explorer = opened(Logistic(), duration=60)
    explorer.pin()
    edit(explorer, capacity=200)
    [ghost] = plot(explorer, "time")._marks.layers["ghost"]
    assert ghost.y[-1] == pytest.approx(663)
    assert explorer._toolbar.pinned == "carrying capacity 663"
    explorer.reset()
    assert (len(ghost.y), explorer._toolbar.pinned) == (0, "")


def test_a_failed_run_shows_its_cause_and_marks_the_plots_stale(opened):
    explorer = opened(Decay())
    edit(explorer, rate=-50)
    assert "blows up" in explorer._status.notice
    assert "ew-stale" in explorer._dom_classes
    edit(explorer, rate=1)
    assert (explorer._status.notice, "ew-stale" in explorer._dom_classes) == ("", False)


def test_a_fault_in_a_callback_is_shown_and_logged(opened, monkeypatch):
    explorer = opened(Logistic())
    monkeypatch.setattr(plot(explorer, "time"), "_source", lambda scene: 1 / 0)
    with pytest.raises(AssertionError, match="An explorer failed"):
        edit(explorer, growth=1)
    assert "ZeroDivisionError" in explorer._status.notice


def test_extinction_does_not_blank_a_log_axis(opened):
    line = plot(opened(Dying(), log_axis=True), "time")._marks.layers["line"][0]
    assert np.isfinite(line.y).all()


@pytest.mark.parametrize("model", [Logistic(), PatchDiffusion(), HuntingMode(), FoodChain()])
def test_every_scenario_opens_and_is_named(opened, model):
    explorer = opened(model)
    assert len(explorer._toolbar.scenarios) > 3
    for title in explorer._toolbar.scenarios:
        explorer._toolbar.receive({"type": "scenario", "title": title})
        explorer.wait()
        assert (explorer._toolbar.scenario, explorer._status.notice) == (title, "")


@pytest.mark.parametrize("model", [PatchDiffusion(), PulsedDiffusion(), ContinuousDiffusion()])
def test_the_arrows_carry_off_what_each_patch_grows(model):
    weighing = Weighing(model)
    biomass, onward = weighing["biomass"], flows(weighing)
    if isinstance(model, PulsedDiffusion):
        grown = (weighing["before_transfer"] - biomass) / model.interval
    else:
        grown = model._patch_size * biomass * model.growth * (1 - biomass / model.capacity)
    onward = np.append(onward, 0)[: len(biomass)]
    assert onward - np.roll(onward, 1) == pytest.approx(grown, abs=1e-9)


def test_labels_stay_text(opened):
    class Marked(Model):
        rate = Parameter(1.0, label="<img src=x>", meaning="<img src=x>")
        amount = State("N", initial=1, label="=1+<img src=x>")
        equations = "dN/dt = -rate*N"

    explorer = opened(Marked())
    explorer._tabs.widget.selected_index = 1
    for page in (plot(explorer, "time")._heading, explorer._tabs._symbols, explorer._tabs._table):
        assert "&lt;img" in page.value
        assert "<img" not in page.value
    saved = pd.read_csv(io.StringIO(to_csv(plot(explorer, "time").points())))
    assert set(saved["curve"]) == {"'=1+<img src=x>"}


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.012345, "0.0123"),
        (999.7, "1,000"),
        (77789.6, "77,790"),
        (-1.2e-6, "−1.2×10⁻⁶"),
        (1e9, "10⁹"),
    ],
)
def test_numbers_read_as_in_a_sentence(value, text):
    assert number(value) == text


def test_a_log_axis_has_a_place_for_zero():
    span = Axis("", limits=(0.01, 1), log=True, zero=True).fit()
    assert list(span.ticks().values()) == ["0", "0.01", "0.1", "1"]
    assert span.place([0, 0.1]).tolist() == [-3, -1]
    assert [span.value_at(0.05), span.value_at(1)] == [0, 1]


@pytest.mark.parametrize("moved", [False, True])
def test_a_slow_model_does_not_hold_up_a_served_page(monkeypatch, moved):
    monkeypatch.setattr("ecowidgets.ui.explorer.page", lambda: Page(shown_at_the_end=True))
    monkeypatch.setattr(panel_group, "_PATIENCE", -1)
    forest = ForestGap(replicates=3, seed=411 + 2 * moved)
    explorer = explore(forest, panels=["basal_area"])
    assert plot(explorer, "basal_area").drawing is None
    assert "ForestGap" in repr(explorer)
    assert not explorer._status.sentence
    if moved:
        edit(explorer, replicates=4)
    explorer._toolbar.receive({"type": "shown"})
    explorer._group.background.wait()
    assert plot(explorer, "basal_area").drawing
    assert explorer._status.sentence.startswith(f"On average over {3 + moved} plots")
    assert explore(forest.replace(replicates=2), panels=["stand"]).sentence.count("over 2 plots")
