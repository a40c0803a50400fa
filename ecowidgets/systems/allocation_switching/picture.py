"""The herd on its grassland, and beside it one antelope that divides its food."""

from pathlib import Path
from typing import Any, NamedTuple, cast

import numpy as np

from ecowidgets.arrays import Array
from ecowidgets.core import Run
from ecowidgets.numerals import number
from ecowidgets.systems.allocation_switching.cast import (
    CONDITION,
    GRASS,
    HERD,
    herd_of,
    is_culture,
    organism,
    shown_time,
    steps_in_unit,
)
from ecowidgets.systems.allocation_switching.model import Allocating
from ecowidgets.ui.bridge import styled
from ecowidgets.ui.pictures.moving import Film, MovingPicture, accumulated
from ecowidgets.ui.scales import Scales
from ecowidgets.ui.scene import Scene

# A full picture has about so many, and its scale reaches at least this far: enough for any round.
_CROWDS = {"Antelope": (60, 55_000), "Bacteria": (3000, 280_000)}
_UNGRAZED = 650_000


class Feeding(NamedTuple):
    """`intake` is the equations' I, and `wasted` the share of it that switching costs."""

    food: Array
    food_quality: Array
    intake: Array
    wasted: Array


def grassland() -> MovingPicture:
    picture = MovingPicture("Where the food goes", Path(__file__).with_suffix(".mjs"), _film)
    styled(picture.widget, "ew-landscape")
    return picture


def _season(run: Run) -> Array:
    return np.sin(2 * np.pi * run.time / 12)


def feeding(run: Run) -> Feeding:
    """The terms of the equations that a run does not report."""
    model, values = cast(Allocating, run.model), run.model.values
    grazed = "resource" in model.states
    food = run["resource"] if grazed else np.full_like(run.time, values["resource_level"])
    if "resource_quality" in model.states:
        quality = run["resource_quality"]
    else:
        quality = 0.5 + values["quality_seasonality"] * _season(run)
    crowding = 1 + (run["consumer"] / model.interference_scale) ** model.interference_abruptness
    taken = model.max_extraction * food / (food + model.half_saturation * crowding)
    intake = model.max_conversion * quality ** (1 / (1 + model.metabolic_bias)) * taken

    shares = np.sort([model.allocation_below, model.allocation_above])
    cost = model.switching_cost if model.switch_threshold else 0
    losses = 1 - 1 / np.cosh(cost * (shares - model.preferred_allocation))
    return Feeding(food, quality, intake, np.interp(run["share_to_quantity"], shares, losses))


def _film(scene: Scene, scales: Scales) -> Film:
    run, model = scene.detailed, herd_of(scene)
    name, meals = organism(model), feeding(run)
    most, roomy = _CROWDS[name]
    each = float(f"{scales.top(name, roomy, run['consumer']) / most:.1g}")
    swing = max(model.values.get(f"{what}_seasonality", 0) for what in ("quality", "capacity"))
    series = {
        "herd": run["consumer"],
        "condition": run["quality"],
        "breeding": run["share_to_quantity"],
        "wasted": meals.wasted,
        "eaten": accumulated(run.time, meals.intake),
        "grass": meals.food,
        "grass_quality": meals.food_quality,
        "rain": 2 * swing * _season(run),
    }
    facts: dict[str, Any] = {
        "culture": is_culture(model),
        "each": each,
        "seasonal": swing > 0,
        "held": "resource" not in model.states,
        "extinct": {state: time / steps_in_unit(model) for state, time in run.extinctions.items()},
        "colours": {"grass": GRASS, "herd": HERD, "condition": CONDITION},
    }
    if is_culture(model):
        key = f"Each cell drawn stands for {number(each)} units of biomass."
    else:
        facts["tallest"] = scales.top("Grass", _UNGRAZED, meals.food)
        grass = "is never eaten down" if facts["held"] else "gets shorter as it is eaten"
        key = (
            f"Each antelope drawn stands for {number(each)} units of biomass, and a small one for "
            f"less. The grass {grass}, and is poor food when yellow."
        )
    key += " The white dots on the arrows move faster when meals are bigger."
    return Film(shown_time(run), series, key, facts=facts)
