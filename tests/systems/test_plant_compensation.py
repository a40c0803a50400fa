"""The model, and what its explorer shows of it."""

import re

import numpy as np
import pytest
from screens import filmed

from ecowidgets.ledger.agreement import Printed
from ecowidgets.models import (
    TreeCompensation,
)
from ecowidgets.systems.plant_compensation import calibration
from ecowidgets.systems.plant_compensation.paper import RESULTS


def test_a_tree_grows_into_its_equilibrium_and_dies_past_the_lethal_defoliation():
    tree = TreeCompensation()
    run, grown = tree.simulate(4000), tree.equilibrium()
    assert grown.stable
    assert [run[name][-1] for name in tree.states] == pytest.approx(
        [grown[name] for name in tree.states], rel=1e-3
    )
    limit = tree.lethal_defoliation()
    assert tree.replace(defoliation=0.99 * limit).best_allocation()[1] > 0
    assert tree.replace(defoliation=1.01 * limit).best_allocation()[1] == 0


def test_the_number_of_leaves_in_a_large_crown_follows_its_carbon(opened):
    explorer, counts = opened(TreeCompensation(defoliation=0), panels=["tree"]), []
    for share in (0.55, 0.45):
        explorer.set(foliage_allocation=share)
        film = filmed(explorer)
        counts.append(film.at("leaves", 0) / film.facts["per_leaf"])
    assert counts == pytest.approx([225, 321], rel=0.01)


def test_the_wood_is_compared_with_a_real_forest_and_our_estimates_are_admitted(opened):
    film = filmed(opened(TreeCompensation(), panels=["tree"]))
    assert film.at("wood", 0) == pytest.approx(170, abs=0.5)
    assert re.search(r"We estimated two.*wood is unrealistic.*record.*187", film.key)


@pytest.mark.parametrize("story", ["steady", "outbreak", "response"])
def test_the_film_is_the_run_and_spans_its_time_course(opened_panels, story):
    tree = TreeCompensation(defoliation=1.25)
    explorer, picture, plot = opened_panels(tree, "tree_over_time", "time", story=story)
    series, run = picture.film.series, explorer.run
    for drawn, name in (("leaves", "foliage"), ("roots", "root"), ("wood", "wood")):
        assert series[drawn] == pytest.approx(run[f"{name}_carbon"])
    assert tree.max_production * series["light"] * series["working"] == pytest.approx(run["growth"])
    stores = (run[f"{name}_nitrogen"] for name in ("foliage", "root", "wood"))
    assert series["stored"] == pytest.approx(sum(stores))
    assert picture.window == plot.window == (0, 100)
    explorer.set(time_zoom=16, time_place=0)
    assert picture.window == plot.window == (0, 6.25)
    assert np.count_nonzero(picture.film.time <= 6.25) > 500


def test_without_a_story_the_run_is_the_models_own_and_is_made_once(opened, monkeypatch):
    explorer, runs, simulate = opened(TreeCompensation()), [], TreeCompensation.simulate
    monkeypatch.setattr(
        TreeCompensation, "simulate", lambda *a, **k: runs.append(a) or simulate(*a, **k)
    )
    explorer.set(defoliation=1)
    assert len(runs) == 1
    assert explorer.run.to_frame().equals(
        explorer.model.simulate(times=explorer.run.time).to_frame()
    )


@pytest.mark.parametrize(
    ("story", "first_share", "last_defoliation"), [("outbreak", 0.37, 0), ("response", 0.15, 1.25)]
)
def test_a_story_is_the_model_run_in_stages(opened, story, first_share, last_defoliation):
    tree = TreeCompensation(defoliation=1.25, foliage_allocation=0.37)
    explorer = opened(tree, panels=["tree_over_time"], story=story, duration=20)
    early = tree.replace(foliage_allocation=first_share)
    rest = early.replace(defoliation=0).equilibrium()
    eaten = early.simulate(5, initial={name: rest[name] for name in tree.states})
    last = tree.replace(defoliation=last_defoliation).simulate(
        13, initial={name: eaten[name][-1] for name in tree.states}
    )
    film = filmed(explorer)
    assert [film.at("leaves", year) for year in (1, 7, 20)] == pytest.approx(
        [rest["foliage_carbon"], eaten["foliage_carbon"][-1], last["foliage_carbon"][-1]], rel=1e-4
    )
    assert film.at("leaves", 20) > film.at("leaves", 7) < film.at("leaves", 1)
    assert [film.at("defoliation", year) for year in (1, 5, 9)] == [0, 1.25, last_defoliation]
    assert [film.at("to_leaves", year) for year in (5, 9)] == [first_share, 0.37]


@pytest.mark.parametrize("story", ["outbreak", "response"])
@pytest.mark.parametrize(
    "values",
    [
        {"duration": 1},
        {"duration": 2},
        {"duration": 7},
        {"duration": 2000},
        {"duration": 1e5},
        {"defoliation": 0},
        {"defoliation": 1000},
        {"foliage_allocation": 0},
        {"foliage_allocation": 0.6},
        {"soil_nitrogen": 1e-6},
    ],
    ids=str,
)
def test_a_story_copes_with_short_runs_and_dead_trees(opened, story, values):
    explorer = opened(TreeCompensation(), panels=["tree_over_time", "time"], story=story)
    explorer.set(**values)
    film = filmed(explorer)
    assert film.time[-1] == values.get("duration", 100)
    assert all(np.isfinite(each).all() and each.min() >= 0 for each in film.series.values())
    assert "nan" not in explorer.sentence


def test_a_tree_that_loses_every_leaf_does_not_grow_back(opened):
    explorer = opened(TreeCompensation(defoliation=50), story="outbreak")
    assert 2 < explorer.run.extinctions["foliage_carbon"] < 7
    assert filmed(explorer).at("leaves", 100) == 0
    assert "dies in year 2" in explorer.sentence


@pytest.mark.parametrize("story", ["steady", "outbreak", "response"])
@pytest.mark.parametrize("name", ["tree", "tree_over_time"])
def test_the_pictures_scales_hold_still_over_the_first_three_sliders(opened, name, story):
    explorer = opened(TreeCompensation(), panels=[name], story=story)
    first = filmed(explorer)
    for share, rate, soil in ((0.5, 0, 15), (0.08, 0, 15), (0.3, 4, 15), (0.59, 4, 0.5)):
        explorer.set(foliage_allocation=share, defoliation=rate, soil_nitrogen=soil)
        film = filmed(explorer)
        assert (film.facts["full"], film.key) == (first.facts["full"], first.key)


def test_soil_nitrogen_is_set_in_milligrams_per_litre(opened):
    explorer = opened(TreeCompensation(), panels=["tree"])
    explorer.set(soil_nitrogen=10)
    assert explorer.model.nutrient_input == 1e-5


@pytest.mark.parametrize("diagram", ["soil", "lethal"])
@pytest.mark.parametrize("chosen", [False, True])
@pytest.mark.parametrize(
    ("controls", "moved", "richest"),
    [
        (["nutrient_input"], "nutrient_input", 1.5e-5),
        (["soil_nitrogen"], "soil_nitrogen", 15),
        (["nutrient_input", "soil_nitrogen"], "soil_nitrogen", 15),
    ],
)
def test_a_click_moves_whichever_soil_control_is_shown(
    opened_panels, diagram, chosen, controls, moved, richest
):
    panel = "analysis" if chosen else diagram
    explorer, plot = opened_panels(TreeCompensation(), panel, controls=controls, analysis=diagram)
    assert plot.picked(1, 0.5) == pytest.approx({moved: richest})
    explorer.set(**plot.picked(1, 0.5))
    explorer.wait()
    assert explorer.model.nutrient_input == pytest.approx(1.5e-5)
    assert [plot.drawing.here.x, plot.drawing.curves[0].x[-1]] == pytest.approx([richest] * 2)


@pytest.mark.parametrize("duration", [1, 2000])
@pytest.mark.parametrize(
    "tree",
    [
        TreeCompensation(),
        TreeCompensation(defoliation=0, water_flow=3000),
        TreeCompensation(defoliation=2, nutrient_input=1e-5),
        TreeCompensation(defoliation=4),
    ],
    ids=["usual", "unharmed", "rich", "dead"],
)
def test_every_movement_follows_a_rate_of_the_model(opened, tree, duration):
    film, rest = filmed(opened(tree, panels=["tree"], duration=duration)), tree.equilibrium()
    moved = {name: film.at(name, duration) for name in ("flowed", "grown", "risen", "chewed")}
    full = film.facts["full"]
    assert moved["flowed"] * full["water"] == pytest.approx(tree.water_flow)
    assert moved["grown"] * full["growth"] == pytest.approx(rest["growth"])
    assert moved["risen"] ** 2 * full["uptake"] == pytest.approx(rest["uptake"])
    eaten = tree.defoliation * rest["foliage_carbon"]
    assert moved["chewed"] ** 2 * full["growth"] == pytest.approx(eaten)


def test_the_dots_slow_down_and_the_insects_move_only_during_an_outbreak(opened):
    tree = TreeCompensation(defoliation=1.5, foliage_allocation=0.17)
    film = filmed(opened(tree, panels=["tree_over_time"], story="outbreak", duration=20))
    grown = np.diff([film.at("grown", year) for year in range(21)])
    assert grown[6] < 0.6 * grown[0]
    assert 0 == film.at("chewed", 1.9) < film.at("chewed", 7.1) == film.at("chewed", 20)


def test_the_fit_works_with_the_ledgers_five_numbers():
    ours = [
        value
        for result in RESULTS
        if isinstance(result.against, Printed)
        for expected, value in result.ours
        if expected.label in result.against.numbers
    ]
    tree = TreeCompensation()
    found = calibration.results(tree.leaf_area_per_carbon, tree.water_flow)
    assert found == pytest.approx(ours, rel=0.005)


def test_the_fits_on_the_page_are_the_best_nearby_and_the_defaults_agree_most():
    steps = np.array([[1, 1], [1.05, 1], [0.95, 1], [1, 1.15], [1, 0.85]])
    squares, absolutes = calibration.results(
        *np.moveaxis(steps * [[[4.36, 358]], [[5.14, 251]]], -1, 0)
    )
    assert calibration.squared(squares).argmin() == calibration.absolute(absolutes).argmin() == 0
    tree = TreeCompensation()
    usual = calibration.results(tree.leaf_area_per_carbon, tree.water_flow)
    assert [calibration.agreeing(each) for each in (squares[0], absolutes[0], usual)] == [1, 3, 3]


@pytest.mark.parametrize(
    ("diagram", "state"),
    [
        ("wood", "wood_carbon"),
        ("foliage_store", "foliage_nitrogen"),
        ("root_store", "root_nitrogen"),
        ("wood_store", "wood_nitrogen"),
    ],
)
def test_a_store_is_drawn_at_the_papers_defoliations(opened_panels, diagram, state):
    _, plot = opened_panels(TreeCompensation(), diagram)
    for rate, curve in zip((0, 0.25, 0.75, 1.25), plot.drawing.curves, strict=True):
        tree = TreeCompensation(defoliation=rate, foliage_allocation=curve.x[70])
        assert curve.y[70] == pytest.approx(tree.equilibrium()[state])


@pytest.mark.parametrize(
    ("diagram", "state"), [("best_leaves", "foliage_carbon"), ("best_roots", "root_carbon")]
)
def test_an_organ_is_drawn_at_the_best_share_and_is_gone_in_a_dead_tree(
    opened_panels, diagram, state
):
    tree = TreeCompensation(defoliation=1)
    explorer, plot = opened_panels(tree, diagram)
    grown = tree.replace(foliage_allocation=tree.best_allocation()[0]).equilibrium()[state]
    usual_soil = plot.drawing.curves[1]
    assert [np.interp(1, usual_soil.x, usual_soil.y), plot.drawing.here.y] == pytest.approx(
        [grown] * 2
    )
    explorer.set(defoliation=4)
    explorer.wait()
    assert usual_soil.y[-1] == plot.drawing.here.y == 0
