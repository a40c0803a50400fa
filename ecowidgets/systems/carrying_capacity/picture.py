"""Wells of yeast: food drips in, and cells bud, die and are carried to the next well."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ecowidgets.arrays import Array
from ecowidgets.core import Run
from ecowidgets.numerals import number
from ecowidgets.systems.carrying_capacity.model import ResourcePatches, has_transfers
from ecowidgets.systems.carrying_capacity.plots import FOOD, YEAST
from ecowidgets.systems.carrying_capacity.rows import (
    PATCHY_MOVING,
    PATCHY_STILL,
    compared,
    movement_of,
    poor_well,
    run_of,
    wells_of,
)
from ecowidgets.ui.pictures.moving import Film, MovingPicture, accumulated
from ecowidgets.ui.scales import Scales
from ecowidgets.ui.scene import Scene
from ecowidgets.ui.zoom import in_view, window

PLAY_SECONDS = 24
_MOST_CELLS, _MOST_WELLS_CLOSE = 50, 12
# The scales leave room for the least crowding that the poor wells' slider allows, and for the end
# of the supply's slider.
_IN_WELL, _RICH_SUPPLY = 4.5, 0.95
# In a second of Play. Anything faster would flicker.
_MOST_LIVES, _MOST_CARRIED, _DROPS = 3, 6, 1.25
_FEW_DAYS = 30  # for so many, daily transfers can be followed one by one


def wells(title: str, view: str, rows: Sequence[str], in_row: float = 24) -> MovingPicture:
    """`view` is a layout of picture.mjs. The bars leave room for a total of `in_row`."""
    film = partial(_film, view, rows, in_row)
    return MovingPicture(title, Path(__file__).with_suffix(".mjs"), film, broad=True)


def prepare(scene: Scene) -> Iterator[float]:
    """Run every row, yielding the share done. The runs are kept."""
    rows = compared(wells_of(scene))
    for done, row in enumerate(rows.values()):
        yield done / len(rows)
        _run(scene, row)


def _film(view: str, names: Sequence[str], in_row: float, scene: Scene, scales: Scales) -> Film:
    rows = compared(wells_of(scene))
    close = PATCHY_MOVING if PATCHY_MOVING in names else PATCHY_STILL
    model, time = rows[close], _times(scene)
    runs = [_run(scene, rows[name]) for name in names]
    yeast, food = (np.stack([run[state] for run in runs], 1) for state in ("consumer", "nutrient"))
    per_cell = scales.top("a full well", _IN_WELL, yeast) / _MOST_CELLS

    count = len(model.nutrient_input)
    first = 0 if view == "row" else poor_well(model)
    shown = slice(first, min(first + (_MOST_WELLS_CLOSE if view == "row" else 2), count))
    births, risk, flow = _rates(model, runs[names.index(close)], shown)
    deaths = risk * yeast[:, names.index(close), shown]
    died = accumulated(time, deaths)
    # By the flow at each step's end: fast mixing levels two wells long before a step is over.
    carried = np.cumsum(flow * np.diff(time, prepend=0)[:, None], axis=0)

    begins, ends = _view(scene)
    pace, seen = (ends - begins) / PLAY_SECONDS, (time >= begins) & (time <= ends)
    brief_lives = pace * np.median(risk[seen], axis=0).max() > _MOST_LIVES
    hurried = pace * np.median(np.abs(flow[seen]), axis=0).max() > _MOST_CARRIED * per_cell
    facts: dict[str, Any] = {
        "view": view,
        "rows": list(names),
        "close": names.index(close),
        "first": first,
        "supply": [list(rows[name].nutrient_input) for name in names],
        "richest": scales.top("the largest drop", _RICH_SUPPLY, model.nutrient_input),
        "per_cell": per_cell,
        "most_cells": _MOST_CELLS,
        "days_per_drop": pace / _DROPS,
        "colours": {"yeast": YEAST, "food": FOOD},
    }
    if view == "compare":
        facts["longest_bar"] = scales.top("the bar", in_row, yeast.sum(axis=2))
    series = {
        "yeast": yeast.reshape(len(time), -1),
        "food": food.reshape(len(time), -1),
        "births": births,
        "deaths": deaths,
        "died": 0 * died if brief_lives else died,
        "flow": flow,
        "carried": np.full_like(carried, per_cell / 2) if hurried else carried,
    }
    key = _key(scene, view, per_cell, brief_lives or hurried)
    return Film(time, series, key, facts=facts)


def _rates(model: ResourcePatches, run: Run, shown: slice) -> tuple[Array, Array, Array]:
    """Each day's births, deaths per head, and net flow of yeast to the well on the right."""
    yeast, food = run["consumer"], run["nutrient"]
    births = model.max_growth * food / (model.half_saturation + food) * yeast
    risk = np.array(model.mortality) + np.array(model.crowding) * yeast
    gap = -np.diff(yeast, append=yeast[:, -1:])
    # Fast mixing would turn the solver's error into a flow.
    gap[np.abs(gap) < 1e-7 * yeast] = 0
    flow = model.values[movement_of(model)] / 2 * gap
    return births[:, shown], risk[:, shown], flow[:, shown]


def _key(scene: Scene, view: str, per_cell: float, too_fast: bool) -> str:
    model, compares = wells_of(scene), view == "compare"
    arrows = ", and arrows show the net flow of yeast" if model.values[movement_of(model)] else ""
    parts = {
        f"Each cell drawn stands for {number(per_cell)} units of yeast, and grey cells are "
        "dying.": True,
        "Drops are the food supply, and orange grains are the food left.": not compares,
        "Four more grains mean ten times as much food.": not compares,
        f"Food is orange{arrows}.": compares,
        "Greener wells hold more yeast, and the two in the dashed box are drawn large.": compares,
        "Each day is shown just before its transfer.": _day_by_day(scene),
        "Some deaths or moves are too fast to draw, so zoom in to see them.": too_fast,
    }
    return " ".join(part for part, needed in parts.items() if needed)


def _view(scene: Scene) -> tuple[float, float]:
    return window((0, scene.settings["duration"]), in_view(scene.settings))


def _day_by_day(scene: Scene) -> bool:
    """Whether the rise and fall within each day would be too fast to watch."""
    begins, ends = _view(scene)
    return has_transfers(scene.model) and ends - begins > _FEW_DAYS


def _times(scene: Scene) -> Array:
    """Fewer than a time course has, since every well of every row is sent for each."""
    (begins, ends), duration = _view(scene), scene.settings["duration"]
    # Food changes fastest at the start.
    shares = np.append(np.linspace(0, 1, 145), np.geomspace(2e-4, 0.02, 12))
    times = begins + shares * (ends - begins)
    if _day_by_day(scene):
        times = times.round()
    return np.union1d(times[times < duration * (1 - 1e-9)], [0, duration])


def _run(scene: Scene, row: ResourcePatches) -> Run:
    times = _times(scene)
    return run_of(scene, row, np.maximum(times - 1e-3, 0) if _day_by_day(scene) else times)
