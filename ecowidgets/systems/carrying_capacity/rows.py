"""The rows that are compared (patchy or even, with movement or without), and their runs."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any, cast

import numpy as np

from ecowidgets.arrays import Array
from ecowidgets.core import Parameter, Run
from ecowidgets.systems.carrying_capacity.model import LongRun, ResourcePatches, has_transfers
from ecowidgets.ui.scene import Scene

PATCHY_STILL, PATCHY_MOVING = "Patchy, no movement", "Patchy, with movement"
EVEN_STILL, EVEN_MOVING = "Even, no movement", "Even, with movement"

SETTLED = Parameter(
    False,
    name="settled",
    label="Start from settled wells",
    meaning="Each row starts with the yeast and food that it would reach without movement",
)


class _NearRest(ResourcePatches):
    """Where so little changes, the solver would not find out by itself that the run is stiff."""

    stiff = True


def wells_of(scene: Scene) -> ResourcePatches:
    return cast(ResourcePatches, scene.model)


@lru_cache(maxsize=64)
def long_run(model: ResourcePatches) -> LongRun:
    return model.long_run()


def movement_of(model: ResourcePatches) -> str:
    return "transfer" if has_transfers(model) else "diffusion"


def unmoved(model: ResourcePatches) -> ResourcePatches:
    return model.replace(diffusion=0, transfer=0)


def compared(model: ResourcePatches) -> dict[str, ResourcePatches]:
    return {
        PATCHY_STILL: unmoved(model),
        PATCHY_MOVING: model,
        EVEN_STILL: unmoved(model).evenly_supplied(),
        EVEN_MOVING: model.evenly_supplied(),
    }


def _start_of(scene: Scene, row: ResourcePatches) -> Mapping[str, Any]:
    if not scene.settings["settled"]:
        return scene.initial
    end = long_run(unmoved(row))
    # Food that piles up has no level to start from. The rest is nudged, too little to be seen,
    # which shows the solver how quickly food changes.
    food = np.where(np.isfinite(end.nutrient), 1.0001 * end.nutrient, row.nutrient_input)
    return {"consumer": tuple(end.consumer.tolist()), "nutrient": tuple(food.tolist())}


def run_of(scene: Scene, row: ResourcePatches, times: Array) -> Run:
    start = _start_of(scene, row)
    settings = row.nutrient_input, row.mortality, row.crowding, *start.values()
    # Wells that are alike exchange equal amounts.
    idle = not row.values[movement_of(row)] or all(np.ptp(each) == 0 for each in settings)
    solved = unmoved(row) if idle else row
    if scene.settings["settled"] and not has_transfers(row):
        solved = _NearRest(**solved.values)
    run = _simulated(solved, tuple(times), tuple(start.items()))
    return replace(run, model=row)


@lru_cache(maxsize=32)
def _simulated(
    row: ResourcePatches, times: tuple[float, ...], start: tuple[tuple[str, Any], ...]
) -> Run:
    return row.simulate(times=times, initial=dict(start))


def poor_well(model: ResourcePatches) -> int:
    """The one that is shown closely, with the rich well after it. It is away from the row's end."""
    return 2 * (len(model.nutrient_input) >= 5)
