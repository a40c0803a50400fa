"""The food-chain explorer: warming and enrichment."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar, cast

import numpy as np

from ecowidgets.core import Equilibrium, Model, Slider
from ecowidgets.core.declaration import dynamics_of
from ecowidgets.core.scenario import Scenario
from ecowidgets.numerals import number
from ecowidgets.systems.temperature import paper
from ecowidgets.systems.temperature.model import FoodChain, break_even, supportable
from ecowidgets.systems.temperature.picture import pond
from ecowidgets.systems.temperature.plots import ANALYSES
from ecowidgets.ui.bridge import Edit
from ecowidgets.ui.diagrams.choices import Analysis
from ecowidgets.ui.drawing import Drawing, Level, with_room
from ecowidgets.ui.exhibit import Exhibit, time_course
from ecowidgets.ui.panel import Panel
from ecowidgets.ui.plot import Plot
from ecowidgets.ui.scene import Scene

_NAMES = {"basal": "duckweed", "intermediate": "snails", "top": "beetles"}
# A run is said to have settled once it is within this share of an equilibrium.
_CLOSE = 0.02
_DEEP_DIP = 1e-5
# In g/m²: room for the cycles of a rich pond, and for the peaks of large consumers.
_USUAL_TOP, _HIGHEST_PEAK = 2.3, 99

CRASH = Scenario(
    "A stable pond that crashes (ours)",
    FoodChain(temperature=4, fertilization=12, mass_ratio=100),
    {"duration": 40, "log_axis": True},
)


class FoodChainExhibit(Exhibit):
    results = paper.RESULTS
    without_run = ("rates",)
    extra_scenarios = (
        Scenario(
            "Booms and busts (ours)",
            FoodChain(fertilization=10),
            {"analysis": "phase", "time_zoom": 10, "log_axis": True},
        ),
        Scenario(
            "The beetles starve in the heat (ours)",
            FoodChain(temperature=35),
            {"analysis": "food", "duration": 2},
        ),
        CRASH,
        Scenario("A refuge prevents the crash (ours)", FoodChain(fertilization=20, hill=1.1)),
    )
    preferred: ClassVar = {
        "along": "fertilization",
        "against": "temperature",
        "plotted": "chain",
    }
    together: ClassVar = {"chain": ("All three", tuple(_NAMES))}
    rows = 1201
    play_seconds = 20  # a boom of snails is over in a few weeks

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        duration = self.settings["duration"]
        self.settings["duration"] = replace(duration, slider=Slider(1, 400, log=True))

    def analyses(self) -> dict[str, Analysis]:
        generic = super().analyses()
        return {"bifurcation": generic["bifurcation"], **ANALYSES, "map": generic["map"]}

    def first_controls(self, scene: Scene) -> Sequence[str]:
        return "temperature", "fertilization", "mass_ratio", "log_axis"

    def panels(self, edit: Edit, editable: Collection[str]) -> dict[str, Callable[[], Panel[Any]]]:
        return {"chain": pond, "time": partial(Plot, _time_course)}

    def sentence(self, scene: Scene, panels: Collection[str]) -> str:
        if list(panels) == ["rates"]:
            return _pace(cast(FoodChain, scene.model))
        told = self._outcome(scene)
        if (
            list(panels) in (["bifurcation"], ["fates"])
            and scene.settings["along"] == "temperature"
        ):
            # The diagram has a pond at every temperature, and the sentence is about one.
            return f"At {number(scene.model.values['temperature'])} °C, {told[0].lower()}{told[1:]}"
        return told

    def _outcome(self, scene: Scene) -> str:
        lost = fates(scene)
        if not lost:
            return _all_three(scene)
        first, fate = next(iter(lost.items()))
        when = scene.run.extinctions.get(first)
        name, plant = _NAMES[first], first == "basal"
        eaters = {"basal": "snails and beetles", "intermediate": "beetles"}.get(first)
        after = f" The {eaters} then have nothing to eat." if eaters else ""
        if fate == "Absent":
            return f"The pond starts with no {name}.{after}"
        if fate == "Crashed":
            stable = any(each.stable for each in whole_chain(scene.model))
            although = ", although the pond's equilibrium is stable" * stable
            crash, they = ("crashes", "it falls") if plant else ("crash", "they fall")
            return (
                f"The {name} {crash} after {number(when or 0, 2)} years{although}: "
                f"{they} so low that none can grow back.{after}"
            )
        rates = dynamics_of(scene.model).constants
        cause = "their food is too scarce to replace what their metabolism uses"
        if np.isinf(break_even(rates, scene.model.states[first].symbol)):
            cause = "their metabolism uses more than they can eat, however much food there is"
        end = "still declining" if when is None else f"gone after {number(when, 2)} years"
        return f"The {name} starve: {cause}. They are {end}.{after}"


def fates(scene: Scene) -> dict[str, str]:
    """What becomes of each species that is lost in this run, or cannot last. Lowest first."""
    run, fed = scene.run, supportable(dynamics_of(scene.model).constants)
    lost: dict[str, str] = {}
    for level, name in enumerate(_NAMES, 1):
        if run[name][0] == 0:
            lost[name] = "Absent"
        elif lost and level <= fed:
            lost[name] = "Food gone"
        elif level > fed:
            lost[name] = "Starved" if name in run.extinctions else "Starving"
        elif name in run.extinctions:
            lost[name] = "Crashed"
    return lost


def whole_chain(model: Model) -> list[Equilibrium]:
    return [each for each in cast(FoodChain, model).equilibria() if each["top"] > 0]


def _pace(model: FoodChain) -> str:
    rates = model.rates
    spare = rates["ingestion_intermediate"] / rates["metabolism_intermediate"]
    return (
        f"At {number(model.temperature)} °C the duckweed has a growth rate of "
        f"{number(rates['growth'], 2)} per year and a carrying capacity of "
        f"{number(rates['capacity'], 2)} g/m². A snail with unlimited food can eat "
        f"{number(spare, 2)} times as much as its metabolism uses."
    )


def _all_three(scene: Scene) -> str:
    run = scene.run
    late = slice(len(run.time) * 3 // 4, None)
    gaps = {
        rest: max(np.abs(run[name][late] / rest[name] - 1).max() for name in _NAMES)
        for rest in whole_chain(scene.model)
        if rest.stable
    }
    if not gaps:
        swing = run["intermediate"][len(run.time) // 2 :]
        low = "almost nothing" if swing.min() < _DEEP_DIP else number(swing.min(), 2)
        return (
            "All three survive, but the pond cycles and never settles. The snails swing between "
            f"{low} and {number(swing.max(), 2)} g/m²."
        )
    rest = min(gaps, key=gaps.__getitem__)
    duckweed, snails, beetles = (number(rest[name]) for name in _NAMES)
    levels = f"duckweed {duckweed}, snails {snails} and beetles {beetles} g/m²"
    if gaps[rest] < _CLOSE:
        return f"All three settle at a stable equilibrium: {levels}."
    return (
        f"All three survive so far, but have not yet settled. Their stable equilibrium is {levels}."
    )


def _time_course(scene: Scene) -> Drawing:
    drawing = time_course(list(_NAMES), scene)
    across, up = replace(drawing.x, letters=9), replace(drawing.y, label="Biomass (g/m²)")
    drawing = replace(drawing, title="The pond over time", x=across, y=up)
    threshold = scene.model.states["basal"].extinction
    if threshold and drawing.y.log and min(scene.run[name].min() for name in _NAMES) < _DEEP_DIP:
        drawing = replace(drawing, level=Level("Dies out here", threshold))
        return with_room(drawing, _HIGHEST_PEAK)
    return with_room(drawing, _USUAL_TOP)


EXHIBIT = FoodChainExhibit
