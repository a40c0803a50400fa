"""What must hold in several systems alike."""

import pytest
from screens import panel, question

from ecowidgets import ParameterError, explore, sweep
from ecowidgets.models import (
    EnrichmentScale,
    FoodChain,
    ForestGap,
    HuntingMode,
    Logistic,
    PatchDiffusion,
    QuantityQuality,
    ResourcePatches,
    TreeCompensation,
)
from ecowidgets.systems.allocation_switching.paper import SEASONAL
from ecowidgets.ui.diagrams import grids

UNFERTILIZED = EnrichmentScale(scale=5.2e-6, capacity_enriched=10, growth_enriched=1)
SWAPPED = {"herbivore_efficiency_1": 0.6, "herbivore_efficiency_2": 0.2}


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: ResourcePatches(crowding=0), "both 0 in well 1"),
        (lambda: EnrichmentScale(capacity_enriched=5), "at least capacity_unenriched"),
        (lambda: QuantityQuality(capacity_seasonality=0.5), "capacity_seasonality must be"),
        (lambda: TreeCompensation(foliage_allocation=0.7), "cannot add up to 1.1"),
        (lambda: ForestGap().simulate(2.5), "whole years"),
        (lambda: ForestGap(site="pine"), "cypress"),
        (lambda: sweep(ForestGap(), growth_reduction=[0, 1]), "chance events"),
    ],
)
def test_mistakes_are_named(mistake, message):
    with pytest.raises(ParameterError, match=message):
        mistake()


@pytest.mark.parametrize(
    ("model", "name", "steps"),
    [
        (PatchDiffusion(diffusion=0), "time", [{"diffusion": 0.1}]),
        (PatchDiffusion(diffusion=0), "patches", [{"diffusion": 100}, {"growth": 0.17}]),
        (PatchDiffusion(), "sweep", [{"growth": 0.17}, {"growth": (0.17,) * 4 + (0.005,)}]),
        (ResourcePatches(diffusion=0), "still_wells", [{"poor_supply": 0.08}]),
        (ResourcePatches(), "patchy_wells", [{"poor_crowding": 1e-5}, {"poor_crowding": 0.05}]),
        (ResourcePatches(), "growth_and_capacity", [{"poor_crowding": 1e-5}]),
        (UNFERTILIZED, "cages", [{"fertilizer": 2}]),
        (UNFERTILIZED, "landscape", [{"fertilizer": 2}, {"scale": 1, "herbivores": 500}]),
        (UNFERTILIZED.replace(scale=0.1), "time", [{"fertilizer": 1}, {"movement_rate": 0.01}]),
    ],
)
def test_scales_hold_still_through_a_rounds_steps(opened, model, name, steps):
    explorer = opened(model, controls=list(steps[0]), panels=[name])
    first = dict(panel(explorer, name).scales.spans)
    assert first
    for step in steps:
        explorer.set(**step)
        assert panel(explorer, name).scales.spans == first


@pytest.mark.parametrize(
    ("model", "options", "words"),
    [
        (EnrichmentScale(scale=0), {}, "Without fertilizer, the algae settle at 5."),
        (EnrichmentScale(capacity_enriched=10), {}, "20,000 m² (10%) of a 20 ha reef"),
        (EnrichmentScale(), {"panels": ["time"], "duration": 30}, "is at 6.27 by time 30."),
        (
            EnrichmentScale(movement_rate=0.01),
            {"panels": ["time"], "duration": 12},
            "peaks at 27.5, and is at 18 by time 12.",
        ),
        (
            ResourcePatches(diffusion=0),
            {"panels": ["still_wells", "time"]},
            "On day 3,000 the poor well is still at 0.41",
        ),
        (ResourcePatches.chemostat(mortality=0.055), {"panels": ["limit"]}, "would die out."),
    ],
)
def test_the_sentence_describes_what_is_drawn(opened, model, options, words):
    assert words in opened(model, **options).sentence


@pytest.mark.parametrize(
    ("name", "model", "controls", "verdict"),
    [
        ("diffusion/backfire/equal", PatchDiffusion(), {"growth": (0.12,) * 4 + (0.25,)}, "wrong"),
        ("diffusion/backfire/equal", PatchDiffusion(), {"growth": (0.12,) * 4 + (0.17,)}, "right"),
        ("capacity/together/down", ResourcePatches(), {"poor_crowding": 0.05}, "wrong"),
        ("capacity/challenge/pile", ResourcePatches(), {"yield_": 1, "max_growth": 0.02}, "right"),
        ("enrichment/formula/more", EnrichmentScale(), {"herbivores": 400}, "wrong"),
        ("enrichment/formula/more", EnrichmentScale(), {"herbivores": 290}, "right"),
    ],
)
def test_a_goal_ticks_only_when_the_thing_is_done(opened, name, model, controls, verdict):
    explorer = opened(model, panels=["time"])
    explorer.set(**controls)
    assert question(name).judge(explorer._scene).verdict == verdict


@pytest.mark.parametrize(
    ("model", "name", "steps"),
    [
        (HuntingMode(fear=0.24), "plants", [{"fear": 3}, {"fear": 0}, {"fear": 1.5}]),
        (HuntingMode(), "time", [{"mode": "diet-only"}]),
        (HuntingMode(fear=1), "plants", [SWAPPED, {"plant_1(0)": 0.001}]),
        (HuntingMode(fear=1), "invasion", [{name: value} for name, value in SWAPPED.items()]),
        (FoodChain(), "time", [{"fertilization": 6}]),
    ],
)
def test_axes_hold_still_through_a_comparison(opened, model, name, steps):
    explorer = opened(model, panels=[name])
    plot = panel(explorer)
    spans = dict(plot._spans)
    for step in steps:
        explorer.set(**step)
        assert plot._spans == spans
    assert plot.points()["curve"].all()


def test_a_waiting_map_is_drawn_after_another_explorer_has_worked_it_out(opened):
    grids._grid.cache_clear()
    waiting = explore(Logistic(), panels=["map"])
    done = opened(Logistic(), panels=["map"])
    waiting.wait()
    assert panel(waiting).points().equals(panel(done).points())
    waiting.close()


@pytest.mark.parametrize(
    ("model", "panels", "steps"),
    [
        (QuantityQuality(), ("budget", "time"), [{"allocation": 1}, {"allocation": 0.1}]),
        (SEASONAL, ("time", "spectrum"), [{"variant": "QuantityQualityConstantResource"}]),
        (TreeCompensation(), ("tree", "allocation"), [{"nutrient_input": 1.5e-5}]),
        (ForestGap(biocontrol_year=None, replicates=1), ("basal_area", "stand"), [{"seed": 3}]),
    ],
    ids=["share", "seasons", "soil", "luck"],
)
def test_scales_hold_still_through_a_round(opened_panels, model, panels, steps):
    explorer, *shown = opened_panels(model, *panels)
    for step in steps:
        explorer.set(**step)
        explorer.wait()
        assert all(panel.scales.spans for panel in shown)
        assert [panel.scales.notice for panel in shown] == ["", ""]
