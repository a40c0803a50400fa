"""The tree as a picture: its leaves, roots and wood, and where it sends its growth."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from ecowidgets.arrays import Array
from ecowidgets.core import Equilibrium, Run
from ecowidgets.numerals import number
from ecowidgets.systems.plant_compensation.grown import mature, tree_of
from ecowidgets.systems.plant_compensation.model import MG_PER_LITRE
from ecowidgets.systems.plant_compensation.stories import Stage, stage_at, stages
from ecowidgets.ui.pictures.moving import Film, MovingPicture, accumulated
from ecowidgets.ui.scales import Scales
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.theme import PALETTE

LEAVES, NITROGEN, ROOTS, INSECTS, WOOD = (PALETTE[index] for index in (0, 1, 2, 3, 5))
# The most carbon known in a forest, living and dead: 1,867 t/ha (Keith et al. 2009, PNAS 106).
RECORD_FOREST = 186.7
_PAINTER = Path(__file__).with_suffix(".mjs")
# The least that each scale reaches. The first three sliders, and the water's, give no more.
_ROOM = {
    "leaves": ("Leaves", 11),
    "roots": ("Roots", 5.5),
    "wood": ("Wood", 460),
    "growth": ("Growth", 7),
    "uptake": ("Nitrogen uptake", 1.4),
    "soil": ("Soil nitrogen", 15),
    "defoliation": ("Defoliation", 4),
    "water": ("Water flow", 3000),
}
_MOST_LEAVES, _MOST_INSECTS = 1200, 20


def grown_tree() -> MovingPicture:
    return MovingPicture("The tree in the long run", _PAINTER, _at_rest)


def changing_tree() -> MovingPicture:
    return MovingPicture("The tree over time", _PAINTER, _over_time)


def _at_rest(scene: Scene, scales: Scales) -> Film:
    """Nothing changes size, but growth and nitrogen go on flowing."""
    model, times = tree_of(scene), np.array([0, scene.settings["duration"]], float)
    return _film(scene, scales, times, mature(model), [Stage(0, model)])


def _over_time(scene: Scene, scales: Scales) -> Film:
    run = scene.detailed
    return _film(scene, scales, run.time, run, stages(scene))


def _film(
    scene: Scene, scales: Scales, times: Array, tree: Run | Equilibrium, told: Sequence[Stage]
) -> Film:
    model, places = tree_of(scene), stage_at(told, times)

    def amount(name: str) -> Array:
        return np.asarray(np.maximum(tree[name], 0) + 0 * times)

    def staged(name: str) -> Array:
        return np.asarray(np.array([stage.model.values[name] for stage in told])[places])

    leaves, richness = amount("foliage_carbon"), amount("foliage_nc")
    shading = model.light_extinction * model.leaf_area_per_carbon
    series = {
        "leaves": leaves,
        "roots": amount("root_carbon"),
        "wood": amount("wood_carbon"),
        "growth": amount("growth"),
        "uptake": amount("uptake"),
        "stored": amount("foliage_nitrogen") + amount("root_nitrogen") + amount("wood_nitrogen"),
        "soil": np.full(len(times), model.nutrient_input / MG_PER_LITRE),
        "water": staged("water_flow"),
        "defoliation": staged("defoliation"),
        "to_leaves": staged("foliage_allocation"),
        "light": -np.expm1(-shading * leaves),
        "working": richness / (model.nc_half_saturation + richness),
    }
    full = {name: scales.top(label, room, series[name]) for name, (label, room) in _ROOM.items()}
    per_leaf, per_insect = full["leaves"] / _MOST_LEAVES, full["defoliation"] / _MOST_INSECTS
    # Movements are paced by the time in view, so that they never strobe in a long run.
    years_in_view = times[-1] / scene.settings["time_zoom"]
    for name, speed in _speeds(series, full).items():
        series[name] = accumulated(times, speed) / years_in_view
    key = (
        f"Each leaf is {number(1000 * per_leaf)} g of carbon per m², and each insect adds "
        f"{number(per_insect)} to the defoliation. Speed shows how fast insects eat, and how fast "
        "carbon (white) and nitrogen (blue) flow. We estimated two values, and the wood is "
        f"unrealistic (a record forest has {number(RECORD_FOREST)} kg)."
    )
    facts = {
        "full": full,
        "per_leaf": per_leaf,
        "per_insect": per_insect,
        "shading": shading,
        "shedding": model.foliage_turnover,
        "to_wood": model.wood_allocation,
        "colours": {
            "leaves": LEAVES,
            "roots": ROOTS,
            "wood": WOOD,
            "nitrogen": NITROGEN,
            "insects": INSECTS,
        },
    }
    return Film(times, series, key, facts=facts)


def _speeds(series: Mapping[str, Array], full: Mapping[str, float]) -> dict[str, Array]:
    """Each is 1 at the top of its scale. Uptake and eating vary too widely to go in proportion."""
    return {
        "flowed": series["water"] / full["water"],
        "grown": series["growth"] / full["growth"],
        "risen": np.sqrt(series["uptake"] / full["uptake"]),
        "chewed": np.sqrt(series["defoliation"] * series["leaves"] / full["growth"]),
    }
