"""The diagrams that any explorer can show, on systems whose answers are known."""

import threading

import numpy as np
import pytest
from examples import Exploding, Predation, Seasonal
from textbook import Budworm, Circling, Competition, HastingsPowell, RosenzweigMacArthur

from ecowidgets import Model, explore, models
from ecowidgets.models import FoodChain, HuntingMode, Logistic, PatchDiffusion, PulsedDiffusion
from ecowidgets.ui import links, panel_group
from ecowidgets.ui.diagrams import grids
from ecowidgets.ui.diagrams.choices import CHOICES

# In RosenzweigMacArthur: the prey on which the predator breaks even, and the Hopf point.
NEEDED = 0.4 / (0.5 - 0.4 * 0.4)
HOPF = 2 * NEEDED + 1 / 0.4


@pytest.fixture(autouse=True)
def _nothing_remembered():
    grids._grid.cache_clear()


def plot(explorer):
    return explorer._plots()[-1]


def shape(explorer, label):
    """The points of everything on the last plot that has this label."""
    points = plot(explorer).points()
    return points.loc[points["curve"] == label, ["x", "y"]].to_numpy().T


def point_at(explorer, across, up, dragging=False):
    place = {"plot": len(explorer._plots()) - 1, "across": across, "up": up}
    explorer._toolbar.receive({"type": "edit", "changes": place, "dragging": dragging})


def steering(explorer):
    return {field["name"] for field in explorer._controls.fields} & CHOICES.keys()


def test_branches_are_solid_where_stable_and_their_points_are_labelled(opened):
    explorer = opened(RosenzweigMacArthur(), plotted="prey")
    drawing = plot(explorer).drawing
    dashes = {curve.label: curve.dash for curve in drawing.curves}
    assert (dashes["Stable"], dashes["Unstable"]) == ("solid", "dashed")
    capacity, prey = shape(explorer, "Stable")
    assert prey == pytest.approx(np.minimum(capacity, NEEDED), 1e-3)
    assert capacity.max() == pytest.approx(HOPF, 1e-3)
    assert [note.text for note in drawing.notes] == [f"■ {NEEDED:.3g}", f"♦ {HOPF:.3g}"]
    assert list(plot(explorer).table()["Point"]) == ["Transcritical point", "Hopf point"]
    [lost] = [region for region in drawing.regions if region.label == "One species lost"]
    assert np.nanmax(lost.x) == pytest.approx(NEEDED, 0.03)


def test_the_envelope_is_the_cycles_known_radius(opened):
    explorer = opened(Circling())
    excess, height = shape(explorer, "Cycles")
    assert excess.size > 100
    assert np.abs(height) == pytest.approx(np.sqrt(excess), 1e-2)


def test_folds_are_marked(opened):
    growth, level = shape(opened(Budworm()), "Fold")
    assert len(growth) == 2
    assert growth == pytest.approx(2 * level**3 / (1 + level**2) ** 2, 1e-3)


def test_the_branches_move_with_another_slider_before_any_background_work(monkeypatch):
    monkeypatch.setattr(panel_group, "_PATIENCE", np.inf)
    explorer = explore(RosenzweigMacArthur())
    for death in (0.3, 0.5):
        explorer.set(death=death)
        assert not explorer._group.background._threads
        needed = death / (0.5 - 0.4 * death)
        assert shape(explorer, "Hopf point")[0] == pytest.approx([2 * needed + 2.5], 1e-3)
    explorer.close()


def test_no_work_is_done_for_an_explorer_until_it_is_shown():
    explorer = explore(FoodChain(), panels=["survivors"])
    assert not explorer._group.background._threads
    assert not plot(explorer).drawing or not plot(explorer).drawing.regions
    explorer._toolbar.receive({"type": "shown"})
    explorer._group.background.wait()
    assert plot(explorer).drawing.regions
    explorer.close()


def test_a_map_is_coarse_first_and_ends_with_the_known_borders(monkeypatch):
    explorer = explore(Competition(), panels=["map"], against="harm_to_second")
    sizes, draw = [], plot(explorer).draw

    def note(frame, dragging):
        sizes.append(sum(region.points[0].size for region in frame.regions))
        draw(frame, dragging)

    monkeypatch.setattr(plot(explorer), "draw", note)
    monkeypatch.setattr(panel_group, "_REFRESH", 0)
    explorer.wait()
    assert sizes == [6**2, 11**2, 21**2, 41**2]
    capacity, harm = shape(explorer, "Steady")
    assert capacity.size > 100
    assert ((harm < capacity) & (capacity < 2)).all()
    capacity, harm = shape(explorer, "Second lost")
    assert (capacity < harm).all()
    explorer.close()


def test_a_click_on_the_map_sets_both_sliders_and_keeps_the_map(opened):
    explorer = opened(FoodChain(mass_ratio=100), analysis="survivors")
    regions = plot(explorer).drawing.regions
    point_at(explorer, 0.1, 11 / 19)
    assert (explorer.model.temperature, explorer.model.fertilization) == (4, 12)
    assert "although the pond's equilibrium is stable" in explorer.sentence
    assert plot(explorer).drawing.regions is regions
    assert explorer._status.progress == 1


def test_a_click_moves_only_the_controls_on_show(opened):
    explorer = opened(FoodChain(mass_ratio=100), controls=["temperature"], panels=["survivors"])
    point_at(explorer, 2, 0.9)
    assert (explorer.model.temperature, explorer.model.fertilization) == (40, 3)


def test_the_survivors_map_tells_starvation_from_a_crash(opened):
    explorer = opened(FoodChain(), panels=["survivors"])
    cells = plot(explorer).points()
    row = cells[np.isclose(cells["y"], 2.9)].set_index("x")["curve"]
    assert list(row[[5, 11, 20, 35, 40]]) == [
        "Crash: both lost",
        "All three, cycling",
        "All three, steady",
        "Beetles starve",
        "Both starve",
    ]


def test_a_map_of_nothing_but_equilibria_shows_their_levels(opened):
    cells = plot(opened(Logistic(), panels=["map"])).points()
    assert cells["curve"].nunique() > 2
    assert (cells.groupby("y")["curve"].nunique() == 1).all()  # the growth rate has no say
    for label, group in cells[cells["curve"].str.contains("from")].groupby("curve"):
        assert group["y"].min() >= 0.999 * float(label.split()[-1].replace(",", ""))


def test_nullclines_and_flow(opened):
    explorer = opened(RosenzweigMacArthur(), analysis="phase")
    spans = plot(explorer)._spans
    flow, prey, predator = plot(explorer).drawing.backdrop(spans["x"], spans["y"])
    assert prey.y == pytest.approx((1 - prey.x / 5) * (1 + 0.4 * prey.x), abs=1e-3)
    assert predator.x == pytest.approx(NEEDED, 1e-3)
    (tail_x, tip_x), (tail_y, tip_y) = (side.reshape(-1, 7)[:, :2].T for side in (flow.x, flow.y))
    assert ((tip_y > tail_y) == ((tail_x + tip_x) / 2 > NEEDED)).all()
    assert plot(opened(HastingsPowell(), panels=["phase"])).drawing.backdrop is None


def test_the_start_follows_a_drag_on_axes_that_hold_still(opened):
    explorer = opened(RosenzweigMacArthur(), analysis="phase")
    spans = dict(plot(explorer)._spans)
    point_at(explorer, 0.91, 0.83, dragging=True)
    start = [explorer.run[name][0] for name in ("prey", "predator")]
    assert start == pytest.approx([0.91 * spans["x"].high, 0.83 * spans["y"].high], 5e-3)
    assert plot(explorer)._spans == spans


def test_only_the_chosen_diagrams_settings_show_and_a_link_keeps_them(opened):
    explorer = opened(RosenzweigMacArthur())
    assert steering(explorer) == {"analysis", "along", "plotted"}
    explorer.set(analysis="map", along="death", against="death")
    assert steering(explorer) == {"analysis", "along", "against"}
    assert "two different" in plot(explorer)._heading.value
    scene = explorer._scene
    assert links.scene_of(links.unpack(links.encode(scene)), scene.exhibit) == scene
    assert not steering(opened(Logistic()))
    assert list(opened(Exploding())._group.panels) == ["time"]


def test_a_model_without_branches_is_drawn_from_its_runs(opened):
    explorer = opened(PatchDiffusion(), panels=["bifurcation"])
    explorer.set(variant="PulsedDiffusion")
    explorer.wait()
    share, biomass = shape(explorer, "Duckweed, steady")
    assert 5 * biomass[80] == pytest.approx(
        PulsedDiffusion(transfer=share[80]).equilibrium()["total"], 1e-3
    )
    swing, amount = shape(opened(Seasonal()), "Cycles")
    assert amount.max() == pytest.approx(np.exp(swing.max() / np.pi), 1e-2)


def test_a_burst_of_edits_ends_on_the_last_and_leaves_no_worker(opened):
    explorer = opened(FoodChain(), plotted="intermediate")
    for degrees in np.linspace(30, 20, 21):
        explorer._controls.receive({"type": "edit", "changes": {"temperature": degrees + 0.001}})
    explorer.wait()
    assert shape(explorer, "Cycles")[0].max() == pytest.approx(12.52, abs=0.15)
    explorer.close()
    for thread in threading.enumerate():
        if thread.name.startswith("ecowidgets"):
            thread.join(60)
            assert not thread.is_alive()


def test_the_invasion_plane_puts_each_outcome_in_its_quarter(opened):
    explorer = opened(HuntingMode(plant_mortality_1=0.3))
    for fear, corner in ((0.1, "Goldenrod wins"), (0.5, "Both survive"), (1.5, "Grass wins")):
        explorer.set(fear=fear)
        drawing = plot(explorer).drawing
        here = drawing.here
        inside = [
            note.text
            for note, region in zip(drawing.notes, drawing.regions, strict=True)
            if region.x.min() < here.x < region.x.max() and region.y.min() < here.y < region.y.max()
        ]
        assert inside == [corner]
    explorer.set(nutrient_supply=2)
    assert plot(explorer).drawing.here is None
    assert "No test here" in plot(explorer)._heading.value


def test_the_limit_touches_the_printed_least_and_most(opened):
    explorer = opened(FoodChain(mass_ratio=10), panels=["limit"])
    degrees, capacity = shape(explorer, "Limit")
    assert list(degrees) == list(range(41))
    assert [capacity.min(), capacity.max()] == pytest.approx([3.65, 20.42], 0.02)


def test_extinctions_are_marked_on_the_time_course(opened):
    explorer = opened(FoodChain(fertilization=13), panels=["time"])
    assert list(shape(explorer, "Dies out")[0]) == list(explorer.run.extinctions.values()) != []


@pytest.mark.parametrize("name", models.__all__)
def test_no_two_curves_differ_in_colour_alone(name):
    explorer = explore(getattr(models, name)())
    for analysis in explorer._scene.exhibit.analyses():
        explorer.set(analysis=analysis)
        for drawing in filter(None, (each.drawing for each in explorer._plots())):
            labels = {}
            for curve in drawing.curves:
                if curve.label and len(curve.x) and not curve.about:
                    style = (curve.marker, curve.size) if curve.dots else (curve.dash, curve.width)
                    assert labels.setdefault(style, curve.label) == curve.label, drawing.title
    explorer.close()


def test_a_maps_diagram_has_its_doublings_and_its_stable_cycles(opened):
    model = Model.from_text("x(t+1) = r*x*(1 - x); r = 3.2 [2.5, 3.55]; x(0) = 0.3")
    explorer = opened(model, panels=["bifurcation"])
    assert shape(explorer, "Period doubles")[0] == pytest.approx([3, 3.44949, 3.54409], 1e-4)
    growth, level = shape(explorer, "Stable cycle")
    growth, level = growth[growth < 3.449], level[growth < 3.449]
    assert np.ptp(level) > 0.4
    assert (2 * growth * level - growth - 1) ** 2 == pytest.approx(
        (growth - 3) * (growth + 1), abs=1e-6
    )


def test_a_delays_diagram_has_its_hopf_point(opened):
    model = Model.from_text("N' = r*N*(1 - N(t - 1)); r = 1 [0.5, 2]; N(0) = 0.5")
    explorer = opened(model, panels=["bifurcation"])
    assert shape(explorer, "Hopf point")[0] == pytest.approx([np.pi / 2], 1e-4)
    assert shape(explorer, "Cycles")[1].max() == pytest.approx(2.9018, 1e-2)


def test_diagrams_follow_the_starting_values_that_set_a_total(opened):
    text = "S' = I - b*S*I; I' = b*S*I - I; b = 0.003 [0.0001, 0.005]; S(0) = 999; I(0) = 1"
    explorer = opened(Model.from_text(text), panels=["analysis"], analysis="bifurcation")
    assert shape(explorer, "Transcritical point")[0] == pytest.approx([1 / 1000], 1e-4)
    explorer.set(**{"S(0)": 499})
    explorer.wait()
    assert shape(explorer, "Transcritical point")[0] == pytest.approx([1 / 500], 1e-4)
    explorer.set(analysis="phase")
    explorer.wait()
    assert shape(explorer, "Stable equilibrium").ravel() == pytest.approx([1000 / 3, 500 / 3])


def test_neutral_and_half_stable_equilibria_are_named(opened):
    centre = opened(Predation(), panels=["phase"])
    assert shape(centre, "Neutral equilibrium").ravel() == pytest.approx([0.5, 1])
    assert shape(centre, "Unstable equilibrium").ravel() == pytest.approx([0, 0])
    growth, predator = shape(opened(Predation(), panels=["bifurcation"]), "Neutral")
    assert growth.size > 50
    assert predator == pytest.approx(growth)
    fished = Model.from_text("N' = N*(1 - N) - 0.25; P' = N - P; N(0) = 0.8; P(0) = 1")
    half = shape(opened(fished, panels=["phase"]), "Half-stable equilibrium")
    assert half.ravel() == pytest.approx([0.5, 0.5])
