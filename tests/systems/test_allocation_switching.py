"""The model, and what its explorer shows of it."""

import math
import re
from pathlib import Path

import nbformat
import numpy as np
import pytest
from scipy.signal import find_peaks
from screens import filmed

from ecowidgets.course import _ROUNDS
from ecowidgets.models import (
    QuantityQuality,
    QuantityQualityConstantResource,
    QuantityQualityFull,
)
from ecowidgets.systems.allocation_switching.paper import (
    CULTURE,
    INOCULUM,
    SEASONAL,
    SWITCHING,
    ranging,
)
from ecowidgets.systems.allocation_switching.picture import feeding


@pytest.mark.parametrize("model", [QuantityQuality(), QuantityQualityConstantResource()], ids=repr)
def test_a_herd_settles_at_its_stable_equilibrium(model):
    [rest] = [each for each in model.equilibria() if each.stable]
    run = model.simulate(3000)
    assert [run[name][-1] for name in model.states] == pytest.approx(
        [rest[name] for name in model.states], rel=1e-5
    )


def test_the_switch_holds_a_herd_at_its_threshold_without_chatter():
    run = QuantityQuality(switch_threshold=4000).simulate(times=np.linspace(300, 320, 2001))
    assert np.ptp(run["consumer"]) < 0.01
    assert run["consumer"][0] == pytest.approx(4000)
    assert 0 < run["share_to_quantity"].min() < run["share_to_quantity"].max() < 1


def test_extinction_of_a_herd_is_a_label_and_the_equations_carry_on():
    run = QuantityQuality(resource_growth=0.2).simulate(2400)
    assert run.extinctions
    assert min(run["consumer"].min(), run["resource"].min()) > 0


def test_seasons_have_no_equilibrium():
    with pytest.raises(ValueError, match="time"):
        QuantityQuality(capacity_seasonality=0.3).equilibria()


def test_the_sentence_gives_the_period_of_the_run_that_is_drawn(opened_panels):
    explorer, _ = opened_panels(SWITCHING.replace(switch_threshold=29_300), "time")
    assert "3.0 years apart" in explorer.sentence
    explorer.set(switch_threshold=5100)  # it crashes once in the second half
    assert "years" not in explorer.sentence


def test_the_spectrum_says_that_it_is_of_a_longer_run(opened_panels):
    explorer, spectrum = opened_panels(SEASONAL, "spectrum")
    assert "years 100 to 200" in spectrum.drawing.remark
    explorer.set(seasons=0.2)  # the dominant period is beyond the axis
    explorer.wait()
    assert re.search(r"dominant period is 4\d\.\d years", spectrum.drawing.remark)
    assert not spectrum.drawing.notes


def test_a_herd_that_ticks_the_goal_of_dying_out_is_said_to_die_out(opened_panels):
    explorer, _ = opened_panels(QuantityQuality(allocation=0.14), "time")
    assert _ROUNDS["allocation/share"].tasks[1].judge(explorer._scene).verdict == "right"
    assert explorer.sentence.endswith("still falling. In a longer run it dies out.")


def test_the_sentence_under_the_equilibria_is_about_an_equilibrium(opened_panels):
    explorer, _ = opened_panels(QuantityQuality(capacity_scale=5e5), "optimum")
    assert re.search(r"equilibrium is at [\d,]+\. It is unstable", explorer.sentence)


def test_both_seasons_come_back_with_the_grass(opened_panels):
    explorer, _ = opened_panels(SEASONAL, "time")
    explorer.set(variant="QuantityQualityConstantResource")
    explorer.set(variant="QuantityQuality")
    assert explorer.model == SEASONAL


def test_the_cost_goal_is_not_met_by_changing_the_range(opened_panels):
    explorer, _ = opened_panels(ranging(SWITCHING, 0.28).replace(switching_cost=2.7), "time")
    assert explorer.run["consumer"][1200:].mean() > 5000
    assert _ROUNDS["allocation/challenge"].tasks[0].judge(explorer._scene).verdict == "wrong"


def test_the_pictures_scale_holds_still_until_a_herd_outgrows_it(opened_panels):
    explorer, picture = opened_panels(QuantityQuality(), "budget")
    facts = filmed(explorer).facts
    assert facts["each"] == 1000
    for step in ({"allocation": 1}, {"allocation": 0}, {"allocation": 0.5, "seasons": 0.49}):
        explorer.set(**step)
        assert [filmed(explorer).facts[name] for name in ("each", "tallest")] == [
            1000,
            facts["tallest"],
        ]
    explorer.set(seasons=0, capacity_scale=5e6)
    assert "Antelope was 0 to 60,000" in picture.widget.notice
    assert f"stands for {filmed(explorer).facts['each']:,.0f} units" in filmed(explorer).key


VARIANTS = [
    SEASONAL,
    ranging(SWITCHING, 0.3).replace(switching_cost=2, preferred_allocation=0.7),
    ranging(SWITCHING, 0).replace(switching_cost=2, preferred_allocation=0.7),
    QuantityQuality(switching_cost=3, allocation=0.9),
    QuantityQualityConstantResource(quality_seasonality=0.45),
    QuantityQualityFull(capacity_seasonality=0.3),
    CULTURE,
]


@pytest.mark.parametrize("model", VARIANTS, ids=repr)
def test_the_film_is_of_the_run_and_spans_the_time_course(opened_panels, model):
    explorer, picture, course = opened_panels(model, "budget", "time", time_zoom=3)
    film, run = filmed(explorer), explorer._scene.detailed
    assert picture.window == pytest.approx(course.window)
    shown = {"herd": "consumer", "condition": "quality", "breeding": "share_to_quantity"}
    for series, name in (shown | {"grass": "resource"}).items():
        assert name not in list(run) or np.array_equal(film.series[series], run[name])
    assert all(np.isfinite(values).all() for values in film.series.values())
    assert film.facts["culture"] == (model is CULTURE)


@pytest.mark.parametrize("model", VARIANTS, ids=repr)
def test_the_meals_in_the_picture_account_for_the_change_in_herd_and_condition(model):
    run = model.simulate(times=np.linspace(0, 36, 7201))
    meals, poor = feeding(run), -np.log(run["quality"])
    herd, condition = (np.gradient(np.log(run[name]), run.time) for name in ("consumer", "quality"))
    cost, deaths = model.metabolic_rate, model.senescence * poor
    bred = herd + cost + deaths
    repaired = condition + model.metabolic_bias * cost - model.senescence_bias * deaths
    used = bred + repaired / (model.quality_response * poor)
    assert np.quantile(abs(used / (meals.intake * (1 - meals.wasted)) - 1), 0.9) < 0.002


def test_the_picture_is_told_when_a_herd_dies_out(opened_panels):
    explorer, _ = opened_panels(SWITCHING.replace(switching_cost=4), "budget")
    film = filmed(explorer)
    year = film.facts["extinct"]["consumer"]
    assert film.at("herd", year) == pytest.approx(1, rel=0.1)
    assert f"in year {year:.1f}" in explorer.sentence


def test_antelope_and_bacteria_stay_what_they_are_through_their_rounds(opened_panels):
    explorer, _ = opened_panels(QuantityQuality(), "budget")
    explorer.set(variant="QuantityQualityConstantResource")
    assert not filmed(explorer).facts["culture"]
    explorer, _ = opened_panels(CULTURE, "budget", initial=INOCULUM, duration=300)
    for share in (0, 0.3, 1):
        explorer.set(allocation_below=share)
        assert (filmed(explorer).facts["culture"], filmed(explorer).facts["each"]) == (True, 100)


def test_the_time_course_draws_the_grass_and_says_how_it_is_scaled(opened_panels):
    explorer, course = opened_panels(SEASONAL, "time")
    for log, label, shrunk in ((False, "Grass ÷ 20", 20), (True, "Grass", 1)):
        explorer.set(log_axis=log)
        [grass] = [curve for curve in course.drawing.curves if curve.label == label]
        assert shrunk * grass.y == pytest.approx(explorer._scene.detailed["resource"])


def test_the_phase_portrait_keeps_the_clocks_years(opened_panels):
    explorer, portrait = opened_panels(SEASONAL, "phase")
    explorer.wait()
    assert portrait.window == (0, 50)


def test_the_best_share_is_not_drawn_until_every_prediction_has_been_asked():
    path = Path(__file__).parents[2] / "lessons" / "07_allocation_switching.ipynb"
    text = "".join(cell.source for cell in nbformat.read(path, as_version=4).cells)
    assert text.index('"optimum"') > text.index('ask("allocation/lag"')


def test_the_first_swing_of_fig_2e_is_shorter_than_its_settled_cycle():
    run = QuantityQuality(max_extraction=5.5).simulate(times=np.arange(0, 300, 0.1))
    peaks = run.time[find_peaks(run["consumer"])[0]] / 12
    assert np.diff(peaks) == pytest.approx([8.2, 8.8], abs=0.05)


def test_a_hard_switch_in_fixed_steps_chatters_as_fig_3d_does():
    def rates(time, logs):
        resource, consumer, q = math.exp(logs[0]), math.exp(logs[1]), logs[2]
        season, share = 0.5 + 0.45 * math.sin(math.pi * time / 6), consumer <= 4000
        feeding = 7 / (resource + 30_000 * (1 + (consumer / 10_000) ** 2))
        intake = 0.2 * season ** (1 / 1.3) * feeding * resource
        return (
            0.5 * (1 - resource / (1e6 * season)) - feeding * consumer,
            share * intake - 0.05 + 0.1 * q,
            -q * (0.1 * (1 - share) * intake + 0.005) - 0.015,
        )

    def moved(logs, slopes, span):
        return [log + span * slope for log, slope in zip(logs, slopes, strict=True)]

    step, logs, herd = 0.02, [math.log(start) for start in (200_000, 10_000, 0.45)], []
    for count in range(60_000):  # Runge and Kutta's rule of order 4
        slopes = [rates(count * step, logs)]
        for span in (step / 2, step / 2, step):
            slopes.append(rates(count * step + span, moved(logs, slopes[-1], span)))
        for slope, weight in zip(slopes, (1, 2, 2, 1), strict=True):
            logs = moved(logs, slope, weight * step / 6)
        herd.append(math.exp(logs[1]))
    assert np.std(herd[48_000:]) == pytest.approx(10, abs=0.5)
