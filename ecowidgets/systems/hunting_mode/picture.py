"""The old field, with its grasshoppers moving between the grass and the goldenrod."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import cast

import numpy as np

from ecowidgets.core import Run
from ecowidgets.numerals import number
from ecowidgets.systems.hunting_mode.model import HuntingMode
from ecowidgets.ui.pictures.moving import Film, MovingPicture
from ecowidgets.ui.scales import Scales
from ecowidgets.ui.scene import Scene

LOST = 1e-3  # biomass below this is a trace, or is lost
PLANTS = ("plant_1", "plant_2")
LIVING = (*PLANTS, "herbivore", "carnivore")
_ROOMY = 14  # more biomass than any round of the lesson reaches, so that the scale holds still
_MOST_PLANTS, _MOST_ANIMALS = 150, 60
_GLOW = "A wider pink circle means more fear."
_HUNTERS = {
    "active": "Active hunters walk about, and cause no fear.",
    "sit-and-wait": f"Ambushers sit still. {_GLOW}",
    "vulnerability-only": f"{_GLOW} Pale grasshoppers are hiding.",
    "diet-only": f"{_GLOW} Goldenrod gives no safety.",
}


def late_mean(run: Run, name: str) -> float:
    return float(run[name][len(run.time) // 2 :].mean())


def lost_from(run: Run) -> dict[str, float | None]:
    """When each species is gone for good. A trace that can spread again is not lost."""
    whole = all(run[name][0] for name in LIVING)
    if whole and cast(HuntingMode, run.model).invasion().outcome == "coexistence":
        return dict.fromkeys(LIVING)
    times: dict[str, float | None] = {}
    for name in LIVING:
        gone = np.maximum.accumulate(run[name][::-1])[::-1] < LOST
        times[name] = float(run.time[gone.argmax()]) if gone.any() else None
    return times


def colours(scene: Scene) -> dict[str, str]:
    return {name: scene.exhibit.look(scene.model, name)[0] for name in scene.model.states}


def time_in_view(scene: Scene) -> float:
    """Movements are paced by it, so that a long run does not make them too fast to follow."""
    return float(scene.settings["duration"] / scene.settings["time_zoom"])


def field(title: str, run_of: Callable[[Scene], Run]) -> MovingPicture:
    return MovingPicture(title, Path(__file__).with_suffix(".mjs"), partial(_film, run_of))


def _film(run_of: Callable[[Scene], Run], scene: Scene, scales: Scales) -> Film:
    run = run_of(scene)
    model = cast(HuntingMode, run.model)
    full = scales.top("A full field", _ROOMY, *(run[name] for name in LIVING))
    per_plant, per_animal = full / _MOST_PLANTS, full / _MOST_ANIMALS
    return Film(
        run.time,
        {name: run[name] for name in (*LIVING, "diet_share", "exposure")},
        f"Each plant drawn stands for {number(per_plant, 2)} of biomass, and each animal for "
        f"{number(per_animal, 2)}. {_HUNTERS[model.mode]}",
        facts={
            "per_plant": per_plant,
            "per_animal": per_animal,
            "mode": model.mode,
            "fear": model.fear,
            "pace": 1 / time_in_view(scene),
            "trace": LOST,
            "lost_from": lost_from(run),
            "colours": colours(scene),
        },
    )
