"""The old field's food web, alone or beside that of an active hunter."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import cast

import numpy as np

from ecowidgets.arrays import Array
from ecowidgets.core import Run
from ecowidgets.systems.hunting_mode.model import HuntingMode
from ecowidgets.systems.hunting_mode.picture import LIVING, LOST, colours, lost_from, time_in_view
from ecowidgets.ui.pictures.moving import Film, MovingPicture, accumulated
from ecowidgets.ui.scales import Scales
from ecowidgets.ui.scene import Scene

_KEY = (
    "A larger drawing means more biomass. Dots move faster where more is eaten. The arrows from "
    "the plants show the shares of feeding time."
)
_PIXELS = 220  # that a dot travels during one Play, where 1 of biomass is eaten in 1 of time


def food_webs(places: int, runs_of: Callable[[Scene], Sequence[Run]]) -> MovingPicture:
    """A place without a run stays free, so that the first web keeps its size when one joins it."""
    film = partial(_film, places, runs_of)
    return MovingPicture("The food web", Path(__file__).with_suffix(".mjs"), film, places > 1)


def _film(
    places: int, runs_of: Callable[[Scene], Sequence[Run]], scene: Scene, _scales: Scales
) -> Film:
    runs, time = runs_of(scene), scene.detailed.time
    webs = [
        {name: np.interp(time, run.time, y) for name, y in _series(run).items()} for run in runs
    ]
    modes: Mapping[str, str] = scene.model.parameters["mode"].choices or {}
    about = [
        {
            "mode": (mode := run.model.values["mode"]),
            "title": modes[mode],
            "lost_from": lost_from(run),
        }
        for run in runs
    ]
    return Film(
        time,
        {name: np.column_stack([web[name] for web in webs]) for name in webs[0]},
        _KEY,
        facts={
            "places": places,
            "webs": about,
            "pace": _PIXELS / time_in_view(scene),
            "trace": LOST,
            "colours": colours(scene),
        },
    )


def _series(run: Run) -> dict[str, Array]:
    model, share = cast(HuntingMode, run.model), run["diet_share"]
    meals = {
        "eaten_1": model.feeding_rate_1 * share * run["plant_1"],
        "eaten_2": model.feeding_rate_2 * (1 - share) * run["plant_2"],
        "caught": model.attack_rate * run["exposure"] * run["carnivore"],
    }
    return {
        **{name: run[name] for name in run},
        # More is always larger, though not in proportion: there is no room for that.
        **{f"size_{name}": 0.4 + 0.8 * run[name] / (run[name] + 2) for name in LIVING},
        **{name: accumulated(run.time, rate * run["herbivore"]) for name, rate in meals.items()},
    }
