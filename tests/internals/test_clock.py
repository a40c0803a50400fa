"""The clock's half in Python: the view, the points that are drawn, and what the browser is sent."""

import json
import subprocess

import numpy as np
import pytest
from screens import filmed, panel

from ecowidgets import Model, ParameterError, explore, explore_text
from ecowidgets.models import FoodChain, Logistic
from ecowidgets.numerals import number
from ecowidgets.ui.bridge import STATIC, module
from ecowidgets.ui.pictures.moving import accumulated
from ecowidgets.ui.sampling import thinned

SWING = Model.from_text("dx/dt = 6*y; dy/dt = -6*x; x(0) = 0; y(0) = 1; duration = 200")
FISHERY = "catch = E*N # catch\ndN/dt = 0.5*N*(1 - N/100) - catch; E = 0.2; N(0) = 100"


def drawn(explorer, name="time"):
    mark = panel(explorer, name)._marks.layers["line"][0]
    return mark.x, mark.y


def test_a_zoom_moves_every_panel_and_leaves_the_run_alone(opened):
    explorer = opened(FoodChain(fertilization=10), analysis="phase", duration=20)
    before = explorer.run.to_frame(), explorer.sentence, explorer._toolbar.scenario
    explorer.set(time_zoom=4, time_place=1 / 3)
    explorer.wait()
    for each in explorer._group.panels.values():
        assert each.window == pytest.approx((5, 10), abs=0.02)
    assert (explorer._player.timing["from"], explorer._player.timing["to"]) == pytest.approx(
        (5, 10)
    )
    assert panel(explorer, "time").scales.notice.count("↔") == 0
    assert explorer.run.to_frame().equals(before[0])
    assert (explorer.sentence, explorer._toolbar.scenario) == before[1:]


@pytest.mark.parametrize("zoom", [8, 64, 1024])
def test_a_zoomed_curve_is_true_between_the_runs_rows(opened, zoom):
    """The run has five rows to a cycle."""
    x, y = drawn(opened(SWING, panels=["time"], time_zoom=zoom))
    between = np.linspace(200 - 200 / zoom, 200, 5000)
    assert np.interp(between, x, y) == pytest.approx(np.sin(6 * between), abs=0.01)


def test_a_narrow_peak_keeps_its_height(opened):
    model = FoodChain(fertilization=12)
    truth = model.simulate(times=np.linspace(0, 20, 200_001))
    explorer = opened(model, panels=["time"], duration=20, time_zoom=4)
    snails = panel(explorer).drawing.curves[1]
    peak = truth["intermediate"][truth.time > 15].max()
    assert snails.y[snails.x > 15].max() == pytest.approx(peak, rel=0.005)


@pytest.mark.parametrize("curve", [np.tanh, lambda x: np.exp(-x), lambda x: 1.0 * (x > 4)])
def test_thinning_keeps_three_digits_everywhere(curve):
    x = np.linspace(0, 10, 2001)
    fewer = thinned(x, curve(x), log=False)
    assert np.interp(x, *fewer) == pytest.approx(curve(x), rel=5e-4, abs=0)
    assert len(fewer[0]) < len(x)


def test_thinning_keeps_a_gap():
    y = np.where(np.arange(600) == 301, np.nan, 1.0)
    x, y = thinned(np.arange(600.0), y, log=False)
    assert x[np.flatnonzero(np.isnan(y)) + np.array([-1, 0, 1])].tolist() == [300, 301, 302]


def test_there_is_a_player_only_where_time_is_shown(opened):
    assert opened(Logistic(), panels=["per_head"])._player.timing == {}
    assert opened(SWING, panels=["phase"])._player.timing["to"] == 200
    steps = opened(Model.from_text("N(t+1) = 2*N*(1 - N); N(0) = 0.1"), panels=["time"])
    assert steps._player.timing["step"] == 1


def test_a_link_keeps_the_zoom_and_the_cursor_and_reset_undoes_them(opened):
    first, second, sent = opened(Logistic()), opened(Logistic()), []
    first._player.receive({"type": "edit", "changes": {"time_zoom": 2, "time_place": 0}})
    first._toolbar.send = sent.append
    first._toolbar.receive({"type": "share", "cursor": 0.25})
    second._toolbar.receive({"type": "link", "code": sent[0]["code"]})
    assert [second._player.timing[key] for key in ("to", "cursor")] == [12, 0.25]
    second.reset()
    assert [second._player.timing[key] for key in ("to", "cursor")] == [24, 1]


def test_a_range_frames_a_diagram(opened):
    explorer = opened(Logistic(), panels=["bifurcation"], ranges={"growth": (0.2, 0.8)})
    assert panel(explorer).drawing.x.limits == (0.2, 0.8)
    assert opened(Logistic(), panels=["bifurcation"])._scene.stops("growth")[-1] == 1.5


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"ranges": {"growth": (0.8, 0.2)}}, "a low and a high number"),
        ({"ranges": {"growth": 3}}, "runs from 0.05 to 1.5"),
        ({"ranges": {"log_axis": (0, 1)}}, "not a slider"),
        ({"ranges": [0, 1]}, "by name"),
        ({"time_zoom": 0}, "at least 1"),
    ],
)
def test_a_bad_view_is_refused(options, words):
    with pytest.raises(ParameterError, match=words):
        explore(Logistic(), **options)


def test_the_sea_and_the_catch_follow_the_typed_model():
    bench = explore_text(FISHERY, panels=["sea", "helpers"])
    bench.set(duration=100)
    film, [catch] = filmed(bench, "sea"), panel(bench, "helpers").drawing.curves
    assert [film.at("stock", 100), film.at("catch", 100), catch.y[-1]] == pytest.approx(
        [60, 12, 12]
    )
    for text in (
        FISHERY.replace("- catch", ""),
        "dx/dt = -x; x(0) = 1",
        "N -> N + 1 at rate 3; N(0) = 1",
    ):
        bench._editor.receive({"type": "apply", "text": text})
        assert not bench._editor.problem
        assert not filmed(bench, "sea").facts["fished"]
    assert "Name a part" in panel(bench, "helpers").drawing.remark
    bench.close()


def test_a_movement_is_the_sum_of_its_rate():
    time = np.array([0, 1, 3.0])
    assert accumulated(time, np.column_stack([time, [2, 2, 2]])).tolist() == [
        [0, 0],
        [0.5, 2],
        [4.5, 6],
    ]


def test_the_equations_tab_leads_with_the_rates_and_folds_the_constants(opened):
    model = Model.from_text("Y = 365*a; g = Y*(1 - N); dN/dt = g*N; a = 0.01; N(0) = 0.1")
    page = opened(model)._tabs._maths.value
    places = [page.index(part) for part in (r"\frac{dN}{dt}", "g =", "<details>", "Y =")]
    assert places == sorted(places)


def test_the_browser_writes_numbers_as_python_does():
    values = [0, 0.01234, -663.4, 999.6, 1234.5, 12345.6, 1e-6, 1.26e-6, 9.9999e-5, 3.21e9]
    code = module(STATIC / "numbers.mjs")
    code += f"console.log(JSON.stringify({values}.map((value) => number(value))))"
    written = subprocess.check_output(["node", "--input-type=module"], input=code.encode())
    assert json.loads(written) == [number(value + 1e-12 * value) for value in values]
