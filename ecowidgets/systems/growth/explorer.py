"""The logistic explorer: a yeast culture, beside Carlson's measurements."""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, cast

import numpy as np

from ecowidgets.core import Model, Parameter, Slider
from ecowidgets.core.declaration import dynamics_of
from ecowidgets.core.scenario import Scenario
from ecowidgets.numerals import number
from ecowidgets.systems.growth import paper
from ecowidgets.systems.growth.model import Logistic
from ecowidgets.systems.growth.paper import AMOUNTS, HOURS, typical_miss
from ecowidgets.systems.growth.picture import microscope
from ecowidgets.ui.axes import Axis
from ecowidgets.ui.bridge import Edit
from ecowidgets.ui.drawing import Curve, Drawing, Here, Level
from ecowidgets.ui.exhibit import Exhibit, time_axis
from ecowidgets.ui.panel import Panel
from ecowidgets.ui.plot import Plot
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.theme import PALETTE

AMOUNT = "Population (units)"
INCREASE = "Increase (units per hour)"
_MEASURED = "Carlson's yeast"
# The share of the capacity below which crowding is too slight to mention.
_UNCROWDED = 0.01
# The sliders reach no higher, so an axis of this height holds still as they move.
_FULLEST = 1200


class LogisticExhibit(Exhibit):
    results = paper.RESULTS
    without_run = ("per_head", "increase", "increase_trail")
    extra_scenarios = (
        Scenario(
            "A tiny start fills the flask later", Logistic(), {"duration": 30}, {"population": 1}
        ),
        Scenario("An overfilled flask shrinks", Logistic(), {}, {"population": 1200}),
        Scenario(
            "A slow strain gets there later",
            Logistic(growth=0.25),
            {"duration": 48, "measurements": True},
        ),
    )

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.settings["duration"] = replace(self.settings["duration"], slider=Slider(4, 48, step=1))
        self.settings["measurements"] = Parameter(
            False, name="measurements", label="Show Carlson's yeast"
        )

    def first_controls(self, scene: Scene) -> Sequence[str]:
        return "growth", "capacity", "population(0)", "duration", "measurements"

    def panels(self, edit: Edit, editable: Collection[str]) -> dict[str, Callable[[], Panel[Any]]]:
        return {
            "microscope": microscope,
            "time": partial(Plot, _time_course),
            "per_head": partial(Plot, _per_head),
            "increase": partial(Plot, _increase),
            "increase_trail": partial(Plot, _increase_trail),
        }

    def usual_panels(self, available: Sequence[str]) -> Sequence[str]:
        return "microscope", "time", "per_head", "increase"

    def sentence(self, scene: Scene, panels: Collection[str]) -> str:
        model, start = _model(scene), scene.start["population"]
        if "increase_trail" in panels:
            change = float(increase(model, start))
            return (
                f"At a population of {number(start)}, growth per head is "
                f"{number(per_head(model, start), 2)} per hour, so the whole population "
                f"{'loses' if change < 0 else 'gains'} {number(abs(change))} units per hour."
            )
        if list(panels) == ["microscope"]:
            run = scene.run
            return (
                f"The flask starts with {number(start)} units of yeast, and holds "
                f"{number(run['population'][-1])} at hour {number(run.time[-1])}."
            )
        story = _story(scene)
        if not scene.settings["measurements"]:
            return story
        miss = typical_miss(model, start, scene.settings["duration"])
        return f"{story} The typical miss is {number(miss)} units."


def per_head(model: Logistic, population: Any) -> Any:
    return dynamics_of(model).evaluate(np.asarray(population, float)[..., None])["g"][..., 0][()]


def increase(model: Logistic, population: Any) -> Any:
    return dynamics_of(model).change(np.asarray(population, float)[..., None])[..., 0][()]


def _model(scene: Scene) -> Logistic:
    return cast(Logistic, scene.model)


def _story(scene: Scene) -> str:
    model, run = _model(scene), scene.run
    start, end, hour = run["population"][0], run["population"][-1], number(run.time[-1])
    capacity = number(model.capacity)
    if start == 0:
        return "The flask starts empty, so it stays empty."
    if end < _UNCROWDED * model.capacity:
        doubling = number(math.log(2) / model.growth)
        return (
            f"Nothing holds the population back: it doubles every {doubling} hours, "
            f"and reaches {number(end)} by hour {hour}."
        )
    if start == model.capacity:
        return f"The population starts at its carrying capacity of {capacity}, and stays there."
    if abs(end - model.capacity) < _UNCROWDED * model.capacity:
        ending = f"levels off at {capacity}"
    else:
        ending = f"is at {number(end)} by hour {hour}, on its way to {capacity}"
    if start > model.capacity:
        return f"The population starts overcrowded, so it shrinks, and {ending}."
    if start >= model.capacity / 2:
        return f"The population slows down from the very start, and {ending}."
    if end < model.capacity / 2:
        return f"The population {ending}."
    halfway = (math.log(model.capacity - start) - math.log(start)) / model.growth
    return f"The population is halfway to its capacity at hour {number(halfway)}, and {ending}."


def _time_course(scene: Scene) -> Drawing:
    model, run, log = _model(scene), scene.detailed, scene.settings["log_axis"]
    curves = [Curve("Model", run.time, run["population"], PALETTE[0])]
    if scene.settings["measurements"]:
        seen = run.time[-1] >= HOURS
        curves.append(Curve(_MEASURED, HOURS[seen], AMOUNTS[seen], dots=True))
    # A capacity far out of reach would flatten the curve against the axis.
    highest = max(curve.y.max() for curve in curves)
    near = model.capacity <= 2 * highest
    level = Level("Carrying capacity", model.capacity) if near else None
    usual = near and not log and _FULLEST / 12 <= model.capacity <= _FULLEST
    limits = (0, _FULLEST) if usual and round(highest) <= _FULLEST else None
    height = Axis(AMOUNT, limits=limits, log=log, zero=not log)
    return Drawing("Time course", time_axis(run), height, curves, level)


def _crowding_axis(scene: Scene) -> Axis:
    return Axis(AMOUNT, limits=(0, max(1000, _model(scene).capacity, scene.start["population"])))


def _against_population(
    scene: Scene, title: str, label: str, rate: Callable[[Logistic, Any], Any]
) -> Drawing:
    model, start = _model(scene), scene.start["population"]
    # A little past the capacity, to show that the rate turns negative.
    populations = np.linspace(0, max(1.15 * model.capacity, start), 116)
    return Drawing(
        title,
        _crowding_axis(scene),
        Axis(label, zero=True),
        [Curve("Model", populations, rate(model, populations), PALETTE[0])],
        Level("No change", 0),
        Here("At the start", start, float(rate(model, start))),
        "population(0)",
    )


def _per_head(scene: Scene) -> Drawing:
    return _against_population(scene, "Growth per head", "Growth per head (per hour)", per_head)


def _increase(scene: Scene) -> Drawing:
    return _against_population(scene, "Growth of the whole population", INCREASE, increase)


def _increase_trail(scene: Scene) -> Drawing:
    """Only the points that have been tried, so that a student finds the curve."""
    model, drawing = _model(scene), _increase(scene)
    most = float(increase(model, model.capacity / 2))
    span = Axis(INCREASE).fit([-most, 1.2 * most, drawing.here.y if drawing.here else 0])
    return replace(
        drawing,
        y=Axis(INCREASE, limits=(span.low, span.high)),
        curves=(),
        here=drawing.here and replace(drawing.here, trail=model),
    )


EXHIBIT = LogisticExhibit
