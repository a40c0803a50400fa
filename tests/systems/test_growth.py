"""The model, and what its explorer shows of it."""

import numpy as np
import pytest
from examples import logistic
from numpy.testing import assert_allclose
from screens import filmed, inner, panel

from ecowidgets import explore
from ecowidgets.models import Logistic


@pytest.mark.parametrize("start", [1e-9, 9.14, 663, 5000])
def test_logistic_growth(start):
    run = Logistic().simulate(60, initial={"population": start})
    assert_allclose(run["population"], logistic(start, 0.547, 663, run.time), rtol=1e-7)


def test_logistic_equilibria():
    found = [(e["population"], e.stable, *e.eigenvalues) for e in Logistic(growth=2).equilibria()]
    assert found == [(0, False, pytest.approx(2)), (663, True, pytest.approx(-2))]


def test_the_home_page_keeps_carlsons_counts_for_lesson_one(shown):
    [home] = shown["index"]
    assert [curve.label for curve in panel(home, "time").drawing.curves] == ["Model"]


def test_the_impostor_is_matched_on_the_scale_that_it_began_with(shown):
    view = shown.round("growth/challenge")
    inner(view).set(capacity=400, growth=0.56)
    assert panel(view, "time").scales.spans["↕"].high == 150
    assert inner(view).sentence.startswith("The population is at 115 by hour 5, on its way to 400")


def test_a_pinned_flask_is_drawn_to_the_same_scale():
    explorer = explore(Logistic(), panels=["microscope"], duration=48)
    explorer.pin()
    explorer.set(capacity=14_000)
    picture = panel(explorer, "microscope").widget
    assert picture.film["facts"]["per_cell"] == picture.pinned["facts"]["per_cell"] == 100
    assert "A full circle was 0 to 1,500" in picture.notice
    explorer.close()


def test_the_flask_is_filmed_from_the_run_and_stops_budding_when_full(opened):
    film = filmed(opened(Logistic(), panels=["microscope"], duration=40))
    assert film.at("yeast", 8) == pytest.approx(663 / (1 + 653.86 / 9.14 * np.exp(-4.376)), 1e-4)
    assert [film.at("room", hour) for hour in (0, 40)] == pytest.approx([0.986, 0], abs=1e-3)


def test_the_flasks_scales_hold_from_one_end_of_the_slider_to_the_other(shown):
    [home] = shown["index"]
    for capacity in (100, 1000, 300):
        home.set(capacity=capacity)
        assert [panel(home, name).scales.notice for name in ("time", "microscope")] == ["", ""]
        assert "stands for 10 units" in filmed(home, "microscope").key
