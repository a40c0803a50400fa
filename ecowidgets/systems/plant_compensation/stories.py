"""Runs in which a grown tree meets the insects. Each stage is the model itself, with one change."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ecowidgets.arrays import Array
from ecowidgets.core import Parameter, Run
from ecowidgets.systems.plant_compensation.grown import best, mature, tree_of
from ecowidgets.systems.plant_compensation.model import TreeCompensation
from ecowidgets.ui.scene import Scene

ARRIVAL, CHANGE = 2, 7  # years
STORY = Parameter(
    "steady",
    name="story",
    label="What happens",
    meaning=f"Insects are there from the start, or reach a grown tree in year {ARRIVAL}. "
    f"In year {CHANGE} they then go away, or the tree changes to your share to leaves",
    choices={
        "steady": "Insects from the start",
        "outbreak": "Insects come and go",
        "response": "Insects stay, tree responds",
    },
)


class Stage(NamedTuple):
    begins: float
    model: TreeCompensation
    event: str = ""


def stages(scene: Scene) -> list[Stage]:
    """Those that begin before the run ends."""
    model, story = tree_of(scene), scene.settings["story"]
    if story == "steady":
        return [Stage(0, model)]
    unharmed = model.replace(defoliation=0)
    last = Stage(CHANGE, unharmed, "Insects go" * bool(model.defoliation))
    if story == "response":
        # Until it responds, the tree has the share that is best without insects.
        share, growth = best(unharmed)
        if growth:
            share = min(round(share, 2), 1 - model.wood_allocation)
            unharmed = unharmed.replace(foliage_allocation=share)
        changed = unharmed.foliage_allocation != model.foliage_allocation
        last = Stage(CHANGE, model, "New share" * changed)
    eaten = unharmed.replace(defoliation=model.defoliation)
    attack = Stage(ARRIVAL, eaten, "Insects come" * bool(model.defoliation))
    every = Stage(0, unharmed), attack, last
    return [stage for stage in every if stage.begins < scene.settings["duration"]]


def stage_at(told: Sequence[Stage], times: Array) -> Any:
    """The place, among these stages, of the one that each time lies in."""
    return np.searchsorted([stage.begins for stage in told], times, "right") - 1


def run_at(scene: Scene, times: Array) -> Run:
    """`times` go from 0 to the end of the run."""
    if scene.settings["story"] == "steady":
        return scene.model.simulate(times=times, initial=scene.initial)
    first, *later = told = stages(scene)
    places, rest = stage_at(told, times), mature(first.model)
    names = [*first.model.states, *first.model.outputs]
    series = {name: np.full(len(times), rest[name], float) for name in names}
    start: Mapping[str, float] = {name: rest[name] for name in first.model.states}
    ends, extinctions = [*(stage.begins for stage in later), times[-1]], dict[str, float]()
    for place, stage in enumerate(later, 1):
        wanted = times[places == place] - stage.begins
        rows = np.union1d(wanted, [0, ends[place] - stage.begins])
        part = stage.model.simulate(times=rows, initial=start)
        for name in names:
            series[name][places == place] = part[name][np.searchsorted(rows, wanted)]
        start = {name: part[name][-1] for name in start}
        for name, when in part.extinctions.items():
            extinctions.setdefault(name, stage.begins + when)
    return Run(scene.model, times, series, extinctions)
