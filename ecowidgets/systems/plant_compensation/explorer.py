"""The tree explorer: how far a new share to leaves makes up for what insects eat."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ecowidgets.core import Model, Parameter, Range, Run, Slider
from ecowidgets.core.scenario import Scenario
from ecowidgets.numerals import number
from ecowidgets.systems.plant_compensation import paper
from ecowidgets.systems.plant_compensation.courses import leaves_and_roots
from ecowidgets.systems.plant_compensation.grown import best, mature, tree_of
from ecowidgets.systems.plant_compensation.model import MG_PER_LITRE, TreeCompensation
from ecowidgets.systems.plant_compensation.picture import changing_tree, grown_tree
from ecowidgets.systems.plant_compensation.plots import allocation_trail, analyses
from ecowidgets.systems.plant_compensation.stories import CHANGE, STORY, run_at, stages
from ecowidgets.ui.bridge import Edit
from ecowidgets.ui.diagrams.choices import Analysis
from ecowidgets.ui.exhibit import Exhibit
from ecowidgets.ui.levers import Lever
from ecowidgets.ui.panel import Panel
from ecowidgets.ui.plot import Plot
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.zoom import in_view, window

# Both ways are rounded, so that 10 mg per litre is exactly 1e-5.
SOIL_NITROGEN = Lever(
    Parameter(
        1.0,
        name="soil_nitrogen",
        symbol="N_in",
        label="Soil nitrogen",
        meaning="The nitrogen in the water that flows into the soil. The usual soil has 1",
        unit="mg per litre",
        valid=Range(0, 1 / MG_PER_LITRE, open_low=True),
        slider=Slider(0.5, 15, log=True),
    ),
    read=lambda model: float(f"{model.nutrient_input / MG_PER_LITRE:.12g}"),
    write=lambda _model, value: {"nutrient_input": float(f"{value * MG_PER_LITRE:.12g}")},
)
_ENOUGH_ROWS_UP_TO_ZOOM = 2


class TreeCompensationExhibit(Exhibit):
    results = paper.RESULTS
    levers = (SOIL_NITROGEN,)
    without_run = ("tree", "allocation", "allocation_trail")
    _soil_control = "soil_nitrogen"

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        duration = self.settings["duration"]
        self.settings["duration"] = replace(duration, slider=Slider(10, 2000, log=True))
        self.settings["story"] = STORY

    @property
    def scenarios(self) -> list[Scenario]:
        usual = TreeCompensation()
        grown = {name: float(f"{mature(usual)[name]:.5g}") for name in usual.states}
        attacked = usual.replace(defoliation=1.25)
        return [
            *super().scenarios,
            Scenario(
                "More insects slow a grown tree (ours)", attacked, {"analysis": "growth"}, grown
            ),
            Scenario(
                "The crown is eaten, and grows back (ours)",
                usual.replace(defoliation=1.5, foliage_allocation=0.17),
                {"story": "outbreak", "duration": 20},
            ),
            Scenario(
                "The tree responds to the insects (ours)",
                attacked.replace(foliage_allocation=0.37),
                {"story": "response", "duration": 15},
            ),
        ]

    def analyses(self) -> dict[str, Analysis]:
        return analyses(self._soil_control)

    def first_controls(self, scene: Scene) -> Sequence[str]:
        return "foliage_allocation", "defoliation", "soil_nitrogen", "story", "duration"

    def idle_controls(self, scene: Scene) -> Collection[str]:
        starts_grown = scene.settings["story"] != "steady"
        return ("log_axis", *(f"{name}(0)" for name in scene.model.states if starts_grown))

    def panels(self, edit: Edit, editable: Collection[str]) -> dict[str, Callable[[], Panel[Any]]]:
        # A click on a diagram moves its control, so its axis must be in that control's unit.
        if "nutrient_input" in editable and "soil_nitrogen" not in editable:
            self._soil_control = "nutrient_input"
        return {
            "tree": grown_tree,
            "tree_over_time": changing_tree,
            "time": partial(Plot, leaves_and_roots),
            "allocation_trail": partial(Plot, allocation_trail),
        }

    def usual_panels(self, available: Sequence[str]) -> Sequence[str]:
        return "tree_over_time", "time", "analysis"

    def run(self, scene: Scene) -> Run:
        return run_at(scene, np.linspace(0, scene.settings["duration"], self.rows))

    def detailed(self, scene: Scene) -> Run:
        # The usual test would run this slow model twice for every move of a slider, only to trace
        # the soil water's jump in its first hour.
        run = scene.reached
        if scene.stopped or scene.settings["time_zoom"] <= _ENOUGH_ROWS_UP_TO_ZOOM:
            return run
        seen = np.linspace(*window((0, run.time[-1]), in_view(scene.settings)), self.rows)
        return run_at(scene, np.union1d(run.time, seen.clip(0, run.time[-1])))

    def sentence(self, scene: Scene, panels: Collection[str]) -> str:
        model = tree_of(scene)
        if scene.settings["story"] != "steady" and self.needs_run(scene, panels):
            if scene.settings["story"] == "outbreak" or "analysis" not in panels:
                return _crown(scene)
            return f"{_crown(scene)} {_long_run(model)}"
        if "growth" in panels:
            years, then = number(scene.run.time[-1]), number(scene.run["growth"][-1])
            told = f"After {years} years the tree grows by {then} kg of carbon per m² a year."
            return f"{told} {_long_run(model, 'it')}"
        if "allocation_trail" in panels:
            return _long_run(model)
        return f"{_long_run(model)} {_at_best(model)}"


def _long_run(model: TreeCompensation, tree: str = "the tree") -> str:
    if growth := mature(model)["growth"]:
        return f"In the long run {tree} grows by {number(growth)} kg of carbon per m² a year."
    return f"In the long run {tree} cannot replace its leaves, and dies."


def _at_best(model: TreeCompensation) -> str:
    share, most = best(model)
    if np.isnan(share):
        limit = number(model.lethal_defoliation())
        return f"No share to leaves would save it: here, any defoliation above {limit} kills it."
    if mature(model)["growth"] > 0.995 * most:
        return "No other share to leaves would do noticeably better."
    return f"With a share to leaves of {share:.2f}, it would grow by {number(most)}."


def _crown(scene: Scene) -> str:
    """What becomes of the leaves of a grown tree that meets the insects."""
    run = scene.run
    leaves, end = run["foliage_carbon"], run.time[-1]
    if not leaves[0]:
        return "This tree cannot live here, even without insects."
    told = f"The tree starts with {number(leaves[0])} kg of carbon in its leaves, per m²."
    if (death := run.extinctions.get("foliage_carbon")) is not None:
        return f"{told} It loses them all, and dies in year {number(death)}."
    if end > CHANGE and stages(scene)[1].event:
        eaten = number(np.interp(CHANGE, run.time, leaves))
        told += f" By year {CHANGE}, under attack, it has {eaten} kg."
    return f"{told} In year {number(end)} it has {number(leaves[-1])} kg."


EXHIBIT = TreeCompensationExhibit
