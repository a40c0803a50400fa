"""The rows that are compared: patchy or even, with movement or without."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any, cast

import numpy as np

from ecowidgets.core import Parameter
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


def start_of(scene: Scene, row: ResourcePatches) -> Mapping[str, Any]:
    if not scene.settings["settled"]:
        return scene.initial
    end = long_run(unmoved(row))
    # Food that piles up has no level to start from.
    food = np.where(np.isfinite(end.nutrient), end.nutrient, row.nutrient_input)
    return {"consumer": tuple(end.consumer.tolist()), "nutrient": tuple(food.tolist())}


def poor_well(model: ResourcePatches) -> int:
    """The one that is shown closely, with the rich well after it. It is away from the row's end."""
    return 2 * (len(model.nutrient_input) >= 5)
