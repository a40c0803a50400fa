"""Before and after a change: scales, pins, and runs that stop early."""

import re

import numpy as np
import pytest

from ecowidgets import Model, SimulationError, explore_data, explore_text
from ecowidgets.models import (
    EnrichmentScale,
    ForestGap,
    Logistic,
    PatchDiffusion,
    ResourcePatches,
)
from ecowidgets.ui.pictures.moving import MovingPicture
from ecowidgets.ui.plot import Plot

FISHERY = "dN/dt = r*N*(1 - N/K) - H; r = 0.5; K = 100; H = 8; N(0) = 100"
PREDATION = (
    "N' = N*(1 - N/K) - N*P/(1 + N); P' = N*P/(1 + N) - m*P; K = 2; m = 0.5; N(0) = 1; P(0) = 1"
)


def edit(explorer, **changes):
    explorer._controls.receive({"type": "edit", "changes": changes})
    explorer.wait()


def legend(explorer, name="time"):
    return explorer._group.panels[name]._heading.value


def drawn(panel):
    """All that the browser is given."""
    if isinstance(panel, Plot):
        return [
            (mark.x.tobytes(), mark.y.tobytes()) for mark in panel._marks.every() if mark.x.size
        ]
    if isinstance(panel, MovingPicture):
        return panel.widget.film, panel.widget.pinned
    return getattr(panel.widget, "picture", None) or panel.widget.value


def ghosts(explorer, name):
    layers = explorer._group.panels[name]._marks.layers
    return [mark.y for mark in (*layers["ghost"], *layers["ghost dots"]) if mark.y.size]


def follow_link(sender, receiver):
    receiver._toolbar.receive({"type": "link", "code": sender._code(private=False)})
    assert not receiver._status.notice


def test_an_axis_holds_still_or_says_what_it_was(opened):
    explorer = opened(
        Model.from_text("N' = capacity - N; capacity = 900; N(0) = 0"), panels=["time"]
    )
    scale = explorer._group.panels["time"]._scales["y"]
    edit(explorer, capacity=300)
    assert (scale.max, "New scale" in legend(explorer)) == (1000, False)
    edit(explorer, capacity=3000)
    edit(explorer, capacity=2900)  # the notice outlasts the next small step
    assert "New scale: ↕ was 0 to 1,000" in legend(explorer)
    explorer.reset()
    assert (scale.max, "New scale" in legend(explorer)) == (1000, False)


def test_new_equations_keep_the_scale_and_the_pin():
    bench = explore_text(FISHERY, panels=["time"])
    bench._explorer.pin()
    bench._editor.receive({"type": "apply", "text": FISHERY.replace("K = 100", "K = 900")})
    assert "New scale: ↕ was 0 to 120" in legend(bench._explorer)
    assert ghosts(bench._explorer, "time")[0][-1] == pytest.approx(80)
    other = explore_text(FISHERY, panels=["time"])
    follow_link(bench._explorer, other._explorer)
    assert (other.model.K, ghosts(other._explorer, "time")[0][-1]) == (900, pytest.approx(80))
    for each in (bench, other):
        each.close()


@pytest.mark.parametrize(
    ("model", "panels", "change"),
    [
        (Logistic(), ["microscope", "increase_trail"], {"population(0)": 300}),
        (EnrichmentScale(), ["landscape", "cages", "effectiveness"], {"scale": 0.3}),
        (PatchDiffusion(), None, {"diffusion": 1.0}),
        (ResourcePatches(), None, {"diffusion": 0.5}),
        (ForestGap(replicates=2), ["stand"], {"seed": 5}),
        (Model.from_text(PREDATION), ["bifurcation", "phase"], {"m": 0.4}),
        (Model.from_text(PREDATION), ["map"], {"K": 5.0}),
    ],
    ids=lambda value: value.title if isinstance(value, Model) else "",
)
def test_pin_shows_in_every_panel_and_travels_in_the_link(opened, model, panels, change):
    explorer, visitor = (opened(model, panels=panels) for _ in range(2))
    explorer.pin()
    edit(explorer, **change)
    follow_link(explorer, visitor)
    visitor.wait()
    assert visitor._toolbar.pinned == explorer._toolbar.pinned != ""
    for each in (explorer, visitor):
        pinned = {name: drawn(panel) for name, panel in each._group.panels.items()}
        each.unpin()
        each.wait()
        assert [
            name for name, was in pinned.items() if drawn(each._group.panels[name]) == was
        ] == []


def test_limits_that_suit_the_present_run_do_not_cut_off_the_pinned_one(opened):
    explorer = opened(Logistic(capacity=3000), panels=["time"])
    explorer.pin()
    edit(explorer, capacity=600)
    assert explorer._group.panels["time"]._scales["y"].max >= 3000


def test_the_pin_is_described_in_the_words_of_the_controls(opened):
    explorer = opened(
        Model.from_text("N' = -H  # stock\nH = 1  # quota\nN(0) = 9*H"), panels=["time"]
    )
    explorer.pin()
    edit(explorer, H=2)
    assert explorer._toolbar.pinned == "quota (H) 1"


def test_a_pinned_fit_keeps_its_residuals_through_a_link():
    bench, other = explore_data(), explore_data()
    before = bench._explorer._group.panels["residuals"].drawing.curves[0].y
    bench._explorer.pin()
    bench.fit()
    follow_link(bench._explorer, other._explorer)
    assert np.allclose(ghosts(other._explorer, "residuals")[0], before, rtol=1e-5)
    for each in (bench, other):
        each.close()


def test_a_run_that_stops_early_is_drawn_as_far_as_it_got(opened):
    explorer = opened(Model.from_text(FISHERY), panels=["time"])
    edit(explorer, H=15)
    plot = explorer._group.panels["time"]
    stock = plot.drawing.curves[0].y
    assert (stock[0], stock[-1] < 0, plot._scales["y"].min > -200) == (100, True, True)
    # The stock takes 2·atan(50/a)/(0.005·a) to fall to zero, where a² = 15/0.005 − 50².
    zero = float(re.search(r"reaches zero at time ([\d.]+)", explorer.sentence)[1])
    assert zero == pytest.approx(2 * np.arctan(50 / 500**0.5) / (0.005 * 500**0.5), abs=0.1)
    assert "blows up" in explorer._status.notice
    assert "ew-stale" not in explorer._dom_classes
    with pytest.raises(SimulationError):
        explorer.set(H=16)


@pytest.mark.parametrize(
    ("text", "end"),
    [("N' = N^2; N(0) = 4", 0.25), ("N' = -1; size = sqrt(N); N(0) = 30", 30)],
)
def test_so_is_one_that_stops_as_it_opens(opened, text, end):
    explorer = opened(Model.from_text(text), panels=["time"])
    assert explorer._group.panels["time"].drawing.curves[1].x[-1] == pytest.approx(end, rel=0.02)


@pytest.mark.parametrize(
    ("name", "typed", "value"),
    [("growth", "0,5", 0.5), ("growth", "30% per hour", 0.3), ("capacity", "1 200 units", 1200)],
)
def test_a_control_reads_numbers_as_people_type_them(opened, name, typed, value):
    explorer = opened(Logistic(), panels=["time"])
    edit(explorer, **{name: typed})
    assert explorer.model.values[name] == value


def test_a_control_asks_about_what_it_cannot_read_and_stays_as_it_was(opened):
    explorer = opened(Logistic(), panels=["time"])
    edit(explorer, capacity="5,000")
    assert explorer._status.notice.startswith("Carrying capacity: Do you mean 5000 or 5?")
    assert explorer.model == Logistic()
    patches = opened(PatchDiffusion(), panels=["time"])
    edit(patches, capacity=[1, "2,5 g", 1, 1, 1])
    assert patches.model.capacity[1] == 2.5
