"""The hunting-mode explorer: an ambusher's old field, beside an active hunter's."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any, ClassVar, cast

import numpy as np

from ecowidgets.core import Model, Run
from ecowidgets.core.scenario import Scenario
from ecowidgets.numerals import number
from ecowidgets.systems.hunting_mode import paper
from ecowidgets.systems.hunting_mode.long_run import PlainDiagram
from ecowidgets.systems.hunting_mode.model import HuntingMode
from ecowidgets.systems.hunting_mode.picture import LIVING, LOST, PLANTS, field, late_mean
from ecowidgets.systems.hunting_mode.plots import (
    coexists_steadily,
    invasion_plane,
    pushes,
    two_sets,
)
from ecowidgets.systems.hunting_mode.web import food_webs
from ecowidgets.ui.axes import Axis
from ecowidgets.ui.bridge import Edit
from ecowidgets.ui.diagrams.choices import Analysis
from ecowidgets.ui.drawing import Curve, Drawing, with_room
from ecowidgets.ui.exhibit import Exhibit, time_axis, time_course
from ecowidgets.ui.panel import Panel
from ecowidgets.ui.plot import Plot
from ecowidgets.ui.scene import Scene

_NAMES = {"plant_1": "the grass", "plant_2": "the goldenrod"}
# The heights that the plants, and the whole web, reach as fear or the hunting mode changes.
_USUAL_TOP: dict[tuple[str, ...], float] = {PLANTS: 11.5, LIVING: 7.5}
_LATE_TOP = 4.5  # the same, in a zoomed view, which usually leaves out the first surge
_SWINGING = 0.25  # late in a run, a plant's range as a share of its mean


def _founded_by(resident: str, newcomer: str) -> Scenario:
    """With the food values swapped: one plant's settled web, and a trace of the other plant."""
    model = HuntingMode(herbivore_efficiency_1=0.6, herbivore_efficiency_2=0.2)
    [web] = [e for e in model.equilibria() if e[resident] and e["carnivore"] and not e[newcomer]]
    start = {name: float(f"{web[name]:.4g}") for name in model.states} | {newcomer: 0.001}
    return Scenario(
        f"{_NAMES[resident].capitalize()} arrives first, and wins (ours)", model, {}, start
    )


class HuntingModeExhibit(Exhibit):
    results = paper.RESULTS
    extra_scenarios = (_founded_by(*PLANTS), _founded_by(*PLANTS[::-1]))
    preferred: ClassVar = {
        "along": "fear",
        "against": "nutrient_supply",
        "plotted": "plants",
        "versus": "plant_1",
    }
    together: ClassVar = {"plants": ("Both plants", PLANTS)}
    order = ("plant_1", "herbivore", "plant_2", "carnivore", "nutrient")
    rows = 1201
    play_seconds = 24

    def analyses(self) -> dict[str, Analysis]:
        return {
            "invasion": Analysis("Can a rare plant spread?", lambda: invasion_plane),
            "two_sets": Analysis("The same, for two fields", lambda: two_sets),
            "pushes": Analysis("Effects of risk and diet", lambda: pushes),
            "long_run": Analysis(
                "Where the field ends up", PlainDiagram, ("along", "plotted"), broad=True
            ),
            **super().analyses(),
            "time": Analysis(
                "Plants and animals", lambda: partial(_time_course, LIVING), broad=True
            ),
            "time_if_active": Analysis(
                "The same, with active hunters", lambda: partial(_if_active, LIVING)
            ),
            "behaviour": Analysis("Where grasshoppers feed", lambda: _behaviour),
        }

    def analysis_panels(self) -> dict[str, Callable[[], Panel[Any]]]:
        # On its own, the plane is used to compare the two orders of food value.
        plane = partial(Plot, partial(invasion_plane, swappable=True))
        return super().analysis_panels() | {"invasion": plane}

    def first_controls(self, scene: Scene) -> Sequence[str]:
        return "mode", "fear", "plant_mortality_1"

    def panels(self, edit: Edit, editable: Collection[str]) -> dict[str, Callable[[], Panel[Any]]]:
        return {
            "field": partial(field, "Your field", lambda scene: scene.detailed),
            "field_if_active": partial(field, "To compare: always active hunters", _active_run),
            "webs": partial(food_webs, 2, _side_by_side),
            "web": partial(food_webs, 1, lambda scene: [scene.detailed]),
            "plants": partial(Plot, partial(_time_course, PLANTS)),
            "plants_if_active": partial(Plot, partial(_if_active, PLANTS)),
        }

    def usual_panels(self, available: Sequence[str]) -> Sequence[str]:
        return "field", "webs", "plants", "analysis"

    def sentence(self, scene: Scene, panels: Collection[str]) -> str:
        model, run = cast(HuntingMode, scene.model), scene.run
        outcome = model.invasion().outcome
        grass, goldenrod = (_amount(late_mean(run, name)) for name in PLANTS)
        late = (
            f"Late in the run, the grass averages {grass}, and the goldenrod averages {goldenrod}."
        )
        if not all(scene.start[name] for name in LIVING):
            return f"A species is missing from the start. {late}"
        if outcome == "undetermined":
            return f"With these values, only the run can show who wins. {late}"
        if outcome == "founder control":
            return f"Whichever plant becomes common first keeps the other out. {late}"
        share = late_mean(run, "diet_share")
        feeding = (
            f"Late in the run, grasshoppers spend an average of {share:.0%} of their feeding time "
            "on the grass."
        )
        if outcome == "coexistence":
            # That diagram has a field at every fear, and the sentence is about one.
            both = f"At a fear of {number(model.fear)}, both" if "long_run" in panels else "Both"
            return f"{both} plants survive, {_together(model, run)}. {feeding}"
        winner, loser = PLANTS if outcome == "plant 1" else PLANTS[::-1]
        slowly = (
            "" if run[loser][-1] < LOST else f", though it is still at {number(run[loser][-1], 2)}"
        )
        return (
            f"{_NAMES[winner].capitalize()} wins: {_NAMES[loser]} cannot come back once it is "
            f"rare{slowly}. {feeding}"
        )


def _together(model: HuntingMode, run: Run) -> str:
    if rare := [name for name in PLANTS if late_mean(run, name) < LOST]:
        return f"but in this run only a trace of {_NAMES[rare[0]]} is left"
    if not coexists_steadily(model):
        return "but they never stop cycling (rising and falling)"
    late = [run[name][len(run.time) * 3 // 4 :] for name in PLANTS]
    if any(np.ptp(plant) > _SWINGING * plant.mean() for plant in late):
        return "and their swings will fade, but this run has not settled yet"
    return "and they settle at steady amounts"


def _amount(mean: float) -> str:
    return "almost zero" if mean < LOST else number(mean, 2)


def _active_run(scene: Scene) -> Run:
    # Fear means nothing to an active hunter's web, so its slider need not cause a new run.
    model = scene.model.replace(mode="active", fear=0)
    return _run(scene.exhibit, model, scene.settings["duration"], tuple(scene.initial.items()))


@lru_cache(maxsize=8)
def _run(exhibit: Exhibit, model: Model, duration: float, initial: tuple[Any, ...]) -> Run:
    return exhibit.simulate(model, duration, dict(initial))


def _side_by_side(scene: Scene) -> list[Run]:
    ambush = scene.model.values["mode"] != "active"
    return [_active_run(scene), scene.detailed] if ambush else [scene.detailed]


def _time_course(names: tuple[str, ...], scene: Scene, run: Run | None = None) -> Drawing:
    run = run or scene.detailed
    drawing = time_course(names, scene, run)
    modes: Mapping[str, str] = run.model.parameters["mode"].choices or {}
    shown = "the plants" if names == PLANTS else "all four species"
    title = f"{modes[run.model.values['mode']]}: {shown}"
    drawing = replace(drawing, title=title, y=replace(drawing.y, label="Biomass"))
    return with_room(drawing, _LATE_TOP if scene.settings["time_zoom"] > 1 else _USUAL_TOP[names])


def _if_active(names: tuple[str, ...], scene: Scene) -> Drawing:
    return _time_course(names, scene, _active_run(scene))


def _behaviour(scene: Scene) -> Drawing:
    run = scene.detailed
    share = 100 * run["diet_share"]
    curves = [
        Curve(label, run.time, part, *scene.exhibit.look(run.model, name))
        for label, name, part in (
            ("On grass", "plant_1", share),
            ("On goldenrod", "plant_2", 100 - share),
        )
    ]
    height = Axis("Feeding time (%)", limits=(0, 100))
    return Drawing("Where grasshoppers feed", time_axis(run), height, curves)


EXHIBIT = HuntingModeExhibit
