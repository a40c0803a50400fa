"""The reef as the fish gather on its plot, and the cage experiment that an ecologist would run."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple, cast

import numpy as np

from ecowidgets.arrays import Array
from ecowidgets.core import Run
from ecowidgets.numerals import number
from ecowidgets.systems.enrichment_scale.model import EnrichmentScale
from ecowidgets.systems.enrichment_scale.sizes import plot_size, reef_size
from ecowidgets.ui.pictures.moving import Film, MovingPicture, accumulated
from ecowidgets.ui.scales import Scales
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.theme import PALETTE

ALGAE, FISH = PALETTE[0], PALETTE[2]
_MOST_ON_MAP, _MOST_IN_CLOSE_UP, _MOST_BUBBLES = 250, 60, 60
# The scales leave room for these, so that no round has to change them: the algae and their growth
# at the strongest dose, and a number and a density of fish.
_THICK, _FAST, _MANY, _DENSE = 70, 55, 480, 14
_NODS = 3  # of a fish that eats at a rate of 1, while Play crosses the view


class _Patch(NamedTuple):
    """A piece of the sea floor, over time. `meal` is how fast one fish eats there."""

    algae: Array
    fish: Array
    growth: Array
    meal: Array


def landscape() -> MovingPicture:
    painter = Path(__file__).with_suffix(".mjs")
    return MovingPicture("The reef from above, and two close-ups", painter, _reef_film, broad=True)


def cages() -> MovingPicture:
    return MovingPicture("The cage experiment", Path(__file__).with_name("cages.mjs"), _cage_film)


def _reef_film(scene: Scene, scales: Scales) -> Film:
    model, run = cast(EnrichmentScale, scene.model), scene.detailed
    patches = [_plot(model, run), _outside(model, run)]
    facts = _sizes(scales, patches[model.scale == 0 : 1 + (model.scale < 1)])
    per_fish = scales.top("Fish", _MANY, model.herbivores) / _MOST_ON_MAP
    share = run["fraction_in_plot"]
    arriving = model.movement_rate * share * (1 - share) * (patches[0].meal - patches[1].meal)
    return Film(
        run.time,
        _series(scene, patches) | {"share": share, "arriving": arriving * _span(scene)},
        f"Each fish on the map stands for {number(per_fish)} fish, and moves towards more food. "
        f"In a close-up, {number(facts['per_density'])} fish mean a density of 1, and they swim "
        "faster when they eat more. Faster growth of the algae makes more bubbles, and they rise "
        "faster.",
        facts=facts
        | {
            "on_map": model.herbivores / per_fish,
            "scale": model.scale,
            "reef": reef_size(model),
            "plot": plot_size(model),
            "fertilized": model.fertilized,
        },
    )


def _cage_film(scene: Scene, scales: Scales) -> Film:
    model, run = cast(EnrichmentScale, scene.model), scene.detailed
    start = float(run["producer_plot"][0])
    control = model.replace(scale=0).simulate(times=run.time, initial={"producer_outside": start})
    patches = [
        _caged(run.time, start, model.growth_unenriched, model.capacity_unenriched),
        _caged(run.time, start, model.growth_enriched, model.capacity_enriched),
        _outside(model, control),
        _plot(model, run),
    ]
    return Film(
        run.time,
        _series(scene, patches),
        "The numbers are the algae, and the brackets show what the sack of fertilizer adds. "
        "Fish swim faster when they eat more. Bubbles rise faster when the algae grow faster.",
        facts=_sizes(scales, patches) | {"fertilized": model.fertilized},
    )


def _plot(model: EnrichmentScale, run: Run) -> _Patch:
    algae = run["producer_plot"]
    growth = _growth(algae, model.growth_enriched, model.capacity_enriched)
    return _Patch(algae, run["herbivores_plot"], growth, _meal(model, algae))


def _outside(model: EnrichmentScale, run: Run) -> _Patch:
    algae = run["producer_outside"]
    growth = _growth(algae, model.growth_unenriched, model.capacity_unenriched)
    return _Patch(algae, run["herbivores_outside"], growth, _meal(model, algae))


def _caged(time: Array, start: float, rate: float, capacity: float) -> _Patch:
    """With no fish, growth is logistic."""
    none = np.zeros_like(time)
    algae = capacity / (1 + (capacity / start - 1) * np.exp(-rate * time)) if start else none
    return _Patch(algae, none, _growth(algae, rate, capacity), none)


def _growth(algae: Array, rate: float, capacity: float) -> Array:
    return rate * algae * (1 - algae / capacity)


def _meal(model: EnrichmentScale, algae: Array) -> Array:
    return model.attack_rate * algae / (1 + model.attack_rate * model.handling_time * algae)


def _span(scene: Scene) -> float:
    """The time in view. Movements are paced by it, so that a long run does not flicker."""
    return float(scene.detailed.time[-1] / scene.settings["time_zoom"])


def _series(scene: Scene, patches: Sequence[_Patch]) -> dict[str, Array]:
    """Each has a column for each patch. `nods` moves the fish, and `grown` lifts the bubbles."""
    time, span = scene.detailed.time, _span(scene)
    algae, fish, growth, meal = np.transpose(patches, (1, 2, 0))
    return {
        "algae": algae,
        "fish": fish,
        "growth": growth,
        "eaten": fish * meal,
        "nods": _NODS * accumulated(time, meal) / span,
        "grown": accumulated(time, np.maximum(growth, 0)) / span,
    }


def _sizes(scales: Scales, patches: Sequence[_Patch]) -> dict[str, Any]:
    algae, fish, growth, _ = np.maximum(np.swapaxes(patches, 0, 1), 0)
    return {
        "thickest": scales.top("Algae", _THICK, algae),
        "per_density": _MOST_IN_CLOSE_UP / scales.top("Fish density", _DENSE, fish),
        "per_growth": _MOST_BUBBLES / scales.top("Growth", _FAST, growth),
        "algae_colour": ALGAE,
        "fish_colour": FISH,
    }
