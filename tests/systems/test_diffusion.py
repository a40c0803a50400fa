"""The model, and what its explorer shows of it."""

import numpy as np
import pytest
from examples import logistic
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp
from screens import filmed, panel, question

from ecowidgets.models import (
    ContinuousDiffusion,
    PatchDiffusion,
    PulsedDiffusion,
)
from ecowidgets.systems.diffusion.sensitivity import changed, peak

RING = PatchDiffusion()
GROWTH, CAPACITY = np.array(RING.growth), np.array(RING.capacity)


def mixing(boundary):
    beside = np.eye(5, k=1) + np.eye(5, k=-1)
    beside[0, -1] = beside[-1, 0] = boundary == "ring"
    return (beside - np.diag(beside.sum(axis=1))) / 2


def total(model):
    return model.equilibrium()["total"]


@pytest.mark.parametrize("model", [PatchDiffusion(diffusion=0), PulsedDiffusion(transfer=0)])
def test_without_movement_each_patch_is_logistic(model):
    run = model.simulate(300)
    assert_allclose(run["biomass"], logistic(0.1, GROWTH, CAPACITY, run.time[:, None]), rtol=1e-7)
    assert [e.stable for e in model.equilibria()] == [False] * 31 + [True]


@pytest.mark.parametrize("boundary", ["ring", "line"])
@pytest.mark.parametrize("diffusion", [0.02, 100])
def test_patches_against_scipy(boundary, diffusion):
    run = PatchDiffusion(boundary=boundary, diffusion=diffusion).simulate(200)

    def rates(_time, biomass):
        return GROWTH * biomass * (1 - biomass / CAPACITY) + diffusion * mixing(boundary) @ biomass

    other = solve_ivp(rates, (0, 200), [0.1] * 5, "Radau", run.time, rtol=1e-10, atol=1e-12)
    assert_allclose(run["biomass"], other.y.T, rtol=1e-6)


def test_pulses_grow_and_then_move():
    run = PulsedDiffusion(transfer=0.3).simulate(times=[4, 6])
    before = logistic(0.1, GROWTH, CAPACITY, 4)
    after = before + 0.3 * mixing("ring") @ before
    assert_allclose(run["before_transfer"][0], before)
    assert_allclose(run["biomass"], [after, logistic(after, GROWTH, CAPACITY, 2)])
    assert run["total"][0] == pytest.approx(before.sum())


def test_small_frequent_pulses_act_like_diffusion():
    assert total(PulsedDiffusion(transfer=2e-4, interval=0.01)) == pytest.approx(total(RING), 1e-4)


def test_a_strip_is_a_line_of_cells():
    strip = ContinuousDiffusion(growth=GROWTH, capacity=CAPACITY, length=10, diffusion=0.04)
    assert total(strip) == pytest.approx(2 * total(RING.replace(boundary="line")))


def test_a_ripple_on_a_strip_fades_as_the_heat_equation_says():
    wave = np.cos(np.pi * (np.arange(100) + 0.5) / 100)
    strip = ContinuousDiffusion(growth=1e-12, capacity=1, length=2, diffusion=0.1)
    left = strip.simulate(3, initial={"biomass": 1 + wave})["biomass"][-1] - 1
    assert_allclose(left, wave * np.exp(-0.1 * (np.pi / 2) ** 2 * 3), rtol=1e-4)


@pytest.mark.parametrize("model", [RING, PulsedDiffusion(), ContinuousDiffusion()])
def test_a_long_run_ends_at_the_stable_equilibrium(model):
    empty, full = model.equilibria()
    assert (empty["total"], empty.stable, full.stable) == (0, False, True)
    assert_allclose(model.simulate(4000)["biomass"][-1], full["biomass"], rtol=1e-6)


@pytest.mark.parametrize(
    ("model", "movement"),
    [(RING, "diffusion"), (PulsedDiffusion(), "transfer"), (ContinuousDiffusion(), "diffusion")],
)
@pytest.mark.parametrize("order", [1, -1])
def test_the_criterion_is_the_slope_at_no_movement(model, movement, order):
    model = model.replace(growth=model.growth[::order], **{movement: 1e-11})
    slope = (total(model) - model.total_capacity) / 1e-11
    assert model.initial_slope() == pytest.approx(slope, rel=1e-3)
    assert model.slow_movement_helps() == (order == 1)


def test_fast_mixing_need_not_return_to_the_summed_capacities():
    model = RING.replace(growth=0.17 * (CAPACITY / 5) ** 2)
    totals = [total(model.replace(diffusion=rate)) for rate in np.geomspace(1e-4, 1e4, 30)]
    assert (np.diff(totals) > 0).all()
    assert totals[-1] == pytest.approx(model.well_mixed_total(), rel=1e-4)
    assert model.well_mixed_total() == pytest.approx(17.04, abs=0.005)


def test_movement_can_lower_the_total():
    assert total(RING.replace(growth=GROWTH[::-1])) == pytest.approx(5.08, abs=0.005)
    assert total(RING.replace(growth=0.06)) < RING.total_capacity


def test_a_flows_arrow_is_in_proportion_to_the_flow_whatever_the_growth_rates(opened):
    explorer, ratios = opened(PatchDiffusion(), panels=["patches"]), []
    for growth in (PatchDiffusion().growth, 0.17):
        explorer.set(growth=growth)
        picture = panel(explorer, "patches").widget.picture
        ratios.append(picture["flows"][3] / (picture["biomass"][3] - picture["biomass"][4]))
    assert ratios[0] == pytest.approx(ratios[1])


@pytest.mark.parametrize("typed", ["6%", "6.4 %", "0,06"])
def test_the_best_share_may_be_typed_as_a_percentage(typed):
    best = question("diffusion/harvest/best")
    assert best.judge(best.read(typed)).verdict == "right"


def test_a_larger_gradient_is_steeper():
    steeper = changed(RING, "S", 20)
    for values, before in ((steeper.growth, GROWTH), (steeper.capacity, CAPACITY)):
        assert_allclose(values / before, [0.8, 0.9, 1, 1.1, 1.2])


def test_the_sensitivity_diagrams_obey_the_scaling_of_an_equilibrium(opened_panels):
    """Scaling every K scales the total, and scaling every r scales the best diffusion rate."""
    explorer, plot = opened_panels(RING, "sweep")
    lines, scale = {}, np.array([0.8, 0.9, 1, 1.1, 1.2])
    for measure in ("total", "movement", "sharpness"):
        explorer.set(diagram=f"peak_{measure}")
        explorer.wait()
        lines[measure] = [curve.y for curve in plot.drawing.curves if not curve.dots][:2]
    assert_allclose(lines["total"], [[10.767] * 5, 10.767 * scale], rtol=1e-3)
    assert_allclose(lines["movement"], [0.0967 * scale, [0.0967] * 5], rtol=0.01)
    assert_allclose(lines["sharpness"], 10.767 / 9.2, rtol=1e-3)


def test_a_habitat_that_movement_cannot_help_has_its_peak_at_none():
    assert peak(RING.replace(capacity=2), None, None) == pytest.approx((10, 0, 1))
    assert peak(PulsedDiffusion(), 60, 0) == (0, 0, 1)


def test_each_patch_is_drawn_from_its_capacity_to_the_common_level(opened_panels):
    _, plot = opened_panels(RING, "sweep", diagram="each_patch")
    ends = np.array([curve.y[[0, -1]] for curve in plot.drawing.curves if not curve.guide])
    assert_allclose(ends.T, [CAPACITY, [CAPACITY.mean()] * 5], rtol=0.005)


def film_of(opened, model, **settings):
    return filmed(opened(model, panels=["duckweed"], **settings))


def test_the_picture_shows_the_models_weights_growth_and_movement(opened):
    film = film_of(opened, RING, duration=100)
    run = RING.simulate(times=film.time)
    assert_allclose(film.series["cover"], run["biomass"], rtol=1e-6)
    assert_allclose(film.series["total"], run["total"], rtol=1e-6)
    leaving = film.series["leaving"]
    moved = np.roll(leaving, 1, axis=1) + np.roll(leaving, -1, axis=1) - 2 * leaving
    change = np.gradient(run["biomass"], film.time, axis=0, edge_order=2)
    assert_allclose(film.series["growth"] + moved, change, atol=1e-4)
    assert film.at("grown", 100).sum() == pytest.approx(run["total"][-1] - 0.5, rel=1e-4)


@pytest.mark.parametrize("patches", [2, 3, 8])
@pytest.mark.parametrize("boundary", ["ring", "line"])
def test_what_is_carried_at_a_transfer_is_what_the_model_moves(opened, patches, boundary):
    capacity = np.arange(1, patches + 1)
    model = PulsedDiffusion(capacity=capacity, growth=0.04 * capacity, boundary=boundary)
    film = film_of(opened, model, duration=40)
    mats, leaving = film.at("cover", 20 - 1e-5), film.at("leaving", 20 - 1e-5)
    for one in range(film.facts["links"]):
        pair = [one, (one + 1) % patches]
        mats[pair] += leaving[pair[::-1]] - leaving[pair]
    assert_allclose(mats, model.simulate(20)["biomass"][-1], rtol=1e-5)


def test_transfers_too_quick_to_follow_become_a_stream_until_the_view_is_zoomed(opened):
    model = PulsedDiffusion()
    film = film_of(opened, model)
    assert "interval" not in film.facts
    assert_allclose(film.at("leaving", 200), 0.06 / 4 / 2 * model.simulate(200)["biomass"][-1])
    assert film_of(opened, model, time_zoom=4).facts["interval"] == 4


@pytest.mark.parametrize("zoom", [1, 32])
def test_a_transfer_is_drawn_as_an_upright_jump(opened_panels, zoom):
    model = PulsedDiffusion(transfer=0.3)
    _, plot = opened_panels(model, "time", time_zoom=zoom)
    [richest] = [curve for curve in plot.drawing.curves if curve.label == "Patch 5"]
    run = model.simulate(times=[396])
    jump = np.interp([396 - 1e-3, 396], richest.x, richest.y)
    assert_allclose(jump, [run["before_transfer"][0, 4], run["biomass"][0, 4]], rtol=1e-4)


@pytest.mark.parametrize("model", [RING, PulsedDiffusion(), ContinuousDiffusion()])
def test_a_zoomed_view_has_rows_of_its_own(opened, model):
    assert (film_of(opened, model, time_zoom=100, time_place=0).time <= 4).sum() > 50


def test_the_pictures_scale_holds_still_and_says_when_it_cannot(opened):
    explorer = opened(RING, panels=["duckweed"])
    for step in ({"diffusion": 0}, {"diffusion": 100}, {"growth": 0.5}, {"capacity": 0.1}):
        explorer.set(**step)
        assert (filmed(explorer).facts["plant"], panel(explorer).scales.notice) == (0.2, "")
    explorer.set(capacity=10)
    assert "Full cover was 0 to 6" in panel(explorer).scales.notice


def test_the_growth_axis_holds_still_and_says_when_it_cannot(opened):
    explorer = opened(RING, panels=["patches"])
    for growth in (0.001, 0.5):
        explorer.set(growth=growth)
        assert panel(explorer).widget.picture["powers"] == [-3, 0]
    explorer.set(growth=20)
    assert "Growth was 0.001 to 1" in panel(explorer).widget.picture["rescaled"]


@pytest.mark.parametrize(
    "model",
    [
        ContinuousDiffusion(length=2),
        ContinuousDiffusion(growth=GROWTH, capacity=CAPACITY),
        PatchDiffusion(growth=0.1, capacity=np.linspace(1, 5, 37), boundary="line"),
    ],
)
def test_a_troughs_plants_add_up_to_the_total_and_its_flow_balances_growth(opened, model):
    film = film_of(opened, model, duration=3000)
    facts, end = film.facts, model.equilibrium()
    plants = film.series["cover"][-1].sum() * facts["rows"] / facts["full"]
    assert plants * facts["plant"] == pytest.approx(end["total"], rel=1e-5)
    biomass, size = end["biomass"], model.total_capacity / sum(model.capacity)
    grown = np.cumsum([0, *(size * biomass * model.growth * (1 - biomass / model.capacity))])
    cuts = np.round(len(biomass) * np.array(facts["cuts"])).astype(int)
    assert_allclose(film.series["net"][-1], grown[cuts], atol=1e-6)


@pytest.mark.parametrize("model", [RING, PulsedDiffusion(), ContinuousDiffusion()])
def test_without_duckweed_nothing_is_drawn_or_carried(opened, model):
    film = film_of(opened, model, initial={"biomass": 0})
    assert not any(np.any(series) for series in film.series.values())


def test_the_picture_alone_gives_no_prediction_away(opened):
    sentence = opened(PulsedDiffusion(), panels=["duckweed"], duration=40).sentence
    assert sentence.startswith("The duckweed weighs 0.5 g in all at the start")
    assert "%" not in sentence


def test_a_tiny_gain_is_put_in_words(opened):
    assert "very slightly more than" in opened(RING.replace(diffusion=1e-4)).sentence


def test_the_diagram_follows_a_narrowed_slider(opened_panels):
    _, plot = opened_panels(PulsedDiffusion(), "sweep", ranges={"transfer": (0, 0.5)})
    assert plot.drawing.x.limits == (0, 0.5) == tuple(plot.drawing.curves[0].x[[0, -1]])
